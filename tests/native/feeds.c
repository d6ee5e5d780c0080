/* Prices given one at a time. Run it with MALLOC_PERTURB_ set, so that a read of freed memory gives a wrong answer. */
#include "support.h"

static double fed[MOST_ASSETS], whole[MOST_ASSETS];

static void move_price(struct problem *problem, size_t asset, int round) { problem->prices[asset] *= round % 2 ? 1.0001 : 0.99991; }

static void a_feed_gives_what_a_tick_would_for_every_type_of_model(void) {
    const char *names[] = {"mixed-6", "standard-200", "linear-signals-5", "formulas-3", "heston"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        struct problem problem = load(names[i], "");
        sc_solver *solver = create(&problem);
        assert(solve(solver, &problem, whole) == SC_OK);
        sc_feed *feed = create_feed(solver);
        assert(update(feed, &problem, 0, fed) == SC_OK && is_right(&problem, fed));
        for (int round = 0; round < 20; round++) {
            size_t asset = round * 7 % problem.count;
            move_price(&problem, asset, round / 3);
            assert(update(feed, &problem, asset, fed) == SC_OK && tick(solver, &problem, whole) == SC_OK);
            assert(is_within(1e-11, problem.count, whole, fed));
        }
        assert(!is_right(&problem, fed));
    }
}

static void a_feed_trades_as_its_solver_would_and_makes_no_garbage(void) {
    struct problem problem = load("standard-10", "\"limits\": {\"grossLeverage\": 2}, \"costs\": {\"proportional\": 0.002},");
    sc_solver *solver = create(&problem);
    sc_feed *feed = create_feed(solver);
    sc_trade_report report = {.size = sizeof report}, expected = report;
    double held[MOST_ASSETS] = {100, -200};
    assert(solve(solver, &problem, whole) == SC_OK && update(feed, &problem, 0, fed) == SC_OK);

    sc_collect();
    move_price(&problem, 3, 0);
    assert(sc_feed_trade(feed, problem.time, 3, problem.prices[3], problem.wealth, held, fed, 1.5, &report) == SC_OK);
    assert(sc_solver_trade_with_report(solver, problem.time, problem.prices, 10, problem.wealth, held, whole, 1.5, &expected) == SC_OK);
    assert(is_within(1e-9, 10, whole, fed) && is_within(1e-9, 1, &expected.cost, &report.cost) && report.cost > 0);
    assert(report.binding == SC_BINDS_GROSS_LEVERAGE);
    assert(update(feed, &problem, 1, fed) == SC_OK && sc_collect() == 0);
}

static void a_feed_keeps_a_price_that_was_too_far_and_follows_the_next_solve(void) {
    struct problem problem = load("cir-2", ""), far = problem;
    sc_solver *solver = create(&problem);
    sc_feed *feed = create_feed(solver);
    far.prices[0] *= 1.5;
    assert(update(feed, &problem, 0, fed) == SC_NO_SOLUTION);
    assert(solve(solver, &far, whole) == SC_OK);
    assert(update(feed, &far, 1, fed) == SC_TOO_FAR && fed[0] == 0);
    assert(solve(solver, &problem, whole) == SC_OK);
    assert(update(feed, &problem, 1, fed) == SC_OK && is_right(&problem, fed));
}

static void a_feed_that_outlives_its_solver_gets_an_error(void) {
    struct problem problem = load("standard-10", "");
    sc_solver *solver = create(&problem);
    sc_feed *feed = create_feed(solver);
    assert(solve(solver, &problem, whole) == SC_OK && update(feed, &problem, 0, fed) == SC_OK);
    sc_solver_destroy(solver);
    sc_collect();
    assert(failed_with(update(feed, &problem, 0, fed), SC_ERROR_ARGUMENT, "destroyed"));
    assert(failed_with(sc_feed_trade(feed, 0, 0, 100, 1e6, whole, fed, 1, NULL), SC_ERROR_ARGUMENT, "destroyed"));
    assert(is_right(&problem, fed));
    sc_feed_destroy(feed);
    sc_feed_destroy(NULL);
}

int main(void) {
    TEST(a_feed_gives_what_a_tick_would_for_every_type_of_model);
    TEST(a_feed_trades_as_its_solver_would_and_makes_no_garbage);
    TEST(a_feed_keeps_a_price_that_was_too_far_and_follows_the_next_solve);
    TEST(a_feed_that_outlives_its_solver_gets_an_error);
    return 0;
}
