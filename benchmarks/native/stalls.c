/* The worst tick while another thread swaps models and reads results: stalls CASE SWAPS ['"key": value,'], from the repository's root.
 * A tick that gave up the processor has waited for the library. One that lost it to another program is left out. */
#include <pthread.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <time.h>

#include "../../tests/native/support.h"

enum { WARM_UP_TICKS = 1000 };

static struct problem problem;
static sc_solver *solver;
static atomic_long ticks;
static atomic_bool done;
static long waits;
static double worst_wait, worst_other;

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e6 * now.tv_sec + 1e-3 * now.tv_nsec;
}

static void *time_ticks(void *unused) {
    double holdings[MOST_ASSETS];
    struct rusage before, after;
    for (; !done; ticks++) {
        getrusage(RUSAGE_THREAD, &before);
        double began = microseconds();
        assert(tick(solver, &problem, holdings) == SC_OK);
        double taken = microseconds() - began;
        getrusage(RUSAGE_THREAD, &after);
        if (ticks < WARM_UP_TICKS) continue;
        if (after.ru_nvcsw > before.ru_nvcsw) {
            waits++;
            worst_wait = fmax(worst_wait, taken);
        } else if (after.ru_nivcsw == before.ru_nivcsw) {
            worst_other = fmax(worst_other, taken);
        }
    }
    return unused;
}

int main(int argc, char **argv) {
    double holdings[MOST_ASSETS];
    sc_summary summary;
    pthread_t ticker;
    assert(argc == 3 || argc == 4);
    problem = load(argv[1], argc == 4 ? argv[3] : "");
    solver = create(&problem);
    assert(solve(solver, &problem, holdings) == SC_OK && !pthread_create(&ticker, NULL, time_ticks, NULL));
    while (ticks < WARM_UP_TICKS) sched_yield();

    int swaps = atoi(argv[2]);
    double began = microseconds();
    for (int i = 0; i < swaps; i++) {
        assert(sc_solver_swap(solver, problem.text) == SC_OK && solve(solver, &problem, holdings) == SC_OK);
        assert(sc_solver_result(solver, SC_HOLDINGS, holdings, problem.count) == SC_OK && sc_solver_summary(solver, &summary) == SC_OK);
    }
    double each = (microseconds() - began) / swaps;
    done = 1;
    pthread_join(ticker, NULL);
    printf("%ld of %ld ticks waited, the longest for %.0f us; the worst of the rest took %.0f us\n", waits, ticks, worst_wait, worst_other);
    printf("a swap and a solve took %.1f ms, and left %zu KiB of garbage\n", each / 1e3, sc_collect() / (swaps + 1) >> 10);
    printf("peak memory was %ld MiB\n", mebibytes("VmHWM"));
    return 0;
}
