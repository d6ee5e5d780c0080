/* What the library does to its host process, and what the host's settings do to it. */
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <xmmintrin.h>

#include "support.h"

static struct problem small, large;
static sc_solver *solver;
static double holdings[MOST_ASSETS];
static atomic_int caught, ticks, done;

static void count_signal(int number) { caught += number != 0; }

static void start(const struct problem *problem) {
    solver = create(problem);
    assert(solve(solver, problem, holdings) == SC_OK && is_right(problem, holdings));
}

static void *tick_until_done(void *unused) {
    double own[MOST_ASSETS];
    for (; !done; ticks++) assert(tick(solver, &small, own) == SC_OK);
    return unused;
}

static pthread_t start_ticking(void) {
    pthread_t thread;
    assert(!pthread_create(&thread, NULL, tick_until_done, NULL));
    while (!ticks) sched_yield();
    return thread;
}

static void stop_ticking(pthread_t thread) {
    done = 1;
    pthread_join(thread, NULL);
}

static void only_faults_and_one_free_signal_get_a_handler(void) {
    struct sigaction before[NSIG] = {0}, after;
    signal(SIGPIPE, count_signal);
    signal(SIGRTMIN, count_signal);
    signal(SIGRTMAX - 4, count_signal);
    for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);

    start(&small);
    pthread_t ticker = start_ticking();
    for (int i = 0; i < 20; i++) sc_collect();
    stop_ticking(ticker);

    assert(caught == 0);
    for (int number = 1; number < NSIG; number++) {
        int taken = number == SIGSEGV || number == SIGFPE || number == SIGRTMAX - 5;
        assert(sigaction(number, NULL, &after) != 0 || (after.sa_handler != before[number].sa_handler) == taken);
    }
}

static void exit_well(int number) { _exit(number != SIGSEGV); }

static void a_fault_in_the_host_reaches_its_own_handler(void) {
    signal(SIGSEGV, exit_well);
    start(&small);
    *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 1;
    abort();
}

/* If a thread of the library took the signal, it would end the process. */
static void a_signal_that_the_host_waits_for_reaches_it(void) {
    start(&small);
    struct batch batch = repeat(&small, 2000);
    assert(run_batch(solver, &batch) == SC_OK);

    sigset_t awaited;
    int number;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGTERM);
    sigaddset(&awaited, SIGRTMIN);
    pthread_sigmask(SIG_BLOCK, &awaited, NULL);
    kill(getpid(), SIGTERM);
    usleep(20000);
    assert(!sigwait(&awaited, &number) && number == SIGTERM);
}

static void be_refused(void) {
    sc_solver *other;
    assert(tick(solver, &small, holdings) == SC_ERROR_HOST && strstr(sc_last_error(), "forked"));
    assert(sc_solver_create(small.text, &other) == SC_ERROR_HOST);
    sc_solver_destroy(solver);
}

static void a_child_that_lost_a_calling_thread_gets_an_error(void) {
    start(&small);
    pthread_t ticker = start_ticking();
    for (int i = 0; i < 20; i++) in_child(be_refused);
    stop_ticking(ticker);
}

static void use_threads_and_the_collector(void) {
    struct batch batch = repeat(&small, 2000);
    ticks = done = 0;
    pthread_t ticker = start_ticking();
    assert(sc_solver_swap(solver, small.text) == SC_OK && run_batch(solver, &batch) == SC_OK);
    sc_collect();
    stop_ticking(ticker);
    start(&small);
}

static void a_child_of_the_only_calling_thread_can_do_everything(void) {
    start(&small);
    stop_ticking(start_ticking());
    for (int i = 0; i < 10; i++) {
        sc_collect();
        in_child(use_threads_and_the_collector);
    }
}

static void answer_in_every_way(double answers[3][MOST_ASSETS]) {
    struct problem moved = small;
    moved.prices[0] = 145.2;
    struct batch batch = repeat(&small, 2000);
    solver = create(&small);
    assert(solve(solver, &small, answers[0]) == SC_OK && tick(solver, &moved, answers[1]) == SC_OK);
    assert(run_batch(solver, &batch) == SC_OK);
    memcpy(answers[2], batch.holdings + 1999 * small.count, small.count * sizeof(double));
    moved.prices[0] = NAN;
    assert(tick(solver, &moved, holdings) == SC_ERROR_ARGUMENT);
}

static void traps_and_rounding_change_no_bit_and_are_kept(void) {
    static double strict[3][MOST_ASSETS], usual[3][MOST_ASSETS];
    enum { STICKY_FLAGS = 0x3f, SUBNORMALS_ARE_ZERO = 0x8040 };
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW);
    fesetround(FE_UPWARD);
    _mm_setcsr(_mm_getcsr() | SUBNORMALS_ARE_ZERO);
    unsigned mode = _mm_getcsr() | STICKY_FLAGS;
    answer_in_every_way(strict);
    assert((_mm_getcsr() | STICKY_FLAGS) == mode);

    fesetenv(FE_DFL_ENV);
    answer_in_every_way(usual);
    assert(!memcmp(strict, usual, sizeof usual));
}

static void the_library_reserves_under_five_gibibytes(void) {
    start(&large);
    assert(mebibytes("VmSize") < 5 << 10);
}

static void the_library_fits_in_a_lower_limit(void) {
    assert(!setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30}));
    start(&large);
}

int main(void) {
    small = load("cir-2", "");
    large = load("standard-200", "\"solver\": {\"provider\": \"managed\"},");
    TEST(only_faults_and_one_free_signal_get_a_handler);
    TEST(a_fault_in_the_host_reaches_its_own_handler);
    TEST(a_signal_that_the_host_waits_for_reaches_it);
    TEST(a_child_that_lost_a_calling_thread_gets_an_error);
    TEST(a_child_of_the_only_calling_thread_can_do_everything);
    TEST(traps_and_rounding_change_no_bit_and_are_kept);
    TEST(the_library_reserves_under_five_gibibytes);
    TEST(the_library_fits_in_a_lower_limit);
    return 0;
}
