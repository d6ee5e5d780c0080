/* The first release's functions, with good and bad arguments. Its arguments are the texts of cir-2 and ou-unbounded-2. */
#include <assert.h>
#include <math.h>
#include <semiclassical.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    sc_solver *s = NULL;
    sc_summary summary;
    double x[4] = {145.19, 130.55, 1, NAN}, h[4] = {7, 7, 7, 7}, zero[2] = {0, 0}, wealth[2] = {1e6, 1e6};
    int codes[2];
    char version[40];
    sprintf(version, "%d.%d.%d", SC_VERSION_MAJOR, SC_VERSION_MINOR, SC_VERSION_PATCH);
    assert(argc == 3 && !strcmp(sc_version(), SC_VERSION) && !strcmp(version, SC_VERSION));
    assert(sc_solver_create(NULL, &s) == SC_ERROR_ARGUMENT && sc_solver_create(argv[1], NULL) == SC_ERROR_ARGUMENT);
    assert(sc_solver_create("{\"model\"", &s) == SC_ERROR_PROBLEM && strstr(sc_last_error(), "JSON") && !s);
    assert(sc_solver_create(argv[1], &s) == SC_OK);
    assert(sc_solver_asset_count(s) == 2 && !strcmp(sc_solver_asset_name(s, 1), "A002") && !sc_solver_asset_name(s, 2));

    assert(sc_solver_tick(s, 0, x, 2, 1e6, h) == SC_NO_SOLUTION && sc_solver_result(s, SC_HOLDINGS, h, 2) == SC_NO_SOLUTION);
    assert(sc_solver_solve(NULL, 0, x, 2, 1e6, h) == SC_ERROR_ARGUMENT && sc_solver_solve(s, 0, NULL, 2, 1e6, h) == SC_ERROR_ARGUMENT);
    assert(sc_solver_solve(s, 0, x, 3, 1e6, h) == SC_ERROR_ARGUMENT && sc_solver_tick(s, 0, x, 2, 1e6, NULL) == SC_ERROR_ARGUMENT);
    assert(sc_solver_solve(s, 0, x + 2, 2, 1e6, h) == SC_ERROR_ARGUMENT && strstr(sc_last_error(), "A002"));
    assert(h[0] == 7 && h[1] == 7);

    assert(sc_solver_solve(s, 0, x, 2, 1e6, h) == SC_OK && fabs(h[1] + 25782.7062101) < 0.03);
    assert(sc_solver_summary(s, &summary) == SC_OK && summary.status == SC_OK && fabs(summary.s1 + 1.38315691183) < 3e-6 && isnan(summary.s2));
    assert(sc_solver_result(s, SC_HESS_S0, h, 2) == SC_ERROR_ARGUMENT);
    assert(sc_solver_result(s, SC_HESS_S0, h, 4) == SC_OK && fabs(h[1] - 0.00145265521248) < 1e-7);
    assert(sc_solver_tick(s, 0.5, x, 2, 1e6, h) == SC_TOO_FAR);
    assert(sc_solver_swap(s, argv[2]) == SC_UNBOUNDED && sc_solver_tick(s, 0, x, 2, 1e6, h) == SC_OK);

    h[1] = h[2] = 7;
    assert(sc_solver_batch(s, 2, zero, x, 2, wealth, h, codes) == SC_ERROR_ARGUMENT && codes[0] == SC_OK && codes[1] == SC_ERROR_ARGUMENT);
    assert(fabs(h[1] + 25782.7062101) < 0.03 && h[2] == 7);

    sc_solver_reset(s);
    assert(sc_solver_tick(s, 0, x, 2, 1e6, h) == SC_NO_SOLUTION);
    assert(sc_solver_swap(s, argv[1]) == SC_OK && sc_solver_tick(s, 0, x, 2, 1e6, h) == SC_OK);
    assert(sc_solver_expansion_error(s) > 5e-4 && sc_solver_expansion_error(s) < 5e-3 && isnan(sc_solver_expansion_error(NULL)));
    assert(!strcmp(sc_solver_provider(s), "managed") && !sc_solver_provider(NULL));
    sc_solver_destroy(s);

    /* The same problem with limits, on OpenBLAS. */
    char limited[4096];
    const char *keys = "\"limits\": {\"grossLeverage\": 1, \"maxWeight\": 0}, \"solver\": {\"provider\": \"openblas\"}";
    snprintf(limited, sizeof limited, "{%s, %s", keys, strchr(argv[1], '{') + 1);
    assert(sc_solver_create(limited, &s) == SC_OK && !strcmp(sc_solver_provider(s), "openblas"));
    assert(sc_solver_solve(s, 0, x, 2, 1e6, h) == SC_OK && h[0] == 0 && fabs(h[1] * x[1] + 1e6) < 1e-6);
    assert(sc_solver_result(s, SC_UNCONSTRAINED_HOLDINGS, h, 2) == SC_OK && fabs(h[1] + 25782.7062101) < 0.03);
    x[1] *= 1.0005;
    assert(sc_solver_tick(s, 0, x, 2, 1e6, h) == SC_OK && fabs(h[1] * x[1] + 1e6) < 1e-6);
    sc_solver_destroy(s);
    sc_solver_destroy(NULL);
    return 0;
}
