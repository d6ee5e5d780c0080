/* Stands in for an exchange. Each day has a run of quotes a second apart, and prices revert to where they started. */
#ifndef MARKET_H
#define MARKET_H

#include <stdint.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { ASSETS = 2, QUOTES_PER_DAY = 50, NANOSECONDS_BETWEEN_QUOTES = 50000 };

/* Times are in years. */
#define DAY (1.0 / 252)
#define SECOND (DAY / (6.5 * 3600))

static const double OPENING_PRICES[ASSETS] = {28.5, 82};

/* A price's relative step in the night and in two seconds, and the share of its distance from the start that a night undoes. */
static const double NIGHTS_STEP = 0.0126, QUOTES_STEP = 0.00012, NIGHTS_REVERSION = 0.008;

struct quote {
    double time, price;
    size_t asset;
};

struct market {
    int socket; /* a timer, which is readable when a quote is due; -1 once the market has closed */
    long quotes_sent, quotes_in_all;
    double returns[ASSETS];
};

static struct market open_market(int days) {
    struct market market = {.socket = timerfd_create(CLOCK_MONOTONIC, 0), .quotes_in_all = (long)days * QUOTES_PER_DAY};
    struct timespec interval = {.tv_nsec = NANOSECONDS_BETWEEN_QUOTES};
    timerfd_settime(market.socket, 0, &(struct itimerspec){.it_interval = interval, .it_value = interval}, NULL);
    return market;
}

static struct quote read_quote(struct market *market) {
    uint64_t expirations;
    if (read(market->socket, &expirations, sizeof expirations) < 0) abort();

    long day = market->quotes_sent / QUOTES_PER_DAY, second = market->quotes_sent % QUOTES_PER_DAY;
    size_t asset = market->quotes_sent % ASSETS;
    double shock = rand() % 2 ? 1 : -1, *sum = &market->returns[asset];
    *sum += second < ASSETS ? NIGHTS_STEP * shock - NIGHTS_REVERSION * *sum : QUOTES_STEP * shock;

    if (++market->quotes_sent == market->quotes_in_all) {
        close(market->socket);
        market->socket = -1;
    }
    return (struct quote){.time = day * DAY + (second + 1) * SECOND, .price = OPENING_PRICES[asset] * (1 + *sum), .asset = asset};
}

#endif
