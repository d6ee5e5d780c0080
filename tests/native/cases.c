/* Solves, ticks and batches cases against the reference holdings, and prints the instruction set: cases PROVIDER STATES CASE... */
#include "support.h"

int main(int argc, char **argv) {
    char keys[64];
    double holdings[MOST_ASSETS];
    assert(argc > 3);
    snprintf(keys, sizeof keys, "\"solver\": {\"provider\": \"%s\"},", argv[1]);
    for (int i = 3; i < argc; i++) {
        struct problem problem = load(argv[i], keys);
        struct batch batch = repeat(&problem, atoi(argv[2]));
        sc_solver *solver;
        if (sc_solver_create(problem.text, &solver) != SC_OK) {
            puts(sc_last_error());
            return 1;
        }
        assert(solve(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
        assert(tick(solver, &problem, holdings) == SC_OK && is_right(&problem, holdings));
        assert(run_batch(solver, &batch) == SC_OK);
        sc_solver_destroy(solver);
    }
    puts(sc_instruction_set());
    return 0;
}
