/* Solves on one thread while another ticks. Usage: engine "$(cat examples/pair.json)" */
#include <pthread.h>
#include <semiclassical.h>
#include <stdatomic.h>
#include <stdio.h>

static sc_solver *solver;
static atomic_int done, failed;

static void *refresh(void *unused) {
    for (int i = 0; !done; i++) {
        double prices[2] = {28.5 + 0.001 * (i % 10), 82}, holdings[2];
        failed |= sc_solver_solve(solver, 0, prices, 2, 1e6, holdings) != SC_OK;
    }
    return unused;
}

int main(int argc, char **argv) {
    double prices[2] = {28.5, 82}, holdings[2];
    if (argc != 2 || sc_solver_create(argv[1], &solver) || sc_solver_solve(solver, 0, prices, 2, 1e6, holdings)) {
        fprintf(stderr, "%s\n", argc != 2 ? "give the text of a two-asset problem" : sc_last_error());
        return 1;
    }

    pthread_t refresher;
    if (pthread_create(&refresher, NULL, refresh, NULL)) return 1;
    for (int i = 0; i < 1000000; i++) {
        prices[1] = 82 + 0.001 * (i % 20);
        failed |= sc_solver_tick(solver, 0, prices, 2, 1e6, holdings) != SC_OK;
    }
    done = 1;
    pthread_join(refresher, NULL);

    printf("version %s on %s\n", sc_version(), sc_instruction_set());
    for (size_t i = 0; i < sc_solver_asset_count(solver); i++) printf("%s %.1f\n", sc_solver_asset_name(solver, i), holdings[i]);
    sc_solver_destroy(solver);
    return failed;
}
