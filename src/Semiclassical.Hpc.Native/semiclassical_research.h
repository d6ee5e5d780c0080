/* Semiclassical.Hpc: fitting, backtesting and reports, in process. The codes and sc_last_error are those of semiclassical.h.
 *
 * Ownership  The library keeps nothing that it is given. The strings of a result are UTF-8 and belong to the caller,
 *            who frees each with sc_text_free.
 * Threads    Any number of these calls may run at once. Each may use all cores, and asks for 96 KiB of stack.
 * Failure    A call that fails leaves its result untouched. Unusable prices or options give SC_ERROR_PROBLEM, and a file
 *            that cannot be read SC_ERROR_ARGUMENT.
 * Pauses     A fit or backtest makes garbage, and collecting it pauses every tick in the process. Where ticks must not
 *            wait, fit in another process, or while the market is closed.
 * Options    One JSON object with the options of the command, such as {"model": "cir", "gamma": 4}: see docs/commands.md.
 */
#ifndef SEMICLASSICAL_RESEARCH_H
#define SEMICLASSICAL_RESEARCH_H

#include <stdint.h>

#include "semiclassical.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sc_cancellation sc_cancellation;

/* A history of prices: either files or a matrix. Leave the other's fields zero, and set size to sizeof(sc_prices). */
typedef struct sc_prices {
    size_t size;

    const char *const *paths; /* price files, which are joined by date */
    size_t path_count;

    const char *const *names; /* one for each column */
    size_t name_count;
    const int64_t *dates;     /* one for each row, in any order: nanoseconds since the start of 1970 */
    size_t date_count;
    const double *values;     /* date_count * name_count prices, a row at a time; NaN where one is missing */
} sc_prices;

typedef struct sc_fit_result {
    size_t size;
    char *problem_json; /* a problem file at the last prices, for sc_solver_create or sc_solver_swap */
    char *report_json;  /* what `semiclassical fit --json` prints. Read its "warnings" */
    char *summary;      /* what `semiclassical fit` prints */
} sc_fit_result;

typedef struct sc_backtest_result {
    size_t size;
    char *report_json; /* what `semiclassical backtest --json` prints, without the names of files */
    char *summary;     /* what `semiclassical backtest` prints */
    char *csv;         /* each strategy's wealth and holdings on each date */
} sc_backtest_result;

typedef struct sc_report {
    size_t size;
    char *report_json; /* what the command of the function's name prints with --json, without the name of its file */
    char *summary;     /* what it prints otherwise */
    char *svg;         /* its chart; NULL if it has none */
} sc_report;

typedef struct sc_trade_result {
    size_t size;
    char *report_json; /* what `semiclassical trade --json --explain` prints. Its "warnings" are those about the orders */
    char *explanation; /* the tables that --explain adds */
    char *csv;         /* the order list */
} sc_trade_result;

/* Fits a model to the prices. cancellation may be NULL. */
int sc_fit(const sc_prices *prices, const char *options_json, sc_cancellation *cancellation, sc_fit_result *result);

/* Walks forward through the prices, refitting and trading. It gives SC_NOT_CONVERGED if no fit worked. */
int sc_backtest(const sc_prices *prices, const char *options_json, sc_cancellation *cancellation, sc_backtest_result *result);

/* The same, with forecasts, scores or volumes in memory. Each table is a matrix, as for prices. Where the options would give the
 * path of a file, they give a table's name instead: {"scores": "reversal", "volumes": "dollars"}. There may be none.
 * Unless html is NULL, it gets the HTML report. */
int sc_backtest_with_tables(const sc_prices *prices, const char *const *table_names, const sc_prices *const *tables, size_t table_count,
                            const char *options_json, sc_cancellation *cancellation, sc_backtest_result *result, char **html);

/* The commands plot, simulate and bench, on the text of a problem file. The options are "assets" for a plot; "paths",
 * "steps" and "seed" for a simulation; and none, "{}", for a bench. Each gives SC_NOT_CONVERGED if there is no answer. */
int sc_plot(const char *problem_json, const char *options_json, sc_cancellation *cancellation, sc_report *result);
int sc_simulate(const char *problem_json, const char *options_json, sc_cancellation *cancellation, sc_report *result);
int sc_bench(const char *problem_json, const char *options_json, sc_cancellation *cancellation, sc_report *result);

/* Reads files as the command's --prices and --holdings do. The options are their paths, "prices" and "holdings"; the keys
 * that say how to read them; and "freezeMissing": true to freeze an asset with no price, as a trade does. The report has the
 * state's "prices", "holdings" and "frozen", and "warnings". */
int sc_read_state(const char *problem_json, const char *options_json, sc_cancellation *cancellation, sc_report *result);

/* The report's "warnings" name each price that the model makes all but impossible, given those of the handle's problem:
 * after a split, say, or in pence for pounds. */
int sc_solver_check_prices(sc_solver *solver, double time, const double *prices, size_t count, sc_report *result);

/* The command trade: solves from cold, trades as sc_solver_trade_with_inputs does, and says why. It leaves the handle's last
 * solve alone. inputs and report may be NULL. */
int sc_solver_explain_trade(sc_solver *solver, double time, const double *prices, size_t count, double wealth, const double *held,
                            double *holdings, const sc_trade_inputs *inputs, sc_trade_report *report, sc_trade_result *result);

/* The command info: the version, the vector width and the providers of linear algebra that can be loaded. */
int sc_info(sc_report *result);

/* Accepts NULL. */
void sc_text_free(char *text);

/* After a request, from any thread, every call that has or is later given this cancellation returns SC_CANCELLED at its
 * next step. Destroy it once those calls have returned. request and destroy accept NULL. */
int sc_cancellation_create(sc_cancellation **cancellation);
void sc_cancellation_request(sc_cancellation *cancellation);
void sc_cancellation_destroy(sc_cancellation *cancellation);

#ifdef __cplusplus
}
#endif

#endif
