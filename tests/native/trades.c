/* Trades through the C library. */
#include "support.h"

static double held[MOST_ASSETS], holdings[MOST_ASSETS];

static int trade(sc_solver *solver, const struct problem *problem, sc_trade_report *report) {
    return sc_solver_trade_with_report(solver, problem->time, problem->prices, problem->count, problem->wealth, held, holdings, 1, report);
}

static void with_no_costs_or_limits_a_trade_gives_the_optimal_holdings(void) {
    struct problem problem = load("mixed-6", "");
    sc_solver *solver = create(&problem);
    sc_trade_report report = {.size = sizeof report};
    assert(trade(solver, &problem, &report) == SC_NO_SOLUTION);
    assert(solve(solver, &problem, held) == SC_OK);
    held[0] = 5;
    assert(trade(solver, &problem, &report) == SC_OK && is_right(&problem, holdings));
    assert(report.cost == 0 && report.hedge_share == 1 && report.binding == 0);
}

static void a_trade_keeps_to_its_limits_pays_its_costs_and_is_not_repeated(void) {
    struct problem problem = load("standard-50", "\"limits\": {\"grossLeverage\": 2}, \"costs\": {\"proportional\": 0.002},");
    sc_solver *solver = create(&problem);
    sc_trade_report report = {.size = sizeof report};
    assert(solve(solver, &problem, holdings) == SC_OK && trade(solver, &problem, &report) == SC_OK);
    assert(report.binding == SC_BINDS_GROSS_LEVERAGE && fabs(report.cost / (0.002 * 2 * problem.wealth) - 1) < 1e-9);

    memcpy(held, holdings, sizeof held);
    sc_collect();
    assert(sc_solver_trade(solver, problem.time, problem.prices, problem.count, problem.wealth, holdings, holdings) == SC_OK);
    assert(sc_collect() == 0 && memcmp(held, holdings, sizeof held) == 0);
}

static void a_refused_trade_says_why_and_writes_nothing(void) {
    struct problem problem = load("cir-2", "\"limits\": {\"minNet\": 0.5, \"maxNet\": 0.50001}, \"costs\": {\"lot\": 1000},");
    sc_solver *solver = create(&problem);
    sc_trade_report unsized = {0};
    assert(solve(solver, &problem, holdings) == SC_OK);
    holdings[0] = 7;
    assert(trade(solver, &problem, NULL) == SC_LIMITS_NOT_MET && strstr(sc_last_error(), "whole lots"));
    assert(trade(solver, &problem, &unsized) == SC_ERROR_ARGUMENT && strstr(sc_last_error(), "size"));
    assert(sc_solver_trade(solver, problem.time, problem.prices, 2, problem.wealth, NULL, holdings) == SC_ERROR_ARGUMENT);
    held[1] = NAN;
    assert(trade(solver, &problem, NULL) == SC_ERROR_ARGUMENT && strstr(sc_last_error(), "A002"));
    held[1] = 0;
    problem.prices[0] *= 2;
    assert(trade(solver, &problem, NULL) == SC_TOO_FAR && holdings[0] == 7);
}

int main(void) {
    TEST(with_no_costs_or_limits_a_trade_gives_the_optimal_holdings);
    TEST(a_trade_keeps_to_its_limits_pays_its_costs_and_is_not_repeated);
    TEST(a_refused_trade_says_why_and_writes_nothing);
    return 0;
}
