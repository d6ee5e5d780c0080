/* New parameters from arrays. Each test spoils a case's text, and swaps the case's own numbers back in. */
#include <stddef.h>

#include "support.h"

static double holdings[MOST_ASSETS];

/* The two texts have the same length. */
static void replace(struct problem *problem, const char *old, const char *new) {
    for (char *at = strstr(problem->text, old); at; at = strstr(at, old)) memcpy(at, new, strlen(old));
}

static sc_solver *create_wrong(const struct problem *problem) {
    sc_solver *solver = create(problem);
    assert(solve(solver, problem, holdings) == SC_OK && !is_right(problem, holdings));
    return solver;
}

static void read_rows(const char *text, const char *key, size_t rows, size_t columns, double *values) {
    const char *at = strchr(strstr(text, key), '[');
    for (size_t row = 0; row < rows; row++) {
        at = strchr(at + 1, '[');
        assert(read_list(at, "[", values + row * columns) == columns);
    }
}

static void read_matrix(const char *text, const char *key, size_t count, double *values) { read_rows(text, key, count, count, values); }

static int swap_separable(sc_solver *solver, const sc_separable_parameters *parameters, const struct problem *problem) {
    return sc_solver_swap_separable(solver, parameters, problem->time, problem->prices, problem->count, problem->wealth, holdings);
}

static int swap_linear(sc_solver *solver, const sc_linear_parameters *parameters, const struct problem *problem) {
    return sc_solver_swap_linear(solver, parameters, problem->time, problem->prices, problem->count, problem->wealth, holdings);
}

/* NAN marks what the asset's process does not have. */
static void every_parameter_of_a_separable_model_can_be_swapped_and_its_yields_stay(void) {
    struct problem problem = load("yields-5", "");
    double correlation[25];
    read_matrix(problem.text, "\"correlation\"", 5, correlation);
    replace(&problem, "0.10442", "0.20000");
    replace(&problem, "2.683", "1.000");
    replace(&problem, "27.011", "30.000");
    replace(&problem, "16.87", "20.00");
    replace(&problem, "0.75", "0.70");
    replace(&problem, "0.3636", "0.3000");
    replace(&problem, "113.79", "100.00");
    sc_solver *solver = create_wrong(&problem);
    sc_separable_parameters parameters = {
        .size = sizeof parameters,
        .drift = (double[]){NAN, NAN, NAN, 0.10442, NAN},
        .speed = (double[]){2.683, 1.1097, 3.9932, NAN, 0.56739},
        .level = (double[]){124.65, 27.011, 26.339, NAN, 107.97},
        .volatility = (double[]){3.6683, 0.1922, 1.0134, 0.2481, 16.87},
        .elasticity = (double[]){NAN, NAN, 0.75, NAN, NAN},
        .correlation = correlation,
    };
    assert(swap_separable(solver, &parameters, &problem) == SC_OK && is_right(&problem, holdings));
    assert(tick(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
}

static void formulas_and_the_arrays_left_null_stay_through_swaps(void) {
    struct problem problem = load("formulas-3", "");
    replace(&problem, "115.5", "120.0");
    sc_solver *solver = create_wrong(&problem);
    sc_separable_parameters level = {.size = sizeof level, .level = (double[]){NAN, NAN, 115.5}}, none = {.size = sizeof none};
    assert(swap_separable(solver, &level, &problem) == SC_OK && is_right(&problem, holdings));
    assert(swap_separable(solver, &none, &problem) == SC_OK && is_right(&problem, holdings));
}

static void a_risk_model_can_be_swapped_whole_or_in_parts(void) {
    enum { ASSETS = 200, FACTORS = 10 };
    static double exposures[ASSETS * FACTORS], covariance[FACTORS * FACTORS], specific[ASSETS], ones[ASSETS * FACTORS];
    struct problem problem = load("factors/factor-200", "");
    read_rows(problem.text, "\"exposures\"", ASSETS, FACTORS, exposures);
    read_matrix(problem.text, "\"covariance\"", FACTORS, covariance);
    read_list(problem.text, "\"specificVariance\"", specific);
    for (int i = 0; i < ASSETS * FACTORS; i++) ones[i] = 1;

    sc_solver *solver = create(&problem);
    sc_feed *feed = create_feed(solver);
    sc_separable_parameters market = {.size = sizeof market, .factor_count = 1, .exposures = ones, .specific_variance = ones};
    assert(failed_with(swap_separable(solver, &market, &problem), SC_ERROR_PROBLEM, "new covariance"));
    market.covariance = ones;
    assert(swap_separable(solver, &market, &problem) == SC_OK && !is_right(&problem, holdings));

    sc_separable_parameters common = {.size = sizeof common, .factor_count = FACTORS, .exposures = exposures, .covariance = covariance};
    sc_separable_parameters own = {.size = sizeof own, .specific_variance = specific};
    assert(swap_separable(solver, &common, &problem) == SC_OK && !is_right(&problem, holdings));
    assert(swap_separable(solver, &own, &problem) == SC_OK && is_right(&problem, holdings));

    specific[2] = -1;
    assert(failed_with(swap_separable(solver, &own, &problem), SC_ERROR_PROBLEM, "'A003'"));
    own.correlation = ones;
    assert(failed_with(swap_separable(solver, &own, &problem), SC_ERROR_PROBLEM, "correlation must be NULL"));
    assert(tick(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
    assert(update(feed, &problem, 7, holdings) == SC_OK && is_right(&problem, holdings));
}

static void a_struct_from_before_factors_is_read_only_as_far_as_its_size(void) {
    struct problem problem = load("cir-2", "");
    sc_separable_parameters old = {.size = offsetof(sc_separable_parameters, factor_count), .factor_count = 7, .exposures = (double *)8};
    assert(swap_separable(create(&problem), &old, &problem) == SC_OK && is_right(&problem, holdings));
}

static void linear_and_log_linear_models_keep_their_signals_and_yields(void) {
    const char *names[] = {"linear-signals-5", "log-linear-signals-5"};
    for (int i = 0; i < 2; i++) {
        struct problem problem = load(names[i], "");
        double intercept[5], reversion[25], covariance[25], zeros[25] = {0}, identity[25] = {0};
        read_list(problem.text, "\"intercept\"", intercept);
        read_matrix(problem.text, "\"reversion\"", 5, reversion);
        read_matrix(problem.text, "\"covariance\"", 5, covariance);
        for (int j = 0; j < 5; j++) identity[6 * j] = 1;

        sc_solver *solver = create(&problem);
        sc_linear_parameters wrong = {sizeof wrong, zeros, zeros, identity};
        sc_linear_parameters drifts = {sizeof drifts, intercept, reversion, NULL}, noise = {sizeof noise, NULL, NULL, covariance};
        assert(swap_linear(solver, &wrong, &problem) == SC_OK && !is_right(&problem, holdings));
        assert(swap_linear(solver, &drifts, &problem) == SC_OK && !is_right(&problem, holdings));
        assert(swap_linear(solver, &noise, &problem) == SC_OK && is_right(&problem, holdings));
    }
}

static void limits_costs_and_options_stay(void) {
    const char *keys = "\"limits\": {\"grossLeverage\": 1, \"slack\": 0}, \"costs\": {\"proportional\": 0.001}, \"solver\": {\"order\": 2},";
    struct problem problem = load("cir-2", keys);
    sc_solver *solver = create(&problem);
    sc_separable_parameters parameters = {.size = sizeof parameters, .speed = (double[]){2, 4}};
    sc_trade_report report = {.size = sizeof report};
    sc_summary summary;
    assert(swap_separable(solver, &parameters, &problem) == SC_OK);
    assert(sc_solver_summary(solver, &summary) == SC_OK && isfinite(summary.s2));
    assert(sc_solver_trade_with_report(solver, 0, problem.prices, 2, 1e6, (double[]){0, 0}, holdings, 1, &report) == SC_OK);
    assert(report.binding == SC_BINDS_GROSS_LEVERAGE && fabs(report.cost - 0.001 * 1e6 / 1.001) < 1e-3);
}

static void a_refused_swap_says_why_and_keeps_the_old_model(void) {
    struct problem problem = load("cir-2", ""), late = problem;
    sc_solver *solver = create(&problem);
    sc_separable_parameters negative = {.size = sizeof negative, .volatility = (double[]){1, -1}};
    sc_separable_parameters singular = {.size = sizeof singular, .correlation = (double[]){1, 1, 1, 1}};
    sc_separable_parameters sound = {.size = sizeof sound, .speed = (double[]){1, 1}};
    sc_linear_parameters linear = {.size = sizeof linear};
    late.time = 2;
    assert(solve(solver, &problem, holdings) == SC_OK);
    assert(failed_with(swap_separable(solver, &negative, &problem), SC_ERROR_PROBLEM, "asset 'A002': volatility"));
    assert(failed_with(swap_separable(solver, &singular, &problem), SC_ERROR_PROBLEM, "correlation"));
    assert(failed_with(swap_separable(solver, &sound, &late), SC_ERROR_ARGUMENT, "past the horizon"));
    assert(failed_with(swap_linear(solver, &linear, &problem), SC_ERROR_PROBLEM, "linear or log-linear"));
    assert(is_right(&problem, holdings));
    assert(solve(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
}

/* Refits by turns to other speeds, from arrays, and back to the case's own, from arrays or its text. */
static void a_rolling_horizon_gives_the_same_holdings_through_years_of_daily_refits(void) {
    struct problem problem = load("yields-5", "\"rollingHorizon\": true,");
    assert(problem.time == 0);
    sc_solver *solver = create(&problem);
    sc_feed *feed = create_feed(solver);
    sc_separable_parameters own = {.size = sizeof own, .speed = (double[]){2.683, 1.1097, 3.9932, NAN, 0.56739}};
    sc_separable_parameters other = {.size = sizeof other, .speed = (double[]){1, 2, 3, NAN, 1}};
    for (int day = 1; day <= 5 * 252; day++) {
        problem.time = day / 252.0;
        assert(swap_separable(solver, &other, &problem) == SC_OK && !is_right(&problem, holdings));
        assert((day % 2 ? swap_separable(solver, &own, &problem) : sc_solver_swap(solver, problem.text)) == SC_OK);

        problem.time += 0.5 / 252;
        double held[5] = {0};
        assert(tick(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
        assert(update(feed, &problem, day % 5, holdings) == SC_OK && is_right(&problem, holdings));
        assert(sc_solver_trade(solver, problem.time, problem.prices, 5, problem.wealth, held, held) == SC_OK && is_right(&problem, held));
        assert(solve(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
    }
    struct batch batch = repeat(&problem, 3);
    assert(run_batch(solver, &batch) == SC_OK);
}

int main(void) {
    TEST(a_rolling_horizon_gives_the_same_holdings_through_years_of_daily_refits);
    TEST(every_parameter_of_a_separable_model_can_be_swapped_and_its_yields_stay);
    TEST(formulas_and_the_arrays_left_null_stay_through_swaps);
    TEST(a_risk_model_can_be_swapped_whole_or_in_parts);
    TEST(a_struct_from_before_factors_is_read_only_as_far_as_its_size);
    TEST(linear_and_log_linear_models_keep_their_signals_and_yields);
    TEST(limits_costs_and_options_stay);
    TEST(a_refused_swap_says_why_and_keeps_the_old_model);
    return 0;
}
