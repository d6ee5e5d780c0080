/* A call on too small a stack gets an error, and one that is let in leaves room for the collector's signal. */
#include <pthread.h>
#include <sys/mman.h>

#include "support.h"

#define TRADING "\"limits\": {\"grossLeverage\": 1, \"volatility\": 0.05}, \"costs\": {\"proportional\": 0.002},"
#define MANAGED "\"solver\": {\"provider\": \"managed\"},"

enum { KIB = 1024, SMALLEST = 16 * KIB, LARGEST = 128 * KIB, STEP = 2 * KIB, PAINT = 0x5a };

/* The kernel's frame takes 3.3 KiB with AVX-512. */
enum { SIGNAL_ROOM = 4 * KIB };

enum call { CREATE, SWAP, SOLVE, TICK, TRADE, FEED, SUMMARY, BATCH, AUDIT, CALLS };

static struct problem problem;
static struct batch batch;
static sc_solver *solver;
static double held[MOST_ASSETS], holdings[MOST_ASSETS];
static enum call call;
static int code;

static int make_call(void) {
    static const sc_audit_options brief = {.size = sizeof brief, .paths = 1, .steps = 16, .threads = 1};
    switch (call) {
    case CREATE: return sc_solver_create(problem.text, &solver);
    case SWAP: return sc_solver_swap(solver, problem.text);
    case SOLVE: return sc_solver_reset(solver), solve(solver, &problem, holdings);
    case TICK: return tick(solver, &problem, holdings);
    case TRADE: return sc_solver_trade(solver, problem.time, problem.prices, problem.count, problem.wealth, held, holdings);
    case FEED: return sc_feed_trade(create_feed(solver), problem.time, 0, problem.prices[0], problem.wealth, held, holdings, 1, NULL);
    case SUMMARY: return sc_solver_summary(solver, &(sc_summary){0});
    case BATCH: return sc_solver_batch(solver, 1, batch.times, batch.prices, problem.count, batch.wealths, holdings, batch.codes);
    default: return sc_solver_audit(solver, problem.time, problem.prices, problem.count, problem.wealth, &brief, holdings, NULL, NULL, NULL);
    }
}

static void *run(void *unused) {
    code = sc_version()[0] ? make_call() : SC_ERROR_HOST;
    assert(code != SC_ERROR_HOST || strstr(sc_last_error(), "stack"));
    return unused;
}

/* Makes the call on a painted stack above a guard page, and returns the bytes that it left untouched. */
static size_t run_on_stack(size_t size) {
    size_t page = sysconf(_SC_PAGESIZE), untouched = 0;
    char *guard = mmap(NULL, page + size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *stack = guard + page;
    pthread_attr_t attributes;
    pthread_t thread;
    assert(!mprotect(guard, page, PROT_NONE));
    memset(stack, PAINT, size);
    pthread_attr_init(&attributes);
    assert(!pthread_attr_setstack(&attributes, stack, size) && !pthread_create(&thread, &attributes, run, NULL));
    pthread_join(thread, NULL);
    while (stack[untouched] == PAINT) untouched++;
    munmap(guard, page + size);
    return untouched;
}

/* The smallest stack that a call is let onto. */
static size_t least_stack(enum call which) {
    call = which;
    for (size_t size = SMALLEST; size <= LARGEST; size += STEP) {
        size_t untouched = run_on_stack(size);
        if (code == SC_ERROR_HOST) continue;
        if (untouched < SIGNAL_ROOM) fprintf(stderr, "call %d on %zu assets left %zu of %zu bytes\n", call, problem.count, untouched, size);
        assert(untouched >= SIGNAL_ROOM);
        return size;
    }
    abort();
}

/* Returns the most that any call asked for. */
static size_t try_every_call(struct problem tried) {
    size_t most = 0;
    problem = tried;
    batch = repeat(&problem, 1);
    for (enum call which = CREATE; which < CALLS; which++) {
        size_t size = least_stack(which);
        assert(code == SC_OK || which == AUDIT);
        if (size > most) most = size;
    }
    return most;
}

/* Independent assets, each pulled to 100 by a drift that is nested `depth` deep. */
static struct problem general(size_t count, int depth, const char *keys) {
    struct problem made = {.count = count, .wealth = 1e6};
    size_t length;
    FILE *text = open_memstream(&made.text, &length);
    fprintf(text, "{%s \"utility\": {\"type\": \"log\"}, \"horizon\": 0.1, \"model\": {\"type\": \"general\", \"assets\": [", keys);
    for (size_t i = 0; i < count; i++) fprintf(text, "%s{\"name\": \"a%zu\"}", i ? "," : "", i);
    fputs("], \"drift\": [", text);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ",\"" : "\"", text);
        for (int level = 0; level < depth; level++) fputs("tanh(", text);
        fprintf(text, "100 - a%zu", i);
        for (int level = 0; level < depth; level++) fputc(')', text);
        fputc('"', text);
    }
    fputs("], \"diffusion\": [", text);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++) fprintf(text, "%s%d", j ? "," : i ? "],[" : "[", i == j ? 10 : 0);
    }
    fputs("]]}, \"state\": {\"wealth\": 1e6, \"prices\": [", text);
    for (size_t i = 0; i < count; i++) fprintf(text, "%s%g", i ? "," : "", made.prices[i] = 99);
    fputs("]}}", text);
    fclose(text);
    return made;
}

static void small_problems_fit_in_24_kibibytes(void) {
    assert(try_every_call(load("cir-2", TRADING)) <= 24 * KIB);
    assert(try_every_call(load("standard-10", "\"solver\": {\"method\": \"shooting\", \"order\": 2}," TRADING)) <= 24 * KIB);
    assert(try_every_call(load("linear-signals-5", TRADING)) <= 24 * KIB);
}

static void large_problems_fit_in_64_kibibytes(void) {
    assert(try_every_call(load("standard-50", "\"solver\": {\"provider\": \"openblas\"},")) <= 64 * KIB);
    assert(try_every_call(load("standard-200", MANAGED TRADING)) <= 64 * KIB);
    assert(try_every_call(load("factors/factor-200", TRADING)) <= 64 * KIB);
}

static void formulas_fit_in_128_kibibytes(void) {
    try_every_call(load("formulas-3", ""));
    try_every_call(general(2, 62, ""));
    try_every_call(general(48, 0, TRADING));
    try_every_call(general(136, 0, MANAGED));
}

static void a_bad_problem_is_refused_within_the_stack_too(void) {
    struct problem bad[] = {load("cir-2", "\"limits\": {\"minWeight\": 1, \"grossLeverage\": 1},"), load("cir-2", "NaN"), general(2, 70, "")};
    for (int i = 0; i < 3; i++) {
        problem = bad[i];
        least_stack(CREATE);
        assert(code == SC_ERROR_PROBLEM);
    }
}

int main(void) {
    TEST(small_problems_fit_in_24_kibibytes);
    TEST(large_problems_fit_in_64_kibibytes);
    TEST(formulas_fit_in_128_kibibytes);
    TEST(a_bad_problem_is_refused_within_the_stack_too);
    return 0;
}
