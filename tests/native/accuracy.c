/* The distance from the true optimum. The cases in optimum/ hold the answers of the full equation. */
#include "support.h"

static double holdings[MOST_ASSETS], errors[MOST_ASSETS], audited[MOST_ASSETS];

static int audit(sc_solver *solver, const struct problem *problem, const sc_audit_options *options, sc_audit_report *report) {
    return sc_solver_audit(solver, problem->time, problem->prices, problem->count, problem->wealth, options, holdings, errors, audited, report);
}

static void a_solve_says_how_near_the_true_optimum_it_came(void) {
    struct problem plain = load("optimum/vix", ""), corrected = load("optimum/vix", "\"solver\": {\"accuracy\": 0.005},");
    sc_solver *solver = create(&plain);
    sc_accuracy_report report = {.size = sizeof report};
    assert(solve(solver, &plain, holdings) == SC_OK && !is_within(0.005, 1, plain.expected, holdings));
    assert(sc_solver_accuracy(solver, &report) == SC_OK && report.optimum_method == SC_OPTIMUM_NONE && isnan(report.optimum_distance));

    assert(sc_solver_swap(solver, corrected.text) == SC_OK && sc_solver_accuracy(solver, &report) == SC_OK);
    assert(report.optimum_method == SC_OPTIMUM_GRID && report.optimum_distance <= 0.005 && !report.reused_correction);
    assert(solve(solver, &corrected, holdings) == SC_OK && is_within(0.005, 1, corrected.expected, holdings));
    assert(sc_solver_accuracy(solver, &report) == SC_OK && report.reused_correction);
}

static void an_audit_finds_the_true_optimum_and_judges_the_expansion(void) {
    struct problem problem = load("optimum/vix", "");
    sc_solver *solver = create(&problem);
    sc_audit_options options = {.size = sizeof options, .seed = 1, .paths = 16384};
    sc_audit_report report = {.size = sizeof report};
    const double true_s = -1.63407957099;
    assert(audit(solver, &problem, &options, &report) == SC_OK && report.verdict == SC_AUDIT_FAR && report.paths == 16384);
    assert(fabs(holdings[0] - problem.expected[0]) < 4 * errors[0] && errors[0] < 0.01 * holdings[0]);
    assert(fabs(report.s - true_s) < 4 * report.s_standard_error && report.s_standard_error < 0.02);
    assert(fabs(report.distance - fabs(audited[0] / holdings[0] - 1)) < 1e-12 && fabs(report.risk_distance - report.distance) < 1e-12);
    assert(report.steps > 0 && report.effective_sample_size > 200 && report.effective_sample_size <= report.paths);

    double first = holdings[0];
    options.threads = 1;
    assert(audit(solver, &problem, &options, NULL) == SC_OK && holdings[0] == first);
    options.seed = 2;
    assert(audit(solver, &problem, &options, NULL) == SC_OK && holdings[0] != first);
    assert(tick(solver, &problem, holdings) == SC_NO_SOLUTION);
}

static void an_audit_with_no_estimates_says_why_and_writes_nothing(void) {
    struct problem problem = load("optimum/vix", ""), general = load("heston", "");
    sc_solver *solver = create(&problem);
    sc_audit_options coarse = {.size = sizeof coarse, .steps = 2}, negative = {.size = sizeof negative, .paths = -1};
    assert(failed_with(audit(solver, &problem, &coarse, NULL), SC_UNRELIABLE, "use more steps"));
    assert(failed_with(audit(solver, &problem, &negative, NULL), SC_ERROR_ARGUMENT, "options->paths"));
    assert(failed_with(audit(create(&general), &general, NULL, NULL), SC_ERROR_PROBLEM, "model"));
    problem.prices[0] = -1;
    assert(failed_with(audit(solver, &problem, NULL, NULL), SC_ERROR_ARGUMENT, "VIX"));
    assert(holdings[0] == 0 && errors[0] == 0 && audited[0] == 0);
}

/* The gain is quadratic, so holding a share s of one asset's optimum loses (1 - s)^2 of it. */
static void the_loss_to_limits_is_that_of_the_quadratic_gain(void) {
    struct problem problem = load("cir-1", "\"limits\": {\"grossLeverage\": 0.1},");
    sc_solver *solver = create(&problem);
    double lost, share = 0.1 * problem.wealth / fabs(problem.expected[0] * problem.prices[0]);
    assert(sc_solver_lost_to_limits(solver, &lost) == SC_NO_SOLUTION);
    assert(solve(solver, &problem, holdings) == SC_OK && sc_solver_lost_to_limits(solver, &lost) == SC_OK);
    assert(share < 1 && fabs(lost - (1 - share) * (1 - share)) < 1e-6);
}

int main(void) {
    TEST(a_solve_says_how_near_the_true_optimum_it_came);
    TEST(an_audit_finds_the_true_optimum_and_judges_the_expansion);
    TEST(an_audit_with_no_estimates_says_why_and_writes_nothing);
    TEST(the_loss_to_limits_is_that_of_the_quadratic_gain);
    return 0;
}
