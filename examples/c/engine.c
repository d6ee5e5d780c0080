/* A small engine. One thread takes quotes through a feed and trades on them, while another keeps the solution fresh.
 * Usage: engine "$(cat examples/pair.json)" */
#include <pthread.h>
#include <semiclassical.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ASSETS = 2, QUOTES = 2000 };

static const double NOW = 0, WEALTH = 1e6, OPENING_PRICES[ASSETS] = {28.5, 82};
static const struct timespec PAUSE = {.tv_nsec = 100000};

static sc_solver *solver;
static _Atomic double latest_prices[ASSETS];
static atomic_bool is_closed;

static void check(int code) {
    if (code == SC_OK) return;
    fprintf(stderr, "error %d: %s\n", code, sc_last_error());
    exit(1);
}

static void solve_at_latest_prices(void) {
    double prices[ASSETS], holdings[ASSETS];
    for (size_t asset = 0; asset < ASSETS; asset++) prices[asset] = latest_prices[asset];
    check(sc_solver_solve(solver, NOW, prices, ASSETS, WEALTH, holdings));
}

static void *keep_refreshing(void *unused) {
    while (!is_closed) {
        solve_at_latest_prices();
        nanosleep(&PAUSE, NULL);
    }
    return unused;
}

/* Moves what is held to what should be. A quote that is too far from the last solve waits here for the next one. */
static void trade_on_quote(sc_feed *feed, size_t asset, double price, double *held, sc_trade_report *report) {
    int code;
    latest_prices[asset] = price;
    while ((code = sc_feed_trade(feed, NOW, asset, price, WEALTH, held, held, 1, report)) == SC_TOO_FAR) {
        nanosleep(&PAUSE, NULL);
    }
    check(code);
}

/* In this made-up market the first price rises by 2%, and the second falls by as much. */
static void trade_until_the_close(double *held, sc_trade_report *report) {
    sc_feed *feed;
    check(sc_feed_create(solver, &feed));
    for (int quote = 1; quote <= QUOTES; quote++) {
        size_t asset = quote % ASSETS;
        double move = (asset == 0 ? 0.02 : -0.02) * quote / QUOTES;
        trade_on_quote(feed, asset, OPENING_PRICES[asset] * (1 + move), held, report);
    }
    sc_feed_destroy(feed);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("give the text of a two-asset problem\n", stderr);
        return 1;
    }

    check(sc_solver_create(argv[1], &solver));
    for (size_t asset = 0; asset < ASSETS; asset++) latest_prices[asset] = OPENING_PRICES[asset];
    solve_at_latest_prices();

    pthread_t refresher;
    double held[ASSETS] = {0};
    sc_trade_report report = {.size = sizeof report};
    if (pthread_create(&refresher, NULL, keep_refreshing, NULL) != 0) return 1;
    trade_until_the_close(held, &report);
    is_closed = 1;
    pthread_join(refresher, NULL);

    printf("version %s on %s\n", sc_version(), sc_instruction_set());
    for (size_t asset = 0; asset < ASSETS; asset++) printf("%s %.0f\n", sc_solver_asset_name(solver, asset), held[asset]);
    printf("volatility of wealth %.0f%%\n", 100 * report.volatility);
    sc_solver_destroy(solver);
    return 0;
}
