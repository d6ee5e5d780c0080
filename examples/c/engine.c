/* An engine on simulated quotes, which refits each day. docs/engine.md explains it.
 * Usage: engine "$(cat examples/engine.json)" [DAYS]
 *
 * The market data thread trades on every quote, and never waits for a solve, which runs on another thread. A quote that is too far
 * from the last solve leaves a decision owed. That is made at the latest prices as soon as the next solve ends. */
#include <poll.h>
#include <pthread.h>
#include <semiclassical.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "market.h"

enum { READ_END, WRITE_END };

struct state {
    double time, prices[ASSETS], wealth;
    bool needs_refit;
};

/* The threads share the solver, and two pipes: states go to the solving thread, and codes come back.
 * At most one solve is under way, so a write never has to wait. */
static sc_solver *solver;
static int requests[2], results[2];

/* The market data thread's own. */
static struct state now = {.wealth = 1e6};
static double held[ASSETS];
static bool is_solving, owes_decision;
static int failures;

static void require(bool holds, const char *reason) {
    if (holds) return;
    fprintf(stderr, "%s\n", reason);
    exit(1);
}

static void check(int code) { require(code == SC_OK, sc_last_error()); }

static int refresh(const struct state *state) {
    double holdings[ASSETS];
    return sc_solver_solve(solver, state->time, state->prices, ASSETS, state->wealth, holdings);
}

/* A real engine would fit here, as sc_fit does. This moves each level a little toward its price. */
static int refit(const struct state *state, double *levels) {
    double holdings[ASSETS];
    for (size_t asset = 0; asset < ASSETS; asset++) levels[asset] += DAY * (state->prices[asset] - levels[asset]);
    sc_separable_parameters parameters = {.size = sizeof parameters, .level = levels};
    return sc_solver_swap_separable(solver, &parameters, state->time, state->prices, ASSETS, state->wealth, holdings);
}

static void *solve_on_request(void *unused) {
    double levels[ASSETS] = {30, 80};
    struct state state;
    while (read(requests[READ_END], &state, sizeof state) == sizeof state) {
        int code = state.needs_refit ? refit(&state, levels) : refresh(&state);
        if (code != SC_OK) fprintf(stderr, "%s\n", sc_last_error());
        require(write(results[WRITE_END], &code, sizeof code) == sizeof code, "cannot send a result");
    }
    return unused;
}

static void start_solve(void) {
    if (is_solving) return;
    is_solving = true;
    require(write(requests[WRITE_END], &now, sizeof now) == sizeof now, "cannot ask for a solve");
    now.needs_refit = false;
}

static void act(int code, const double *target, const sc_trade_report *report) {
    if (code == SC_OK) {
        /* A real engine sends target - held here. These orders fill at once. */
        for (size_t asset = 0; asset < ASSETS; asset++) held[asset] = target[asset];
        now.wealth -= report->cost;
        owes_decision = false;
    } else if (code == SC_TOO_FAR) {
        owes_decision = true;
        start_solve();
    } else {
        fprintf(stderr, "%s\n", sc_last_error());
        failures++;
    }
}

static void on_quote(sc_feed *feed, struct quote quote) {
    now.needs_refit |= (long)(quote.time / DAY) > (long)(now.time / DAY);
    now.wealth += held[quote.asset] * (quote.price - now.prices[quote.asset]);
    now.prices[quote.asset] = quote.price;
    now.time = quote.time;

    double target[ASSETS];
    sc_trade_report report = {.size = sizeof report};
    act(sc_feed_trade(feed, now.time, quote.asset, quote.price, now.wealth, held, target, 1, &report), target, &report);
    if (now.needs_refit) start_solve();
}

/* After a failure the last good solution stays in use, and the next quote that is refused tries again. */
static void on_solved(void) {
    int code;
    require(read(results[READ_END], &code, sizeof code) == sizeof code, "cannot read a result");
    is_solving = false;
    failures += code != SC_OK;
    if (code != SC_OK || !owes_decision) return;

    double target[ASSETS];
    sc_trade_report report = {.size = sizeof report};
    act(sc_solver_trade_with_report(solver, now.time, now.prices, ASSETS, now.wealth, held, target, 1, &report), target, &report);
}

/* Takes quotes and the ends of solves, whichever come first. */
static void trade_until_the_close(struct market *market) {
    sc_feed *feed;
    check(sc_feed_create(solver, &feed));
    while (market->socket >= 0 || is_solving) {
        struct pollfd events[] = {{.fd = results[READ_END], .events = POLLIN}, {.fd = market->socket, .events = POLLIN}};
        poll(events, 2, -1);
        if (events[0].revents) on_solved();
        if (events[1].revents) on_quote(feed, read_quote(market));
    }
    sc_feed_destroy(feed);
}

int main(int argc, char **argv) {
    int days = argc == 3 ? atoi(argv[2]) : 5;
    require((argc == 2 || argc == 3) && days > 0, "give the text of a two-asset problem, and then the days to run if not 5");
    for (size_t asset = 0; asset < ASSETS; asset++) now.prices[asset] = OPENING_PRICES[asset];
    check(sc_solver_create(argv[1], &solver));
    check(refresh(&now));

    pthread_t solving_thread;
    require(pipe(requests) == 0 && pipe(results) == 0, "cannot make the pipes");
    require(pthread_create(&solving_thread, NULL, solve_on_request, NULL) == 0, "cannot start a thread");
    struct market market = open_market(days);
    require(market.socket >= 0, "cannot open the market");
    trade_until_the_close(&market);
    close(requests[WRITE_END]);
    pthread_join(solving_thread, NULL);

    const char *ending = owes_decision ? "a decision is still owed" : "no decision is owed";
    printf("version %s on %s\n", sc_version(), sc_instruction_set());
    printf("%ld quotes in %d days: %d failures, and %s\n", market.quotes_sent, days, failures, ending);
    sc_solver_destroy(solver);
    return failures > 0;
}
