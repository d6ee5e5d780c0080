/* Calls that meet on one handle. Run it with MALLOC_PERTURB_ set, so that a read of freed memory gives a wrong answer. */
#include <pthread.h>
#include <stdatomic.h>

#include "support.h"

static struct problem problem;
static sc_solver *solver;
static double holdings[MOST_ASSETS];
static atomic_int done, busy;

static void start(const char *name, const char *keys) {
    problem = load(name, keys);
    solver = create(&problem);
    assert(solve(solver, &problem, holdings) == SC_OK);
}

static pthread_t spawn(void *(*routine)(void *), void *argument) {
    pthread_t thread;
    assert(!pthread_create(&thread, NULL, routine, argument));
    return thread;
}

static int ran(int code) {
    assert(code == SC_OK || (code == SC_ERROR_BUSY && strstr(sc_last_error(), "another thread")));
    busy += code == SC_ERROR_BUSY;
    return code == SC_OK;
}

static void *make_exclusive_calls(void *unused) {
    double own[MOST_ASSETS];
    sc_summary summary;
    for (int successes = 0; successes < 200 || busy < 1000;) {
        own[0] = 7;
        int solved = ran(solve(solver, &problem, own));
        assert(solved ? is_right(&problem, own) : own[0] == 7);
        int read = sc_solver_result(solver, SC_HOLDINGS, own, problem.count);
        assert(read == SC_NO_SOLUTION || !ran(read) || is_right(&problem, own));
        assert(!ran(sc_solver_summary(solver, &summary)) || (summary.status == SC_OK) == isfinite(summary.s0));
        ran(sc_solver_swap(solver, problem.text));
        ran(sc_solver_try_reset(solver));
        sc_solver_reset(solver);
        successes += solved;
    }
    return unused;
}

static void a_second_thread_is_told_that_the_handle_is_busy(void) {
    start("standard-10", "");
    pthread_t other = spawn(make_exclusive_calls, NULL);
    make_exclusive_calls(NULL);
    pthread_join(other, NULL);
}

static void *keep_ticking(void *unused) {
    double own[MOST_ASSETS];
    while (!done) assert(tick(solver, &problem, own) == SC_OK && is_right(&problem, own));
    return unused;
}

static void *keep_trading(void *unused) {
    double own[MOST_ASSETS] = {0};
    while (!done) {
        int code = sc_solver_trade(solver, problem.time, problem.prices, problem.count, problem.wealth, own, own);
        assert(code == SC_OK && is_right(&problem, own));
    }
    return unused;
}

/* One feed lives through every swap, while others come and go. */
static void *keep_feeding(void *unused) {
    double own[MOST_ASSETS] = {0};
    sc_feed *lasting = create_feed(solver);
    for (size_t asset = 0; !done; asset = (asset + 1) % problem.count) {
        assert(update(lasting, &problem, asset, own) == SC_OK && is_right(&problem, own));
        int code = sc_feed_trade(lasting, problem.time, asset, problem.prices[asset], problem.wealth, own, own, 1, NULL);
        assert(code == SC_OK && is_right(&problem, own));
        if (asset > 0) continue;

        sc_feed *brief = create_feed(solver);
        assert(update(brief, &problem, asset, own) == SC_OK && is_right(&problem, own));
        sc_feed_destroy(brief);
    }
    sc_feed_destroy(lasting);
    return unused;
}

static void *keep_batching(void *unused) {
    struct batch batch = repeat(&problem, 40);
    while (!done) assert(run_batch(solver, &batch) == SC_OK);
    return unused;
}

/* The limit never binds, but brings its scratch into play. */
static void a_swap_frees_nothing_that_a_tick_trade_feed_or_batch_is_reading(void) {
    start("standard-10", "\"limits\": {\"grossLeverage\": 1e6},");
    pthread_t threads[] = {
        spawn(keep_ticking, NULL), spawn(keep_ticking, NULL), spawn(keep_trading, NULL), spawn(keep_feeding, NULL), spawn(keep_batching, NULL),
    };
    sc_separable_parameters unchanged = {.size = sizeof unchanged};
    for (int i = 0; i < 500; i++) {
        assert(sc_solver_swap(solver, problem.text) == SC_OK);
        assert(sc_solver_swap_separable(solver, &unchanged, problem.time, problem.prices, problem.count, problem.wealth, holdings) == SC_OK);
    }
    done = 1;
    for (size_t i = 0; i < sizeof threads / sizeof *threads; i++) pthread_join(threads[i], NULL);
}

/* Each call may finish before it is stopped, so it is made until it is not. Ticks keep the last good solution meanwhile. */
static void expect_every_call_to_stop(int reason) {
    struct problem far = problem;
    struct batch batch = repeat(&problem, 500);
    int code;
    assert(run_batch(solver, &batch) == reason && batch.codes[499] == reason && batch.holdings[499 * problem.count] == 0);
    while ((code = sc_solver_swap(solver, problem.text)) == SC_OK) continue;
    assert(code == reason && tick(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
    sc_audit_options endless = {.size = sizeof endless, .paths = 1000000000};
    assert(sc_solver_audit(solver, problem.time, problem.prices, problem.count, problem.wealth, &endless, holdings, NULL, NULL, NULL) == reason);
    do {
        far.time = far.time == 0.1 ? 0.2 : 0.1;
        holdings[0] = 7;
    } while ((code = solve(solver, &far, holdings)) == SC_OK);
    assert(code == reason && holdings[0] == 7 && strstr(sc_last_error(), reason == SC_CANCELLED ? "cancelled" : "timeout"));
}

static void *keep_cancelling(void *unused) {
    for (; !done; usleep(1000)) sc_solver_cancel(solver);
    return unused;
}

static void cancel_stops_only_the_calls_that_are_running(void) {
    start("standard-200", "");
    pthread_t canceller = spawn(keep_cancelling, NULL);
    expect_every_call_to_stop(SC_CANCELLED);
    done = 1;
    pthread_join(canceller, NULL);
    sc_solver_cancel(solver);
    sc_solver_cancel(NULL);
    assert(solve(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
}

static pthread_t main_thread;

static void *keep_cancelling_the_main_thread(void *unused) {
    for (; !done; usleep(100)) sc_solver_cancel_thread(solver, (uintptr_t)main_thread);
    return unused;
}

/* The batches on the other thread assert that each of them succeeds. */
static void cancelling_one_thread_lets_the_calls_of_others_go_on(void) {
    start("standard-200", "");
    main_thread = pthread_self();
    pthread_t threads[] = {spawn(keep_batching, NULL), spawn(keep_cancelling_the_main_thread, NULL)};
    expect_every_call_to_stop(SC_CANCELLED);
    done = 1;
    for (size_t i = 0; i < sizeof threads / sizeof *threads; i++) pthread_join(threads[i], NULL);
    sc_solver_cancel_thread(NULL, (uintptr_t)main_thread);
}

static void a_timeout_stops_only_the_calls_that_outlast_it(void) {
    start("standard-200", "");
    assert(sc_solver_set_timeout(solver, -1) == SC_ERROR_ARGUMENT && sc_solver_set_timeout(solver, NAN) == SC_ERROR_ARGUMENT);
    const double ample[] = {0, 1000, INFINITY};
    for (int i = 0; i < 3; i++) {
        assert(sc_solver_set_timeout(solver, 1e-3) == SC_OK);
        expect_every_call_to_stop(SC_TIMED_OUT);
        assert(sc_solver_set_timeout(solver, ample[i]) == SC_OK);
        assert(solve(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
    }
}

static void an_audit_can_be_stopped_among_its_paths(void) {
    start("cir-2", "");
    sc_audit_options endless = {.size = sizeof endless, .paths = 1000000000};
    assert(sc_solver_set_timeout(solver, 0.2) == SC_OK);
    int code = sc_solver_audit(solver, problem.time, problem.prices, problem.count, problem.wealth, &endless, holdings, NULL, NULL, NULL);
    assert(failed_with(code, SC_TIMED_OUT, "timeout") && is_right(&problem, holdings));
}

int main(void) {
    TEST(a_second_thread_is_told_that_the_handle_is_busy);
    TEST(a_swap_frees_nothing_that_a_tick_trade_feed_or_batch_is_reading);
    TEST(cancel_stops_only_the_calls_that_are_running);
    TEST(cancelling_one_thread_lets_the_calls_of_others_go_on);
    TEST(a_timeout_stops_only_the_calls_that_outlast_it);
    TEST(an_audit_can_be_stopped_among_its_paths);
    return 0;
}
