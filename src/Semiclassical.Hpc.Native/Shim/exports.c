/* The library's exports. To add one: declare it in semiclassical.h, write it under Exports/ with the entry point
 * managed_NAME, and add a line here. */
#include <math.h>

#include "export.h"

EXPORT(sc_solver_create, (const char *json, sc_solver **s), (json, s))
EXPORT(sc_solver_solve, (sc_solver *s, double t, const double *x, size_t n, double w, double *h), (s, t, x, n, w, h))
EXPORT(sc_solver_tick, (sc_solver *s, double t, const double *x, size_t n, double w, double *h), (s, t, x, n, w, h))
EXPORT(sc_solver_trade, (sc_solver *s, double t, const double *x, size_t n, double w, const double *held, double *h), (s, t, x, n, w, held, h))
EXPORT(sc_solver_trade_with_report,
       (sc_solver *s, double t, const double *x, size_t n, double w, const double *held, double *h, double scale, sc_trade_report *report),
       (s, t, x, n, w, held, h, scale, report))
EXPORT(sc_solver_trade_with_inputs,
       (sc_solver *s, double t, const double *x, size_t n, double w, const double *held, double *h, const sc_trade_inputs *inputs,
        sc_trade_report *report),
       (s, t, x, n, w, held, h, inputs, report))
EXPORT(sc_solver_swap, (sc_solver *s, const char *json), (s, json))
EXPORT(sc_solver_swap_separable,
       (sc_solver *s, const sc_separable_parameters *p, double t, const double *x, size_t n, double w, double *h), (s, p, t, x, n, w, h))
EXPORT(sc_solver_swap_linear,
       (sc_solver *s, const sc_linear_parameters *p, double t, const double *x, size_t n, double w, double *h), (s, p, t, x, n, w, h))
EXPORT(sc_solver_audit,
       (sc_solver *s, double t, const double *x, size_t n, double w, const sc_audit_options *options, double *h, double *errors,
        double *audited, sc_audit_report *report),
       (s, t, x, n, w, options, h, errors, audited, report))
EXPORT(sc_solver_batch, (sc_solver *s, size_t m, const double *t, const double *x, size_t n, const double *w, double *h, int *codes),
       (s, m, t, x, n, w, h, codes))
EXPORT(sc_solver_summary, (sc_solver *s, sc_summary *summary), (s, summary))
EXPORT(sc_solver_result, (sc_solver *s, int which, double *values, size_t n), (s, which, values, n))
EXPORT(sc_solver_accuracy, (sc_solver *s, sc_accuracy_report *report), (s, report))
EXPORT(sc_solver_lost_to_limits, (sc_solver *s, double *share), (s, share))
EXPORT(sc_solver_try_reset, (sc_solver *s), (s))
EXPORT(sc_solver_set_timeout, (sc_solver *s, double seconds), (s, seconds))
EXPORT(sc_feed_create, (sc_solver *s, sc_feed **f), (s, f))
EXPORT(sc_feed_update, (sc_feed *f, double t, size_t i, double x, double w, double *h), (f, t, i, x, w, h))
EXPORT(sc_feed_trade,
       (sc_feed *f, double t, size_t i, double x, double w, const double *held, double *h, double scale, sc_trade_report *report),
       (f, t, i, x, w, held, h, scale, report))

EXPORT(sc_feed_trade_with_inputs,
       (sc_feed *f, double t, size_t i, double x, double w, const double *held, double *h, const sc_trade_inputs *inputs, sc_trade_report *report),
       (f, t, i, x, w, held, h, inputs, report))
EXPORT_AS(void, (void)0, sc_feed_destroy, (sc_feed *f), (f))
EXPORT_AS(void, (void)0, sc_solver_cancel, (sc_solver *s), (s))
EXPORT_AS(void, (void)0, sc_solver_cancel_thread, (sc_solver *s, uintptr_t thread), (s, thread))
EXPORT_AS(void, (void)0, sc_solver_destroy, (sc_solver *s), (s))
EXPORT_AS(double, NAN, sc_solver_expansion_error, (sc_solver *s), (s))
EXPORT_AS(size_t, 0, sc_solver_asset_count, (sc_solver *s), (s))
EXPORT_AS(const char *, NULL, sc_solver_asset_name, (sc_solver *s, size_t index), (s, index))
EXPORT_AS(const char *, NULL, sc_solver_problem_warning, (sc_solver *s, size_t index), (s, index))
EXPORT_AS(const char *, NULL, sc_solver_provider, (sc_solver *s), (s))
EXPORT_AS(size_t, 0, sc_collect, (void), ())
EXPORT_AS(const char *, "", sc_version, (void), ())
EXPORT_AS(const char *, "", sc_instruction_set, (void), ())

__attribute__((visibility("default"))) void sc_solver_reset(sc_solver *solver) {
    if (solver) sc_solver_try_reset(solver);
}

/* It must work where nothing else does, so it never enters the runtime. */
__attribute__((visibility("default"))) const char *sc_last_error(void) { return this_caller.error.text; }
__attribute__((visibility("default"))) const char *sc_last_error_field(void) { return this_caller.error.field; }
__attribute__((visibility("default"))) const char *sc_last_error_asset(void) { return this_caller.error.asset; }
