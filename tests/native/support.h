/* What the C tests share. They run from the repository's root. */
#ifndef SUPPORT_H
#define SUPPORT_H

#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <semiclassical.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ASSETS = 200, MOST_TEXT = 1 << 20 };

/* A case of tests/cases, with the holdings that the reference solver found for it. */
struct problem {
    char *text;
    size_t count;
    double time, wealth, prices[MOST_ASSETS], expected[MOST_ASSETS];
};

static inline char *read_case(const char *name, const char *ending) {
    char path[256], *text = calloc(MOST_TEXT, 1);
    snprintf(path, sizeof path, "tests/cases/%s%s", name, ending);
    FILE *file = fopen(path, "r");
    assert(file && fread(text, 1, MOST_TEXT - 1, file) > 0);
    fclose(file);
    return text;
}

static inline size_t read_list(const char *text, const char *key, double *values) {
    size_t count = 0;
    for (char *at = strchr(strstr(text, key), '['); *at != ']'; at += strspn(at, " \n")) values[count++] = strtod(at + 1, &at);
    return count;
}

/* `keys` are put first in the problem, and end in a comma unless empty. */
static inline struct problem load(const char *name, const char *keys) {
    struct problem problem;
    char *text = read_case(name, ".json"), *expected = read_case(name, ".expected.json");
    assert(asprintf(&problem.text, "{%s%s", keys, strchr(text, '{') + 1) > 0);
    problem.count = read_list(text, "\"prices\"", problem.prices);
    problem.time = atof(strchr(strstr(text, "\"time\""), ':') + 1);
    problem.wealth = atof(strchr(strstr(text, "\"wealth\""), ':') + 1);
    read_list(expected, "\"holdings\"", problem.expected);
    free(text);
    free(expected);
    return problem;
}

static inline sc_solver *create(const struct problem *problem) {
    sc_solver *solver;
    assert(sc_solver_create(problem->text, &solver) == SC_OK);
    return solver;
}

static inline int solve(sc_solver *solver, const struct problem *problem, double *holdings) {
    return sc_solver_solve(solver, problem->time, problem->prices, problem->count, problem->wealth, holdings);
}

static inline int tick(sc_solver *solver, const struct problem *problem, double *holdings) {
    return sc_solver_tick(solver, problem->time, problem->prices, problem->count, problem->wealth, holdings);
}

/* Relative to the largest of the expected holdings. */
static inline int is_within(double tolerance, size_t count, const double *expected, const double *holdings) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) largest = fmax(largest, fabs(expected[i]));
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(holdings[i] - expected[i]) <= tolerance * largest)) return 0;
    }
    return 1;
}

/* Within the default tolerance. */
static inline int is_right(const struct problem *problem, const double *holdings) {
    return is_within(1e-6, problem->count, problem->expected, holdings);
}

/* Whether a call ended with a code, and a message that holds some words. */
static inline int failed_with(int code, int expected, const char *words) {
    if (code == expected && strstr(sc_last_error(), words)) return 1;
    fprintf(stderr, "the call returned %d: %s\n", code, sc_last_error());
    return 0;
}

static inline sc_feed *create_feed(sc_solver *solver) {
    sc_feed *feed;
    assert(sc_feed_create(solver, &feed) == SC_OK);
    return feed;
}

/* Gives a feed one of the problem's prices. */
static inline int update(sc_feed *feed, const struct problem *problem, size_t asset, double *holdings) {
    return sc_feed_update(feed, problem->time, asset, problem->prices[asset], problem->wealth, holdings);
}

/* Copies of a problem's state, laid out for sc_solver_batch. */
struct batch {
    const struct problem *problem;
    size_t states;
    double *times, *prices, *wealths, *holdings;
    int *codes;
};

static inline struct batch repeat(const struct problem *problem, size_t states) {
    size_t row = problem->count * sizeof(double);
    struct batch batch = {.problem = problem, .states = states};
    batch.times = calloc(states, sizeof(double));
    batch.wealths = calloc(states, sizeof(double));
    batch.prices = calloc(states, row);
    batch.holdings = calloc(states, row);
    batch.codes = calloc(states, sizeof(int));
    for (size_t i = 0; i < states; i++) {
        memcpy(batch.prices + i * problem->count, problem->prices, row);
        batch.times[i] = problem->time;
        batch.wealths[i] = problem->wealth;
    }
    return batch;
}

/* Also checks that every state marked SC_OK is right. */
static inline int run_batch(sc_solver *solver, const struct batch *batch) {
    size_t count = batch->problem->count;
    int code = sc_solver_batch(solver, batch->states, batch->times, batch->prices, count, batch->wealths, batch->holdings, batch->codes);
    for (size_t i = 0; i < batch->states && code >= 0; i++) {
        assert(batch->codes[i] != SC_OK || is_right(batch->problem, batch->holdings + i * count));
    }
    return code;
}

/* A figure of /proc/self/status, such as "VmRSS", in MiB. */
static inline long mebibytes(const char *key) {
    char text[4096] = "";
    FILE *file = fopen("/proc/self/status", "r");
    assert(fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    return atol(strchr(strstr(text, key), ':') + 1) >> 10;
}

/* Runs a function in a child process, which must succeed within a minute. */
static inline void in_child(void (*body)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        body();
        _exit(0);
    }
    assert(waitpid(child, &status, 0) == child && status == 0);
}

/* Each test gets a process in which the library has not yet started. */
#define TEST(name) (puts(#name), fflush(stdout), in_child(name))

#endif
