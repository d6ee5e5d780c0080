/* The exports of semiclassical_research.h, which are written under Exports/Research. */
#include <stdlib.h>

#include "../semiclassical_research.h"
#include "export.h"

EXPORT(sc_fit, (const sc_prices *p, const char *json, sc_cancellation *c, sc_fit_result *result), (p, json, c, result))
EXPORT(sc_backtest, (const sc_prices *p, const char *json, sc_cancellation *c, sc_backtest_result *result), (p, json, c, result))
EXPORT(sc_backtest_with_tables,
       (const sc_prices *p, const char *const *names, const sc_prices *const *tables, size_t count, const char *json, sc_cancellation *c,
        sc_backtest_result *result, char **html),
       (p, names, tables, count, json, c, result, html))
EXPORT(sc_plot, (const char *problem, const char *json, sc_cancellation *c, sc_report *result), (problem, json, c, result))
EXPORT(sc_simulate, (const char *problem, const char *json, sc_cancellation *c, sc_report *result), (problem, json, c, result))
EXPORT(sc_bench, (const char *problem, const char *json, sc_cancellation *c, sc_report *result), (problem, json, c, result))
EXPORT(sc_read_state, (const char *problem, const char *json, sc_cancellation *c, sc_report *result), (problem, json, c, result))
EXPORT(sc_solver_check_prices, (sc_solver *s, double t, const double *x, size_t n, sc_report *result), (s, t, x, n, result))
EXPORT(sc_solver_explain_trade,
       (sc_solver *s, double t, const double *x, size_t n, double w, const double *held, double *h, const sc_trade_inputs *inputs,
        sc_trade_report *report, sc_trade_result *result),
       (s, t, x, n, w, held, h, inputs, report, result))
EXPORT(sc_info, (sc_report *result), (result))
EXPORT(sc_cancellation_create, (sc_cancellation **c), (c))

EXPORT_AS(void, (void)0, sc_cancellation_request, (sc_cancellation *c), (c))
EXPORT_AS(void, (void)0, sc_cancellation_destroy, (sc_cancellation *c), (c))

/* The texts come from malloc, so this never enters the runtime. */
__attribute__((visibility("default"))) void sc_text_free(char *text) { free(text); }
