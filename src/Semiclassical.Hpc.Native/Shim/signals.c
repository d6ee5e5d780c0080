/* Keeps the runtime off the signals that a host is likely to use. */
#include <pthread.h>
#include <signal.h>

sighandler_t __real_signal(int, sighandler_t);
int __real___libc_current_sigrtmin(void);

/* Valgrind, QEMU and Java take their own from the very top. */
enum { LEFT_AT_TOP = 4 };

static int pause_signal;

/* The runtime would ignore SIGPIPE for the whole process. The library writes to no pipe or socket. */
sighandler_t __wrap_signal(int number, sighandler_t handler) { return number == SIGPIPE ? SIG_DFL : __real_signal(number, handler); }

/* Hosts count up from SIGRTMIN, so this counts down, to the first that has no handler. */
static void choose_pause_signal(void) {
    struct sigaction action;
    pause_signal = SIGRTMAX - LEFT_AT_TOP;
    while (pause_signal > __real___libc_current_sigrtmin() && sigaction(pause_signal, NULL, &action) == 0 && action.sa_handler != SIG_DFL) {
        pause_signal--;
    }
}

/* The collector pauses threads with whichever signal the runtime takes for SIGRTMIN. */
int __wrap___libc_current_sigrtmin(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, choose_pause_signal);
    return pause_signal;
}
