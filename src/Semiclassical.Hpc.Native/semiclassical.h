/* Semiclassical.Hpc: optimal dynamic holdings, in process.
 *
 * Ownership  The caller owns every array and string it passes, and the library keeps none of them.
 *            Strings that the library returns are UTF-8, belong to it and must not be freed.
 * Threads    On one handle, solve, the swaps, reset and the reads of the last solve run one at a time: a second
 *            gets SC_ERROR_BUSY and changes nothing. tick, trade, batch, audit, cancel, set_timeout, the asset
 *            queries and feeds may run on any number of threads, also during those. destroy runs alone.
 *            Each feed is for one thread at a time.
 * Failure    A call that fails leaves its outputs untouched and the handle usable, and sets sc_last_error().
 * Structs    Set a struct's size field to its sizeof, so that later releases can add to it.
 * Pauses     Ticks wait, for a few milliseconds, only while garbage is collected. Ticks, trades, feeds' updates,
 *            reads, and solves and batches below order 2 make none once warm. create, swaps, audits and
 *            new corrections for solver.accuracy do.
 * The host   docs/c-library.md covers pauses, signals, fork, floating-point modes, stacks and address space.
 */
#ifndef SEMICLASSICAL_H
#define SEMICLASSICAL_H

#include <stddef.h>
#include <stdint.h>

/* The version of this header. sc_version() gives that of the library which was loaded. */
#define SC_VERSION_MAJOR 0
#define SC_VERSION_MINOR 3
#define SC_VERSION_PATCH 0
#define SC_VERSION "0.3.0"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sc_solver sc_solver;
typedef struct sc_feed sc_feed;

/* Call errors are negative, and numerical outcomes positive. */
enum {
    SC_OK = 0,
    SC_ERROR_ARGUMENT = -1, /* a null pointer, a wrong count, or an unusable time, price, wealth or holding */
    SC_ERROR_PROBLEM = -2,  /* the JSON or the parameters are not a valid problem, or the model does not suit the call */
    SC_ERROR_INTERNAL = -3, /* out of memory, or a fault in the library */
    SC_ERROR_HOST = -4,     /* too little stack, a processor too old for the build, or a fork that lost threads */
    SC_ERROR_BUSY = -5,     /* another thread is in one of the handle's one-at-a-time calls */
    SC_NOT_CONVERGED = 1,
    SC_UNBOUNDED = 2,       /* expected utility has no finite maximum */
    SC_TOO_FAR = 3,         /* the state has moved too far for a tick: solve */
    SC_NO_SOLUTION = 4,     /* there is no converged solve to read or to tick from */
    SC_CANCELLED = 5,       /* sc_solver_cancel stopped the call */
    SC_TIMED_OUT = 6,       /* the handle's timeout stopped the call */
    SC_LIMITS_NOT_MET = 7,  /* a trade cannot meet the volatility, or no whole lots fit the limits: solving will not help */
    SC_UNRELIABLE = 8       /* an audit's simulation cannot be trusted */
};

/* What sc_solver_result copies. Each has one entry an asset, but for the Hessian's n * n. */
enum { SC_HOLDINGS, SC_MYOPIC_HOLDINGS, SC_WEIGHTS, SC_GRAD_S0, SC_GRAD_S1, SC_HESS_S0, SC_UNCONSTRAINED_HOLDINGS };

/* A value that the solve did not produce is NaN. */
typedef struct sc_summary {
    int status, iterations, steps;
    int closed_form; /* 1 for the closed form, 0 for any other method */
    double error_estimate, s0, s1, s2, certainty_equivalent;
} sc_summary;

/* The kinds of limit that can bind, as bits. */
enum {
    SC_BINDS_WEIGHT = 1,
    SC_BINDS_GROSS_LEVERAGE = 2,
    SC_BINDS_VOLATILITY = 4,
    SC_BINDS_NET = 8,
    SC_BINDS_GROUP = 16,
    SC_BINDS_TURNOVER = 32,
    SC_BINDS_PARTICIPATION = 64
};

/* What may change from one trade to the next with no new solve. A NULL array keeps the problem's own values. */
typedef struct sc_trade_inputs {
    size_t size;
    const double *forecasts;     /* count yearly returns for each of the problem's forecasts in turn */
    const double *volumes;       /* the money traded in a day: 0 where nothing trades, INFINITY for no impact; unread if frozen */
    const unsigned char *frozen; /* not 0 for an asset that must not be traded */
    double risk_scale;           /* a factor on the model's covariance; 0, like 1, leaves it alone */
} sc_trade_inputs;

/* What a trade did. */
typedef struct sc_trade_report {
    size_t size;
    double cost;        /* of the trades, in money */
    double volatility;  /* of wealth after them: a yearly share of it, measured from the benchmark if there is one */
    double hedge_share; /* 1 with no costs or limits */
    int binding;        /* SC_BINDS_ bits */
    double impact_cost; /* the part of the cost that is price impact */
    int broken;         /* SC_BINDS_ bits of the limits that frozen assets or caps on the trade leave broken */
    int no_lots_fit;    /* 1 if nothing is traded only because no whole lots were found within the limits */
} sc_trade_report;

/* How a solve came near the true optimum. NONE if the problem has no solver.accuracy. */
enum { SC_OPTIMUM_NONE, SC_OPTIMUM_EXPANSION, SC_OPTIMUM_GRID, SC_OPTIMUM_SIMULATION };

typedef struct sc_accuracy_report {
    size_t size;
    double optimum_distance; /* relative to the largest holding. After a miss, the nearest that it came. NaN with NONE */
    int optimum_method;      /* SC_OPTIMUM_ */
    int reused_correction;   /* 1 if a warm solve needed no new grid or simulation */
} sc_accuracy_report;

typedef struct sc_audit_options {
    size_t size;
    int64_t seed;              /* the same seed gives the same result on any number of threads */
    int paths, steps, threads; /* 0 for the default: a few seconds' work, on all cores */
} sc_audit_options;

/* Whether the audited holdings are within 2% of the true optimum in risk, allowing three standard errors. */
enum { SC_AUDIT_CLOSE = 1, SC_AUDIT_FAR, SC_AUDIT_UNDECIDED };

typedef struct sc_audit_report {
    size_t size;
    double s, s_standard_error, certainty_equivalent; /* the true ones */
    double distance;              /* of the audited holdings from the true ones, relative to the largest, in units */
    double risk_distance;         /* the same in risk: units times the price's volatility */
    double effective_sample_size; /* the number of equally weighted paths that would be as informative */
    int verdict;                  /* SC_AUDIT_ */
    int paths, steps;
    int edge_paths;               /* those that reached the edge of a price's domain */
} sc_audit_report;

/* New parameters, named as in a problem file. A NULL array keeps the handle's own. Matrices have count * count entries,
 * a row at a time, and other arrays one an asset. An entry is not read if the asset's process has no such parameter,
 * or is a formula. */
typedef struct sc_separable_parameters {
    size_t size;
    const double *drift, *speed, *level, *volatility, *elasticity;
    const double *correlation;

    /* A factor risk model, in place of the correlation. A drift or volatility that the problem left out goes on following the
     * rate or the risk model wherever its array is NULL or its entry NAN. */
    size_t factor_count;             /* 0 for as many as the handle has */
    const double *exposures;         /* count * factor_count entries, an asset at a time */
    const double *covariance;        /* of the factors: factor_count * factor_count entries */
    const double *specific_variance;
} sc_separable_parameters;

/* The same, for a linear or log-linear model. */
typedef struct sc_linear_parameters {
    size_t size;
    const double *intercept;
    const double *reversion, *covariance;
} sc_linear_parameters;

/* Takes the text of a problem file. Its limits, if any, apply to every solve, tick, trade and batch. */
int sc_solver_create(const char *problem_json, sc_solver **solver);

/* Meets the tolerance, starting from the last solution. If it fails, ticks keep the last good one. */
int sc_solver_solve(sc_solver *solver, double time, const double *prices, size_t count, double wealth, double *holdings);

/* Updates the last solve in O(n^2), or O(n) with factors, with no lock and no allocation. */
int sc_solver_tick(sc_solver *solver, double time, const double *prices, size_t count, double wealth, double *holdings);

/* Writes the holdings to move to from the units held, under the problem's costs and limits. It works from the last solve
 * as tick does. An asset inside its no-trade band gets exactly what is held. held and holdings may be the same array. */
int sc_solver_trade(sc_solver *solver, double time, const double *prices, size_t count, double wealth, const double *held,
                    double *holdings);

/* The same, with the model's covariance multiplied by risk_scale (1 leaves it alone). report may be NULL. */
int sc_solver_trade_with_report(sc_solver *solver, double time, const double *prices, size_t count, double wealth,
                                const double *held, double *holdings, double risk_scale, sc_trade_report *report);

/* The same, with today's forecasts, volumes and frozen assets. inputs and report may be NULL. A frozen asset is never
 * traded, and the limits on turnover and participation are never exceeded. Where the others then cannot be met, it trades
 * as far toward them as it may and returns SC_OK: read the report's broken. */
int sc_solver_trade_with_inputs(sc_solver *solver, double time, const double *prices, size_t count, double wealth, const double *held,
                                double *holdings, const sc_trade_inputs *inputs, sc_trade_report *report);

/* A feed takes prices one at a time. It starts at the last solve's prices, or else at the first solve's that it sees,
 * and follows later solves and swaps. Once its solver is destroyed, its updates and trades get SC_ERROR_ARGUMENT. */
int sc_feed_create(sc_solver *solver, sc_feed **feed);

/* Takes one asset's price, and gives in O(n) what a tick would at all the feed's prices. holdings has one entry an asset.
 * The price is kept even if the state is refused, as after SC_TOO_FAR, unless it is itself unusable. */
int sc_feed_update(sc_feed *feed, double time, size_t asset, double price, double wealth, double *holdings);

/* Takes a price likewise, and gives what sc_solver_trade_with_report would. */
int sc_feed_trade(sc_feed *feed, double time, size_t asset, double price, double wealth, const double *held, double *holdings,
                  double risk_scale, sc_trade_report *report);

/* Or what sc_solver_trade_with_inputs would. */
int sc_feed_trade_with_inputs(sc_feed *feed, double time, size_t asset, double price, double wealth, const double *held, double *holdings,
                              const sc_trade_inputs *inputs, sc_trade_report *report);

/* Before or after its solver. Accepts NULL. */
void sc_feed_destroy(sc_feed *feed);

/* Solves a refitted problem, with the same assets, at its own state, and switches to it if that converges. */
int sc_solver_swap(sc_solver *solver, const char *problem_json);

/* Likewise with new parameters for the handle's own type of model, at the state given, whose holdings they write.
 * The processes, yields, signals, utility, horizon, rate, limits, costs and options stay as they are. */
int sc_solver_swap_separable(sc_solver *solver, const sc_separable_parameters *parameters, double time, const double *prices,
                             size_t count, double wealth, double *holdings);
int sc_solver_swap_linear(sc_solver *solver, const sc_linear_parameters *parameters, double time, const double *prices,
                          size_t count, double wealth, double *holdings);

/* Solves many states from cold on all cores. prices and holdings hold states * count values, a state at a time.
 * codes gets each state's own code, and a state that fails keeps its holdings; the call returns the first failure. */
int sc_solver_batch(sc_solver *solver, size_t states, const double *times, const double *prices, size_t count,
                    const double *wealths, double *holdings, int *codes);

/* Estimates the true optimal holdings, without limits, by simulation, and judges the order-1 holdings by them. Those go
 * in audited_holdings. It leaves the last solve alone. options, standard_errors, audited_holdings and report may be NULL;
 * with no options the seed is 1. A model that cannot be simulated gets SC_ERROR_PROBLEM. */
int sc_solver_audit(sc_solver *solver, double time, const double *prices, size_t count, double wealth,
                    const sc_audit_options *options, double *holdings, double *standard_errors, double *audited_holdings,
                    sc_audit_report *report);

/* Stops the solves, swaps, batches and audits that are running on the handle now; later ones are not affected. They return
 * SC_CANCELLED at their next step, unless they finish first. A batch keeps the states that it finished. Accepts NULL. */
void sc_solver_cancel(sc_solver *solver);

/* The same for the call of one thread alone, named by its pthread_t. Other threads' calls on the handle go on. */
void sc_solver_cancel_thread(sc_solver *solver, uintptr_t thread);

/* Likewise stops, with SC_TIMED_OUT, each later one of those that runs for longer than this; 0 for no limit.
 * A thread of the library checks the time, to the millisecond. */
int sc_solver_set_timeout(sc_solver *solver, double seconds);

/* The last solve, with no allocation after warm-up. The status of one that was stopped, in either way, is SC_CANCELLED.
 * The holdings do not need s1, so reading the summary may go on to refine it: for up to about the time of the solve, or with
 * model.factors of up to twenty. With factors SC_HESS_S0 takes another solve too. */
int sc_solver_summary(sc_solver *solver, sc_summary *summary);
int sc_solver_result(sc_solver *solver, int which, double *values, size_t count);
int sc_solver_accuracy(sc_solver *solver, sc_accuracy_report *report);

/* The share of the risk-adjusted gain that the limits gave up in the last solve. Above 0.25 its value and hedge, which
 * assume no limits, mislead: trade instead. */
int sc_solver_lost_to_limits(sc_solver *solver, double *share);

/* A rough estimate of how far the last solve's holdings are from the true optimum, relative to the largest in risk.
 * Above 0.01, audit them or set solver.accuracy. NaN if there are none, at order 0, or for a general model. */
double sc_solver_expansion_error(sc_solver *solver);

/* Forgets all that came from earlier prices and times. On a busy handle neither does, and try_reset says so.
 * reset and destroy accept NULL. */
void sc_solver_reset(sc_solver *solver);
int sc_solver_try_reset(sc_solver *solver);
void sc_solver_destroy(sc_solver *solver);

/* 0 and NULL for a null handle or an index out of range. A name lives as long as its handle. */
size_t sc_solver_asset_count(sc_solver *solver);
const char *sc_solver_asset_name(sc_solver *solver, size_t index);

/* The warnings about the problem that a handle was created from, such as of a cost of 5, which is 500%: log them.
 * NULL past the last. Each lives as long as its handle. */
const char *sc_solver_problem_warning(sc_solver *solver, size_t index);

/* "managed", "mkl" or "openblas": the linear algebra that a handle uses; NULL for a null handle. */
const char *sc_solver_provider(sc_solver *solver);

/* This thread's last failure, valid until its next one or its exit. */
const char *sc_last_error(void);

/* What it is about: an argument such as "held" or a key such as "limits.maxWeight", and an asset's name. Each is ""
 * where the failure is not about one, or does not say. */
const char *sc_last_error_field(void);
const char *sc_last_error_asset(void);

/* Collects garbage now, so that the pause falls where the host chooses. Returns the bytes made since its last call. */
size_t sc_collect(void);

const char *sc_version(void);

/* "avx512", "avx2", "sse2" or "neon": what this build's kernels use. */
const char *sc_instruction_set(void);

#ifdef __cplusplus
}
#endif

#endif
