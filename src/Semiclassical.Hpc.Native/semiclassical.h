/* Semiclassical.Hpc: optimal dynamic holdings, in process.
 *
 * Ownership  The caller owns every array and string it passes, and the library keeps none of them.
 *            Strings that the library returns are UTF-8, belong to it and must not be freed.
 * Threads    On one handle, solve, swap, reset and the reads of the last solve run one at a time: a second
 *            gets SC_ERROR_BUSY and changes nothing. tick, trade, batch, cancel, set_timeout and the asset
 *            queries may run on any number of threads, also during those. destroy runs alone.
 * Failure    A call that fails leaves its outputs untouched and the handle usable, and sets sc_last_error().
 * Pauses     Ticks wait, for a few milliseconds, only while garbage is collected. Ticks, reads, and solves and
 *            batches below order 2 make none once warm. create and swap do: 1.2 MiB at 200 assets. A collection
 *            comes after 192 MiB of that, in each swap from 700 assets, or when the scratch of batches and
 *            other solves has doubled the library's memory and added 64 MiB. sc_collect restarts the 192 MiB.
 * The host   docs/host-process.md covers signals, fork, floating-point modes, stacks and address space.
 */
#ifndef SEMICLASSICAL_H
#define SEMICLASSICAL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sc_solver sc_solver;

/* Call errors are negative, and numerical outcomes positive. */
enum {
    SC_OK = 0,
    SC_ERROR_ARGUMENT = -1, /* a null pointer, a wrong count, or an unusable time, price, wealth or holding */
    SC_ERROR_PROBLEM = -2,  /* the JSON is not a valid problem */
    SC_ERROR_INTERNAL = -3, /* out of memory, or a fault in the library */
    SC_ERROR_HOST = -4,     /* too little stack, a processor too old for the build, or a fork that lost threads */
    SC_ERROR_BUSY = -5,     /* another thread is in one of the handle's one-at-a-time calls */
    SC_NOT_CONVERGED = 1,
    SC_UNBOUNDED = 2,       /* expected utility has no finite maximum */
    SC_TOO_FAR = 3,         /* the state has moved too far for a tick: solve */
    SC_NO_SOLUTION = 4,     /* there is no converged solve to read or to tick from */
    SC_CANCELLED = 5,       /* sc_solver_cancel stopped the call */
    SC_TIMED_OUT = 6,       /* the handle's timeout stopped the call */
    SC_LIMITS_NOT_MET = 7   /* a trade cannot meet the volatility, or no whole lots fit the limits: solving will not help */
};

/* What sc_solver_result copies. Each has one entry an asset, but for the Hessian's n * n. */
enum { SC_HOLDINGS, SC_MYOPIC_HOLDINGS, SC_WEIGHTS, SC_GRAD_S0, SC_GRAD_S1, SC_HESS_S0, SC_UNCONSTRAINED_HOLDINGS };

/* A value that the solve did not produce is NaN. */
typedef struct sc_summary {
    int status, iterations, steps;
    int closed_form; /* 1 for the closed form, 0 for leapfrog */
    double error_estimate, s0, s1, s2, certainty_equivalent;
} sc_summary;

/* The kinds of limit that can bind, as bits. */
enum { SC_BINDS_WEIGHT = 1, SC_BINDS_GROSS_LEVERAGE = 2, SC_BINDS_VOLATILITY = 4, SC_BINDS_NET = 8, SC_BINDS_GROUP = 16 };

/* What a trade did. The caller sets size to sizeof(sc_trade_report), so that later releases can add to it. */
typedef struct sc_trade_report {
    size_t size;
    double cost;        /* of the trades, in money */
    double volatility;  /* of wealth after them: a yearly share of it */
    double hedge_share; /* 1 with no costs or limits */
    int binding;        /* SC_BINDS_ bits */
} sc_trade_report;

/* Takes the text of a problem file. Its limits, if any, apply to every solve, tick, trade and batch. */
int sc_solver_create(const char *problem_json, sc_solver **solver);

/* Meets the tolerance, starting from the last solution. If it fails, ticks keep the last good one. */
int sc_solver_solve(sc_solver *solver, double time, const double *prices, size_t count, double wealth, double *holdings);

/* Updates the last solve in O(n^2), with no lock and no allocation. */
int sc_solver_tick(sc_solver *solver, double time, const double *prices, size_t count, double wealth, double *holdings);

/* Writes the holdings to move to from the units held, under the problem's costs and limits. It works from the last solve
 * as tick does. An asset inside its no-trade region gets exactly what is held. held and holdings may be the same array. */
int sc_solver_trade(sc_solver *solver, double time, const double *prices, size_t count, double wealth, const double *held,
                    double *holdings);

/* The same, with the model's covariance multiplied by risk_scale (1 leaves it alone). report may be NULL. */
int sc_solver_trade_with_report(sc_solver *solver, double time, const double *prices, size_t count, double wealth,
                                const double *held, double *holdings, double risk_scale, sc_trade_report *report);

/* Solves a refitted problem, with the same assets, at its own state, and switches to it if that converges. */
int sc_solver_swap(sc_solver *solver, const char *problem_json);

/* Solves many states from cold on all cores. prices and holdings hold states * count values, a state at a time.
 * codes gets each state's own code, and a state that fails keeps its holdings; the call returns the first failure. */
int sc_solver_batch(sc_solver *solver, size_t states, const double *times, const double *prices, size_t count,
                    const double *wealths, double *holdings, int *codes);

/* Stops the solves, swaps and batches that are running on the handle now; later ones are not affected. They return
 * SC_CANCELLED at their next step, unless they finish first. A batch keeps the states that it finished. Accepts NULL. */
void sc_solver_cancel(sc_solver *solver);

/* Likewise stops, with SC_TIMED_OUT, each later solve, swap or batch that runs for longer than this; 0 for no limit.
 * A thread of the library checks the time, to the millisecond. */
int sc_solver_set_timeout(sc_solver *solver, double seconds);

/* The last solve, with no allocation. The status of one that was stopped, in either way, is SC_CANCELLED. */
int sc_solver_summary(sc_solver *solver, sc_summary *summary);
int sc_solver_result(sc_solver *solver, int which, double *values, size_t count);

/* A rough estimate of how far the last solve's holdings are from the true optimum, relative to the largest.
 * Above 0.01, audit before trusting them. NaN if there are none, or at order 0. */
double sc_solver_expansion_error(sc_solver *solver);

/* Forgets all that came from earlier prices and times. On a busy handle neither does, and try_reset says so.
 * reset and destroy accept NULL. */
void sc_solver_reset(sc_solver *solver);
int sc_solver_try_reset(sc_solver *solver);
void sc_solver_destroy(sc_solver *solver);

/* 0 and NULL for a null handle or an index out of range. A name lives as long as its handle. */
size_t sc_solver_asset_count(sc_solver *solver);
const char *sc_solver_asset_name(sc_solver *solver, size_t index);

/* "managed", "mkl" or "openblas": the linear algebra that a handle uses; NULL for a null handle. */
const char *sc_solver_provider(sc_solver *solver);

/* This thread's last failure, valid until its next one or its exit. */
const char *sc_last_error(void);

/* Collects garbage now, so that the pause falls where the host chooses. Returns the bytes made since its last call. */
size_t sc_collect(void);

const char *sc_version(void);

/* "avx512", "avx2", "sse2" or "neon": what this build's kernels use. */
const char *sc_instruction_set(void);

#ifdef __cplusplus
}
#endif

#endif
