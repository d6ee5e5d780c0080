/* Trades through the C library. */
#include "semiclassical_research.h"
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
    struct problem problem = load("standard-50", "\"limits\": {\"grossLeverage\": 2, \"slack\": 0.01}, \"costs\": {\"proportional\": 0.002},");
    sc_solver *solver = create(&problem);
    sc_trade_report report = {.size = sizeof report};
    assert(solve(solver, &problem, holdings) == SC_OK && trade(solver, &problem, &report) == SC_OK);
    assert(report.binding == SC_BINDS_GROSS_LEVERAGE && fabs(report.cost / (0.002 * 0.99 * 2 * problem.wealth) - 1) < 1e-9);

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

/* Two uncorrelated stocks, each with a variance of 0.04 and a forecast of 0.02, so that a log investor holds half of wealth in each. */
static const char DESK[] =
    "{\"model\": {\"type\": \"separable\", \"assets\": ["
    "  {\"name\": \"A\", \"process\": \"lognormal\", \"drift\": 0, \"volatility\": 0.2},"
    "  {\"name\": \"B\", \"process\": \"lognormal\", \"drift\": 0, \"volatility\": 0.2}]},"
    " \"utility\": {\"type\": \"log\"}, \"horizon\": 1, \"forecasts\": [{\"name\": \"value\", \"returns\": 0.02}],"
    " \"costs\": {\"interval\": 0.004}, \"limits\": {\"maxWeight\": 2}, \"state\": {\"prices\": [10, 10], \"wealth\": 1000}}";
static const double DESK_PRICES[2] = {10, 10};

static void forecasts_volumes_and_frozen_assets_change_with_no_solve_and_no_garbage(void) {
    sc_solver *solver;
    sc_feed *feed;
    double now[2] = {0, 300}, after[2], fed[2];
    sc_trade_inputs inputs = {.size = sizeof inputs};
    sc_trade_report report = {.size = sizeof report};
    assert(sc_solver_create(DESK, &solver) == SC_OK && sc_solver_solve(solver, 0, DESK_PRICES, 2, 1000, after) == SC_OK);
    assert(sc_feed_create(solver, &feed) == SC_OK);
    assert(sc_solver_trade_with_inputs(solver, 0, DESK_PRICES, 2, 1000, now, after, &inputs, &report) == SC_OK);
    assert(fabs(after[0] - 50) < 1e-9 && fabs(after[1] - 50) < 1e-9 && report.broken == 0);

    sc_collect();
    inputs.forecasts = (double[]){-0.04, 0};
    inputs.frozen = (unsigned char[]){0, 2};
    inputs.risk_scale = 2;
    assert(sc_solver_trade_with_inputs(solver, 0, DESK_PRICES, 2, 1000, now, after, &inputs, &report) == SC_OK);
    assert(fabs(after[0] + 50) < 1e-9 && after[1] == 300 && report.broken == SC_BINDS_WEIGHT);

    inputs.volumes = (double[]){1e4, 1e4};
    assert(sc_solver_trade_with_inputs(solver, 0, DESK_PRICES, 2, 1000, now, after, &inputs, &report) == SC_OK);
    assert(sc_feed_trade_with_inputs(feed, 0, 0, 10, 1000, now, fed, &inputs, NULL) == SC_OK && fabs(fed[0] - after[0]) < 1e-6);
    assert(after[0] < 0 && after[0] > -50 && sc_collect() == 0);
    assert(fabs(report.impact_cost / (0.2 / sqrt(252) * pow(-10 * after[0], 1.5) / sqrt(1e4 * 252 * 0.004)) - 1) < 1e-9);

    inputs.forecasts = (double[]){0, NAN};
    assert(sc_solver_trade_with_inputs(solver, 0, DESK_PRICES, 2, 1000, now, after, &inputs, NULL) == SC_ERROR_ARGUMENT);
    assert(strstr(sc_last_error(), "'value'") && strcmp(sc_last_error_asset(), "B") == 0);
}

static void an_explained_trade_needs_no_solve_and_lists_its_orders(void) {
    sc_solver *solver;
    double now[2] = {50, 80}, after[2];
    sc_trade_result result = {.size = sizeof result};
    assert(sc_solver_create(DESK, &solver) == SC_OK);
    assert(sc_solver_explain_trade(solver, 0, DESK_PRICES, 2, 1000, now, after, NULL, NULL, &result) == SC_OK && fabs(after[1] - 50) < 1e-9);
    assert(strstr(result.csv, "B,sell,") && strstr(result.explanation, "value") && strstr(result.report_json, "\"freeHoldings\""));
    sc_text_free(result.report_json);
    sc_text_free(result.explanation);
    sc_text_free(result.csv);

    now[0] = NAN;
    assert(sc_solver_explain_trade(solver, 0, DESK_PRICES, 2, 1000, now, after, NULL, NULL, &result) == SC_ERROR_ARGUMENT);
}

static void a_report_of_the_size_that_0_2_had_is_filled_and_not_overrun(void) {
    struct problem problem = load("cir-2", "");
    sc_solver *solver = create(&problem);
    sc_trade_report report = {.size = offsetof(sc_trade_report, impact_cost), .impact_cost = 7};
    assert(report.size == 40 && solve(solver, &problem, holdings) == SC_OK);
    assert(trade(solver, &problem, &report) == SC_OK && report.hedge_share == 1 && report.impact_cost == 7);
}

int main(void) {
    TEST(forecasts_volumes_and_frozen_assets_change_with_no_solve_and_no_garbage);
    TEST(an_explained_trade_needs_no_solve_and_lists_its_orders);
    TEST(a_report_of_the_size_that_0_2_had_is_filled_and_not_overrun);
    TEST(with_no_costs_or_limits_a_trade_gives_the_optimal_holdings);
    TEST(a_trade_keeps_to_its_limits_pays_its_costs_and_is_not_repeated);
    TEST(a_refused_trade_says_why_and_writes_nothing);
    return 0;
}
