/* Fitting and backtesting, through semiclassical_research.h. */
#include <pthread.h>
#include <semiclassical_research.h>

#include "support.h"

enum { ROWS = 1200, ASSETS = 2 };

static const int64_t DAY = 86400 * 1000000000LL;
static const char *const NAMES[ASSETS] = {"gas", "power"};
static const char *const FILES[] = {"examples/simulated-prices.csv"};
static const double VOLATILITIES[ASSETS] = {0.2, 0.4};
static const char LOGNORMAL[] = "{\"model\": \"lognormal\", \"estimator\": \"least-squares\", \"stepsPerYear\": 365}";

static int64_t dates[ROWS];
static double values[ROWS][ASSETS];

/* Each logarithm steps up or down by exactly one day's volatility. */
static sc_prices coin_tosses(void) {
    srand48(1);
    for (int row = 0; row < ROWS; row++) {
        dates[row] = (18000 + row) * DAY;
        for (int i = 0; i < ASSETS; i++) {
            double step = (drand48() < 0.5 ? -1 : 1) * VOLATILITIES[i] / sqrt(365);
            values[row][i] = row == 0 ? 100 : values[row - 1][i] * exp(step);
        }
    }
    return (sc_prices){
        .size = sizeof(sc_prices), .names = NAMES, .name_count = ASSETS, .dates = dates, .date_count = ROWS, .values = values[0]};
}

static sc_prices example_file(void) { return (sc_prices){.size = sizeof(sc_prices), .paths = FILES, .path_count = 1}; }

static double number_after(const char *text, const char *key) { return atof(strchr(strstr(text, key), ':') + 1); }

static void free_fit(sc_fit_result *fit) {
    sc_text_free(fit->problem_json);
    sc_text_free(fit->report_json);
    sc_text_free(fit->summary);
}

static void assert_refused(const sc_prices *prices, const char *options, int code, const char *message) {
    sc_fit_result fit = {.size = sizeof fit};
    assert(sc_fit(prices, options, NULL, &fit) == code);
    assert(strstr(sc_last_error(), message));
    assert(!fit.problem_json && !fit.report_json && !fit.summary);
}

static void a_fit_of_a_matrix_finds_its_volatilities_and_is_ready_to_solve(void) {
    sc_prices prices = coin_tosses();
    sc_fit_result fit = {.size = sizeof fit};
    assert(sc_fit(&prices, LOGNORMAL, NULL, &fit) == SC_OK);
    for (int i = 0; i < ASSETS; i++) {
        double volatility = number_after(strstr(fit.problem_json, NAMES[i]), "\"volatility\"");
        assert(fabs(volatility / VOLATILITIES[i] - 1) < 0.005);
    }
    assert(number_after(fit.report_json, "\"sharedRows\"") == ROWS);
    assert(strstr(fit.report_json, "\"firstDate\":\"2019-04-14T00:00:00\""));
    assert(strstr(fit.summary, "power"));

    sc_solver *solver;
    double holdings[ASSETS];
    assert(sc_solver_create(fit.problem_json, &solver) == SC_OK);
    assert(sc_solver_solve(solver, 0, values[ROWS - 1], ASSETS, 1e6, holdings) == SC_OK);
    assert(sc_solver_swap(solver, fit.problem_json) == SC_OK);
    sc_solver_destroy(solver);
    free_fit(&fit);
    sc_text_free(NULL);
}

static void a_backtest_of_a_file_reports_each_strategy(void) {
    sc_prices prices = example_file();
    sc_backtest_result backtest = {.size = sizeof backtest};
    const char *options = "{\"model\": \"cir\", \"assets\": [\"gas\", \"coal\"], \"to\": \"2017-12-31\", \"refit\": 100}";
    assert(sc_backtest(&prices, options, NULL, &backtest) == SC_OK);
    assert(strstr(backtest.report_json, "\"recommended\"") && strstr(backtest.summary, "recommended"));
    assert(strstr(backtest.csv, "units of coal") && !strstr(backtest.csv, "power") && !strstr(backtest.csv, "2018-"));
    sc_text_free(backtest.report_json);
    sc_text_free(backtest.summary);
    sc_text_free(backtest.csv);
}

/* The forecast is next day's move, so the account earns far more than luck explains. */
static void a_backtest_trades_on_tables_in_memory(void) {
    static double forecasts[ROWS][ASSETS];
    sc_prices prices = coin_tosses(), table = prices;
    for (int row = 0; row + 1 < ROWS; row++)
        for (int i = 0; i < ASSETS; i++) forecasts[row][i] = values[row + 1][i] / values[row][i] - 1;
    table.values = forecasts[0];

    const char *names[] = {"oracle"};
    const sc_prices *tables[] = {&table};
    const char *options = "{\"model\": \"random-walk\", \"scores\": \"oracle\"}";
    sc_backtest_result backtest = {.size = sizeof backtest};
    assert(sc_backtest_with_tables(&prices, names, NULL, 1, options, NULL, &backtest, NULL) == SC_ERROR_ARGUMENT);
    assert(sc_backtest_with_tables(&prices, NULL, NULL, 0, options, NULL, &backtest, NULL) == SC_ERROR_ARGUMENT);
    assert(strstr(sc_last_error(), "oracle"));
    assert(sc_backtest_with_tables(&prices, names, tables, 1, options, NULL, &backtest, NULL) == SC_OK);
    assert(number_after(strstr(backtest.report_json, "\"recommended\""), "\"sharpeRatio\"") > 10);
    sc_text_free(backtest.report_json);
    sc_text_free(backtest.summary);
    sc_text_free(backtest.csv);
}

static void an_error_names_the_argument(void) {
    const sc_prices good = coin_tosses();
    sc_prices bad;
    assert_refused(NULL, LOGNORMAL, SC_ERROR_ARGUMENT, "prices is NULL");
    assert_refused(&good, NULL, SC_ERROR_ARGUMENT, "options_json is NULL");

    bad = good;
    bad.size = 8;
    assert_refused(&bad, LOGNORMAL, SC_ERROR_ARGUMENT, "prices->size");
    bad = good;
    bad.values = NULL;
    assert_refused(&bad, LOGNORMAL, SC_ERROR_ARGUMENT, "prices->values is NULL");
    bad = good;
    bad.names = (const char *[]){"gas", NULL};
    assert_refused(&bad, LOGNORMAL, SC_ERROR_ARGUMENT, "prices->names[1] is NULL");
    bad = good;
    bad.date_count = SIZE_MAX;
    assert_refused(&bad, LOGNORMAL, SC_ERROR_ARGUMENT, "prices->date_count");
    bad = good;
    bad.paths = FILES;
    assert_refused(&bad, LOGNORMAL, SC_ERROR_ARGUMENT, "either paths");

    sc_fit_result unsized = {0};
    assert(sc_fit(&good, LOGNORMAL, NULL, &unsized) == SC_ERROR_ARGUMENT && strstr(sc_last_error(), "result->size"));
    assert(sc_fit(&good, LOGNORMAL, NULL, NULL) == SC_ERROR_ARGUMENT && strstr(sc_last_error(), "result is NULL"));
}

static void an_error_names_the_option_or_the_file(void) {
    sc_prices prices = coin_tosses();
    assert_refused(&prices, "{\"model\": ", SC_ERROR_PROBLEM, "options_json is not valid JSON");
    assert_refused(&prices, "{}", SC_ERROR_PROBLEM, "options.model is missing");
    assert_refused(&prices, "{\"model\": \"cir\", \"window\": 99}", SC_ERROR_PROBLEM, "options.window is not a known key");
    assert_refused(&prices, "{\"model\": \"cir\", \"resample\": \"5\"}", SC_ERROR_PROBLEM, "options.resample");
    assert_refused(&prices, "{\"model\": \"cir\", \"costs\": {\"lot\": {\"oil\": 1}}}", SC_ERROR_PROBLEM, "options.costs.lot.oil");

    dates[7] = INT64_MIN;
    assert_refused(&prices, LOGNORMAL, SC_ERROR_PROBLEM, "prices->dates[7]");

    prices = example_file();
    prices.paths = (const char *[]){"no-such-prices.csv"};
    assert_refused(&prices, LOGNORMAL, SC_ERROR_ARGUMENT, "no-such-prices.csv");
}

static void *request_soon(void *cancellation) {
    usleep(20000);
    sc_cancellation_request(cancellation);
    return NULL;
}

static void a_cancellation_stops_running_and_later_calls(void) {
    sc_prices prices = example_file();
    sc_backtest_result backtest = {.size = sizeof backtest};
    sc_fit_result fit = {.size = sizeof fit};
    sc_cancellation *cancellation;
    pthread_t thread;
    assert(sc_cancellation_create(&cancellation) == SC_OK);
    assert(pthread_create(&thread, NULL, request_soon, cancellation) == 0);
    assert(sc_backtest(&prices, "{\"model\": \"ckls\", \"refit\": 1}", cancellation, &backtest) == SC_CANCELLED && !backtest.csv);
    pthread_join(thread, NULL);
    assert(sc_fit(&prices, LOGNORMAL, cancellation, &fit) == SC_CANCELLED);
    sc_cancellation_destroy(cancellation);
    sc_cancellation_request(NULL);
    sc_cancellation_destroy(NULL);
}

static void *fit_and_backtest(void *model) {
    char options[128];
    sc_prices prices = example_file();
    sc_backtest_result backtest = {.size = sizeof backtest};
    sc_fit_result fit = {.size = sizeof fit};
    snprintf(options, sizeof options, "{\"model\": \"%s\", \"to\": \"2017-03-31\"}", (const char *)model);
    int code = sc_fit(&prices, options, NULL, &fit);
    assert(sc_backtest(&prices, options, NULL, &backtest) == code);
    return (void *)(intptr_t)code;
}

static int on_stack_of(size_t kibibytes, char *model) {
    pthread_attr_t attributes;
    pthread_t thread;
    void *code;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kibibytes << 10);
    assert(pthread_create(&thread, &attributes, fit_and_backtest, model) == 0);
    pthread_join(thread, &code);
    return (int)(intptr_t)code;
}

static void the_stack_that_is_asked_for_is_enough_and_less_is_refused(void) {
    assert(on_stack_of(64, "cir") == SC_ERROR_HOST);
    assert(on_stack_of(108, "ckls") == SC_OK);
    assert(on_stack_of(108, "log-linear") == SC_OK);
}

/* The runtime ends a process in which it looks for OpenSSL and finds none. */
static void a_fit_does_not_load_openssl(void) {
    char line[4096];
    assert(fit_and_backtest("cir") == NULL && fit_and_backtest("log-linear") == NULL);
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps)) assert(!strstr(line, "libssl"));
    fclose(maps);
}

static void a_simulation_and_a_plot_give_their_charts(void) {
    struct problem problem = load("cir-2", "");
    sc_report report = {.size = sizeof report};
    assert(failed_with(sc_plot(problem.text, "{\"paths\": 32}", NULL, &report), SC_ERROR_PROBLEM, "options.paths is not a known key"));
    assert(failed_with(sc_plot(NULL, "{}", NULL, &report), SC_ERROR_ARGUMENT, "problem_json is NULL"));
    assert(report.svg == NULL);
    for (int simulates = 0; simulates <= 1; simulates++) {
        assert((simulates ? sc_simulate(problem.text, "{\"paths\": 32}", NULL, &report) : sc_plot(problem.text, "{}", NULL, &report)) == SC_OK);
        assert(strstr(report.report_json, simulates ? "\"paths\":32" : "A002") && strstr(report.svg, "<polyline"));
        sc_text_free(report.report_json);
        sc_text_free(report.summary);
        sc_text_free(report.svg);
    }
}

int main(void) {
    TEST(a_fit_of_a_matrix_finds_its_volatilities_and_is_ready_to_solve);
    TEST(a_backtest_of_a_file_reports_each_strategy);
    TEST(a_backtest_trades_on_tables_in_memory);
    TEST(an_error_names_the_argument);
    TEST(an_error_names_the_option_or_the_file);
    TEST(a_cancellation_stops_running_and_later_calls);
    TEST(the_stack_that_is_asked_for_is_enough_and_less_is_refused);
    TEST(a_fit_does_not_load_openssl);
    TEST(a_simulation_and_a_plot_give_their_charts);
    return 0;
}
