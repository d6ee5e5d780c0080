/* What makes garbage, and that memory stays bounded without the host's help. */
#include "support.h"

static double holdings[MOST_ASSETS], hessian[MOST_ASSETS * MOST_ASSETS];

static void make_warm_calls(sc_solver *solver, const struct batch *batch) {
    const struct problem *problem = batch->problem;
    sc_summary summary;
    sc_solver_reset(solver);
    assert(solve(solver, problem, holdings) == SC_OK && tick(solver, problem, holdings) == SC_OK);
    assert(sc_solver_summary(solver, &summary) == SC_OK && sc_solver_result(solver, SC_WEIGHTS, holdings, problem->count) == SC_OK);
    assert(sc_solver_result(solver, SC_HESS_S0, hessian, problem->count * problem->count) == SC_OK);
    assert(run_batch(solver, batch) == SC_OK);
}

/* A pool thread may warm up late, so one round without garbage is asked for. Garbage in any call would spoil every round. */
static void solves_ticks_reads_and_batches_make_no_garbage(void) {
    struct problem problem = load("standard-10", "\"limits\": {\"grossLeverage\": 1e6},");
    struct batch batch = repeat(&problem, 100);
    sc_solver *solver = create(&problem);
    assert(sc_solver_set_timeout(solver, 1000) == SC_OK);
    int round = 0;
    do {
        assert(++round < 50);
        for (int i = 0; i < 5; i++) make_warm_calls(solver, &batch);
    } while (sc_collect() > 0);
    assert(round > 1);
}

/* Each swap, batch and handle takes a mebibyte or more, so without freeing this would take over two gibibytes. */
static void endless_swaps_batches_and_handles_keep_memory_bounded(void) {
    struct problem problem = load("standard-50", "");
    struct batch batch = repeat(&problem, 1);
    sc_solver *solver = create(&problem);
    for (int i = 0; i < 800; i++) {
        assert(sc_solver_swap(solver, problem.text) == SC_OK && run_batch(solver, &batch) == SC_OK);
        sc_solver_destroy(create(&problem));
    }
    printf("peak memory was %ld MiB\n", mebibytes("VmHWM"));
    fflush(stdout);
    assert(mebibytes("VmHWM") < 400);
}

static struct problem second_order;
static sc_solver *inherited;

/* Each solve drops about two mebibytes of scratch. */
static void solve_at_second_order(void) {
    for (int i = 0; i < 1000; i++) {
        assert(solve(inherited, &second_order, holdings) == SC_OK && is_right(&second_order, holdings));
    }
    printf("the child's peak memory was %ld MiB\n", mebibytes("VmHWM"));
    fflush(stdout);
    assert(mebibytes("VmHWM") < 200);
}

static void a_forked_child_frees_its_scratch(void) {
    second_order = load("cir-2", "\"solver\": {\"order\": 2},");
    inherited = create(&second_order);
    in_child(solve_at_second_order);
}

int main(void) {
    TEST(solves_ticks_reads_and_batches_make_no_garbage);
    TEST(endless_swaps_batches_and_handles_keep_memory_bounded);
    TEST(a_forked_child_frees_its_scratch);
    return 0;
}
