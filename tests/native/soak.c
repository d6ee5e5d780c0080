/* Ten million ticks and solves from several threads: memory must stay flat, and the answers the same. Its argument is the text of cir-2. */
#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <semiclassical.h>
#include <stdio.h>
#include <sys/resource.h>

enum { THREADS = 4, CALLS_PER_ROUND = 25, WARM_UP_ROUNDS = 2000, ROUNDS = 100000 };

static const double PRICES[2] = {145.19, 130.55}, MOVED[2] = {145.25, 130.5};
static sc_solver *shared, *own[THREADS];
static double solved[2], ticked[2];
static int rounds;

/* Each thread solves and ticks on its own handle, and ticks on the shared one, which the first thread keeps refreshing. */
static void *work(void *argument) {
    size_t thread = (size_t)argument;
    double h[2];
    for (int round = 0; round < rounds; round++) {
        sc_solver_reset(own[thread]);
        assert(sc_solver_solve(own[thread], 0, PRICES, 2, 1e6, h) == SC_OK && h[0] == solved[0] && h[1] == solved[1]);
        for (int call = 1; call < CALLS_PER_ROUND; call += 2) {
            assert(sc_solver_tick(own[thread], 1e-6, MOVED, 2, 1e6, h) == SC_OK && h[0] == ticked[0] && h[1] == ticked[1]);
            int refresh = thread == 0 && call == 1;
            assert((refresh ? sc_solver_solve(shared, 0, PRICES, 2, 1e6, h) : sc_solver_tick(shared, 1e-6, MOVED, 2, 1e6, h)) == SC_OK);
            assert(fabs(h[1] / (refresh ? solved : ticked)[1] - 1) < 1e-6);
        }
    }
    return NULL;
}

/* Runs the threads, and returns the process's peak memory in KiB. */
static long run(int count) {
    pthread_t threads[THREADS];
    struct rusage usage;
    rounds = count;
    for (size_t i = 0; i < THREADS; i++) assert(!pthread_create(&threads[i], NULL, work, (void *)i));
    for (size_t i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

int main(int argc, char **argv) {
    assert(argc == 2 && sc_solver_create(argv[1], &shared) == SC_OK);
    for (int i = 0; i < THREADS; i++) assert(sc_solver_create(argv[1], &own[i]) == SC_OK);
    assert(sc_solver_solve(shared, 0, PRICES, 2, 1e6, solved) == SC_OK && fabs(solved[1] + 25782.7062101) < 0.03);
    assert(sc_solver_tick(shared, 1e-6, MOVED, 2, 1e6, ticked) == SC_OK);
    long before = run(WARM_UP_ROUNDS), after = run(ROUNDS);
    printf("%d calls; peak memory went from %ld to %ld KiB\n", THREADS * ROUNDS * CALLS_PER_ROUND, before, after);
    return after - before > 512;
}
