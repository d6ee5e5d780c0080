/* Times the C library as `semiclassical bench --json` times the managed one: bench PROBLEM TIME WEALTH PRICE... */
#include <semiclassical.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { COLD, WARM, TICK, FEED = 64, TICKS_PER_SAMPLE = 32, MOST_SAMPLES = 1 << 20 };

static double samples[MOST_SAMPLES];
static char text[1 << 24];

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

static int ascending(const void *a, const void *b) { return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b); }

int main(int argc, char **argv) {
    sc_solver *solver;
    FILE *file = argc > 4 ? fopen(argv[1], "r") : NULL;
    if (!file || !fread(text, 1, sizeof text - 1, file) || sc_solver_create(text, &solver) != SC_OK) return 2;
    size_t n = argc - 4, next = 0;
    double time = atof(argv[2]), wealth = atof(argv[3]), *feed = malloc((FEED + 1) * n * sizeof *feed), *holdings = feed + FEED * n;
    for (size_t at = 0; at < FEED * n; at++) feed[at] = atof(argv[4 + at % n]) * ((at % n ? (size_t)rand() : at / n) % 2 ? 0.9995 : 1.0005);

    for (int kind = COLD; kind <= TICK; kind++) {
        int count = 0, calls = kind == TICK ? TICKS_PER_SAMPLE : 1;
        for (double warmed = now() + 0.3, began; count < MOST_SAMPLES && ((began = now()) < warmed + 1.2 || count < 5);) {
            for (int call = 0; call < calls; call++) {
                if (kind == COLD) sc_solver_reset(solver);
                if ((kind == TICK ? sc_solver_tick : sc_solver_solve)(solver, time, feed + next++ % FEED * n, n, wealth, holdings) != SC_OK) return 3;
            }
            samples[count] = (now() - began) / calls;
            count += began > warmed;
        }
        qsort(samples, count, sizeof *samples, ascending);
        const char *openings[] = {"{\"cold\"", ",\"warm\"", ",\"tick\""};
        printf("%s:{\"median\":%g,\"p99\":%g}", openings[kind], samples[count / 2], samples[(int)(0.99 * count)]);
    }
    puts("}");
    return 0;
}
