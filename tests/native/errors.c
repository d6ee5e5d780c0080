/* An error says which argument is wrong, and costs no garbage. */
#include "support.h"

#define REFUSED(call, words) assert(failed_with(call, SC_ERROR_ARGUMENT, words))

static sc_solver *solver;
static sc_feed *feed;
static double prices[2] = {145.19, 130.55}, holdings[4];

static void start(const char *keys) {
    struct problem problem = load("cir-2", keys);
    solver = create(&problem);
    feed = create_feed(solver);
    assert(solve(solver, &problem, holdings) == SC_OK);
    holdings[0] = 7;
}

/* The first round may still set things up. */
static void expect_no_garbage(void (*calls)(void)) {
    calls();
    sc_collect();
    calls();
    assert(sc_collect() == 0 && holdings[0] == 7);
}

static void pass_null_pointers(void) {
    double one[1] = {1};
    int codes[1];
    REFUSED(sc_solver_create(NULL, &solver), "problem_json is NULL");
    REFUSED(sc_solver_create("{}", NULL), "solver is NULL");
    REFUSED(sc_solver_solve(NULL, 0, prices, 2, 1e6, holdings), "solver is NULL");
    REFUSED(sc_solver_solve(solver, 0, NULL, 2, 1e6, holdings), "prices is NULL");
    REFUSED(sc_solver_tick(solver, 0, prices, 2, 1e6, NULL), "holdings is NULL");
    REFUSED(sc_solver_trade(solver, 0, prices, 2, 1e6, NULL, holdings), "held is NULL");
    REFUSED(sc_solver_swap(solver, NULL), "problem_json is NULL");
    REFUSED(sc_solver_swap_linear(solver, NULL, 0, prices, 2, 1e6, holdings), "parameters is NULL");
    REFUSED(sc_solver_batch(solver, 1, NULL, prices, 2, one, holdings, codes), "times is NULL");
    REFUSED(sc_solver_batch(solver, 1, one, prices, 2, NULL, holdings, codes), "wealths is NULL");
    REFUSED(sc_solver_batch(solver, 1, one, prices, 2, one, holdings, NULL), "codes is NULL");
    REFUSED(sc_solver_summary(solver, NULL), "summary is NULL");
    REFUSED(sc_solver_result(solver, SC_WEIGHTS, NULL, 2), "values is NULL");
    REFUSED(sc_solver_accuracy(solver, NULL), "report is NULL");
    REFUSED(sc_solver_lost_to_limits(solver, NULL), "share is NULL");
    REFUSED(sc_feed_create(NULL, &feed), "solver is NULL");
    REFUSED(sc_feed_create(solver, NULL), "feed is NULL");
    REFUSED(sc_feed_update(NULL, 0, 0, 145, 1e6, holdings), "feed is NULL");
    REFUSED(sc_feed_update(feed, 0, 0, 145, 1e6, NULL), "holdings is NULL");
    REFUSED(sc_feed_trade(feed, 0, 0, 145, 1e6, NULL, holdings, 1, NULL), "held is NULL");
}

static void pass_wrong_counts(void) {
    int codes[1];
    REFUSED(sc_solver_tick(solver, 0, prices, 3, 1e6, holdings), "count is 3, but the model's asset count is 2");
    REFUSED(sc_solver_solve(solver, 0, prices, (1ul << 32) + 2, 1e6, holdings), "count is 4294967298");
    REFUSED(sc_solver_result(solver, SC_HESS_S0, holdings, 2), "count is 2, but that result's length is 4");
    REFUSED(sc_solver_result(solver, 7, holdings, 4), "which is 7");
    REFUSED(sc_solver_batch(solver, SIZE_MAX, prices, prices, 2, prices, holdings, codes), "states is 18446744073709551615");
    REFUSED(sc_feed_update(feed, 0, 2, 145, 1e6, holdings), "asset is 2, but must be less than the model's asset count, 2");
    REFUSED(sc_feed_update(feed, 0, 1ul << 32, 145, 1e6, holdings), "asset is 4294967296");
}

/* The message gives the library's size of the struct, which must be the header's. */
#define UNSIZED(type, call)                                                                                \
    do {                                                                                                   \
        type unsized = {0};                                                                                \
        char words[100];                                                                                   \
        sprintf(words, "->size is 0, but must be set to sizeof(" #type "), which is %zu", sizeof unsized); \
        REFUSED(call, words);                                                                              \
    } while (0)

static void pass_unsized_structs(void) {
    UNSIZED(sc_trade_report, sc_feed_trade(feed, 0, 0, 145, 1e6, holdings, holdings, 1, &unsized));
    UNSIZED(sc_accuracy_report, sc_solver_accuracy(solver, &unsized));
    UNSIZED(sc_audit_options, sc_solver_audit(solver, 0, prices, 2, 1e6, &unsized, holdings, NULL, NULL, NULL));
    UNSIZED(sc_audit_report, sc_solver_audit(solver, 0, prices, 2, 1e6, NULL, holdings, NULL, NULL, &unsized));
    UNSIZED(sc_separable_parameters, sc_solver_swap_separable(solver, &unsized, 0, prices, 2, 1e6, holdings));
    UNSIZED(sc_linear_parameters, sc_solver_swap_linear(solver, &unsized, 0, prices, 2, 1e6, holdings));
}

static void pass_unusable_states(void) {
    double negative[2] = {145.19, -1}, unknown[2] = {NAN, 130.55};
    REFUSED(sc_solver_tick(solver, 0, negative, 2, 1e6, holdings), "must be positive in this model (asset 'A002')");
    REFUSED(sc_solver_tick(solver, 0, unknown, 2, 1e6, holdings), "must be a finite number (asset 'A001')");
    REFUSED(sc_solver_tick(solver, 2, prices, 2, 1e6, holdings), "time is past the horizon");
    REFUSED(sc_solver_tick(solver, 0, prices, 2, -1, holdings), "wealth");
    REFUSED(sc_solver_trade(solver, 0, negative, 2, 1e6, holdings, holdings), "must be positive in this model (asset 'A002')");
    REFUSED(sc_solver_trade(solver, 0, prices, 2, 1e6, unknown, holdings), "held: the holding must be a finite number (asset 'A001')");
    assert(strcmp(sc_last_error_field(), "held") == 0 && strcmp(sc_last_error_asset(), "A001") == 0);
    REFUSED(sc_solver_solve(solver, 2, prices, 2, 1e6, holdings), "time is past the horizon");
    assert(strcmp(sc_last_error_field(), "time") == 0 && strcmp(sc_last_error_asset(), "") == 0);
    REFUSED(sc_feed_update(feed, 0, 1, -1, 1e6, holdings), "must be positive in this model (asset 'A002')");
    REFUSED(sc_feed_update(feed, NAN, 1, prices[1], 1e6, holdings), "time must be a finite number");
    REFUSED(sc_feed_update(feed, 0, 1, prices[1], INFINITY, holdings), "wealth must be a finite number");
    REFUSED(sc_feed_trade(feed, 0, 0, NAN, 1e6, holdings, holdings, 1, NULL), "must be a finite number (asset 'A001')");
    REFUSED(sc_feed_trade(feed, 0, 0, prices[0], 1e6, holdings, holdings, 0, NULL), "risk_scale must be a positive, finite number");
}

static void a_wrong_argument_is_named_with_no_garbage(void) {
    start("");
    expect_no_garbage(pass_null_pointers);
    expect_no_garbage(pass_wrong_counts);
    expect_no_garbage(pass_unsized_structs);
    expect_no_garbage(pass_unusable_states);
}

static void a_share_that_was_meant_as_a_percentage_gets_a_warning(void) {
    start("\"costs\": {\"proportional\": 5},");
    assert(strstr(sc_solver_problem_warning(solver, 0), "costs.proportional is 500%"));
    assert(sc_solver_problem_warning(solver, 1) == NULL && sc_solver_problem_warning(NULL, 0) == NULL);
}

static void a_tick_outside_a_general_model_says_so(void) {
    struct problem problem = load("heston", "");
    solver = create(&problem);
    assert(solve(solver, &problem, holdings) == SC_OK);
    problem.prices[1] = -0.01;
    REFUSED(tick(solver, &problem, holdings), "outside the model's domain");
}

static void a_message_too_long_for_its_buffer_is_cut(void) {
    char name[2000] = "", *text;
    memset(name, 'x', sizeof name - 1);
    assert(asprintf(&text,
                    "{\"model\": {\"type\": \"separable\", \"assets\": [{\"name\": \"%s\", \"process\": \"lognormal\", \"drift\": 0.1,"
                    "\"volatility\": 0.2}]}, \"utility\": {\"type\": \"log\"}, \"horizon\": 1, \"state\": {\"prices\": [1], \"wealth\": 1}}",
                    name) > 0);
    assert(sc_solver_create(text, &solver) == SC_OK);
    REFUSED(sc_feed_update(create_feed(solver), 0, 0, -1, 1, holdings), "(asset 'xxx");
    assert(strlen(sc_last_error()) == 1023);
}

static void text_is_read_as_utf8_with_or_without_a_byte_order_mark(void) {
    struct problem problem = load("cir-2", "");
    char *marked;
    memcpy(strstr(problem.text, "A001"), "\xc3\xa9", 2);
    assert(asprintf(&marked, "\xef\xbb\xbf%s", problem.text) > 0 && sc_solver_create(marked, &solver) == SC_OK);
    assert(!strcmp(sc_solver_asset_name(solver, 0), "\u00e901"));
    *strstr(problem.text, "A002") = '\xe9';
    assert(!strcmp(sc_solver_asset_name(create(&problem), 1), "\ufffd002"));
    assert(failed_with(sc_solver_create("{\n\"rate\": NaN}", &solver), SC_ERROR_PROBLEM, "line 2 (\"rate\": NaN})"));
    assert(failed_with(sc_solver_create("", &solver), SC_ERROR_PROBLEM, "not valid JSON"));
}

int main(void) {
    TEST(a_wrong_argument_is_named_with_no_garbage);
    TEST(a_tick_outside_a_general_model_says_so);
    TEST(a_share_that_was_meant_as_a_percentage_gets_a_warning);
    TEST(a_message_too_long_for_its_buffer_is_cut);
    TEST(text_is_read_as_utf8_with_or_without_a_byte_order_mark);
    return 0;
}
