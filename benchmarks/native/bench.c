/*
 * Times builds of the C library side by side, taking turns so that a slow spell of the machine falls on all of them.
 *
 *     bench CALLS PROBLEM TIME WEALTH "PRICE PRICE ..." LIBRARY...
 *
 * CALLS is "cold" or "all". It prints a JSON list with an object for each library: the median and 99th percentile of each call, in seconds.
 */
#include <dlfcn.h>
#include <semiclassical.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { COLD, WARM, TICK, KINDS };
enum { MOVES = 64, TICKS_PER_SAMPLE = 32, MOST_SAMPLES = 1 << 18, MOST_ASSETS = 10000, MOST_LIBRARIES = 4, FIRST_LIBRARY = 6 };

static const char *const names[KINDS] = {"cold", "warm", "tick"};
static const double turn_seconds = 0.01, warm_up_seconds = 0.05, timed_seconds = 0.3;

typedef int (*call)(sc_solver *, double, const double *, size_t, double, double *);

typedef struct {
    sc_solver *solver;
    call solve, tick;
    void (*reset)(sc_solver *);
    size_t next_move;
    int count[KINDS];
    double samples[KINDS][MOST_SAMPLES];
} build;

static build builds[MOST_LIBRARIES];
static char problem[1 << 24];
static double moves[MOVES][MOST_ASSETS], holdings[MOST_ASSETS], state_time, wealth;
static size_t assets;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

static void fail(const char *what) {
    fprintf(stderr, "bench: %s\n", what);
    exit(2);
}

/* Each price is 5 bp above or below the given one, so that it moves by 10 bp or not at all between calls. */
static void draw_moves(char *prices) {
    for (char *word = strtok(prices, " "); word && assets < MOST_ASSETS; word = strtok(NULL, " "), assets++) {
        for (int move = 0; move < MOVES; move++) {
            int is_down = (assets == 0 ? move : rand()) % 2;
            moves[move][assets] = atof(word) * (is_down ? 0.9995 : 1.0005);
        }
    }
}

static void load(build *b, const char *path) {
    int (*create)(const char *, sc_solver **);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) fail(dlerror());
    *(void **)&create = dlsym(library, "sc_solver_create");
    *(void **)&b->solve = dlsym(library, "sc_solver_solve");
    *(void **)&b->tick = dlsym(library, "sc_solver_tick");
    *(void **)&b->reset = dlsym(library, "sc_solver_reset");
    if (!create || create(problem, &b->solver) != SC_OK) fail("the solver cannot be made");
}

/* Takes samples for one turn, and at least one. Returns the time that the turn took. */
static double take_turn(build *b, int kind) {
    int calls = kind == TICK ? TICKS_PER_SAMPLE : 1;
    double start = now(), ended = start;
    while (ended < start + turn_seconds) {
        double began = now();
        for (int i = 0; i < calls; i++) {
            if (kind == COLD) b->reset(b->solver);
            const double *prices = moves[b->next_move++ % MOVES];
            if ((kind == TICK ? b->tick : b->solve)(b->solver, state_time, prices, assets, wealth, holdings) != SC_OK) fail(names[kind]);
        }
        ended = now();
        if (b->count[kind] < MOST_SAMPLES) b->samples[kind][b->count[kind]++] = (ended - began) / calls;
    }
    return ended - start;
}

/* A build whose one call outlasts the whole allowance keeps that sample, and sits out the rest. */
static void time_call(int libraries, int kind) {
    double spent[MOST_LIBRARIES] = {0};
    for (int i = 0; i < libraries; i++) {
        while (spent[i] < warm_up_seconds) spent[i] += take_turn(&builds[i], kind);
        if (spent[i] < timed_seconds) builds[i].count[kind] = 0;
    }
    for (int busy = 1; busy;) {
        busy = 0;
        for (int i = 0; i < libraries; i++) {
            if (spent[i] < timed_seconds) {
                spent[i] += take_turn(&builds[i], kind);
                busy = 1;
            }
        }
    }
}

static void print(build *b, int kinds) {
    for (int kind = 0; kind < kinds; kind++) {
        double *sorted = b->samples[kind];
        int count = b->count[kind];
        qsort(sorted, count, sizeof *sorted, ascending);
        printf("%s\"%s\":{\"median\":%g,\"p99\":%g}", kind ? "," : "{", names[kind], sorted[count / 2], sorted[(int)(0.99 * count)]);
    }
    printf("}");
}

int main(int argc, char **argv) {
    int libraries = argc - FIRST_LIBRARY;
    if (libraries < 1 || libraries > MOST_LIBRARIES) fail("usage: bench CALLS PROBLEM TIME WEALTH \"PRICE ...\" LIBRARY...");
    int kinds = strcmp(argv[1], "cold") == 0 ? 1 : KINDS;
    FILE *file = fopen(argv[2], "r");
    if (!file || !fread(problem, 1, sizeof problem - 1, file)) fail("the problem cannot be read");
    fclose(file);
    state_time = atof(argv[3]);
    wealth = atof(argv[4]);
    draw_moves(argv[5]);

    for (int i = 0; i < libraries; i++) load(&builds[i], argv[FIRST_LIBRARY + i]);
    for (int kind = 0; kind < kinds; kind++) time_call(libraries, kind);
    for (int i = 0; i < libraries; i++) {
        printf(i ? "," : "[");
        print(&builds[i], kinds);
    }
    puts("]");
    return 0;
}
