/* Semiclassical.Hpc: fitting and backtesting, in process. The codes and sc_last_error are those of semiclassical.h.
 *
 * Ownership  The library keeps nothing that it is given. The strings of a result are UTF-8 and belong to the caller,
 *            who frees each with sc_text_free.
 * Threads    Any number of these calls may run at once. Each may use all cores, and asks for 96 KiB of stack.
 * Failure    A call that fails leaves its result untouched. Unusable prices or options give SC_ERROR_PROBLEM, and a file
 *            that cannot be read SC_ERROR_ARGUMENT.
 * Pauses     A fit or backtest makes garbage, and collecting it pauses every tick in the process. Where ticks must not
 *            wait, fit in another process, or while the market is closed.
 * Options    One JSON object with the options of the command, such as {"model": "cir", "gamma": 4}: see docs/c-fitting.md.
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

/* Fits a model to the prices. cancellation may be NULL. */
int sc_fit(const sc_prices *prices, const char *options_json, sc_cancellation *cancellation, sc_fit_result *result);

/* Walks forward through the prices, refitting and trading. It gives SC_NOT_CONVERGED if no fit worked. */
int sc_backtest(const sc_prices *prices, const char *options_json, sc_cancellation *cancellation, sc_backtest_result *result);

/* The same, with forecasts, scores or volumes in memory. Each table is a matrix, as for prices. Where the options would give the
 * path of a file, they give a table's name instead: {"scores": "reversal", "volumes": "dollars"}. */
int sc_backtest_with_tables(const sc_prices *prices, const char *const *table_names, const sc_prices *const *tables, size_t table_count,
                            const char *options_json, sc_cancellation *cancellation, sc_backtest_result *result);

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
