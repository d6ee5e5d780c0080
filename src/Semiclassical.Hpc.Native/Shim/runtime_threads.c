/* The threads that the runtime starts: first its finalizer, then those of batches and timeouts.
 * The linker sends the runtime's calls of NAME to __wrap_NAME, here and in signals.c and address_space.c. */
#include "runtime_threads.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>

#include "callers.h"

int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
uint32_t __real_RhpWaitForFinalizerRequest(void);

struct start {
    void *(*routine)(void *);
    void *argument;
};

static atomic_bool finalizer_exists;
static bool finalizer_lost;
static sem_t finalizer_idle;

/* A child process reuses the stacks that glibc made for its parent's threads, and the runtime keeps a thread's record there. */
static _Alignas(4096) char finalizer_stack[1 << 20];

static void lose_finalizer(void) { finalizer_lost = finalizer_exists; }

__attribute__((constructor)) static void start_idle(void) {
    sem_init(&finalizer_idle, 0, 1);
    pthread_atfork(NULL, NULL, lose_finalizer);
}

bool shim_has_finalizer(void) { return !finalizer_lost; }

void hold_finalizer(void) {
    while (sem_wait(&finalizer_idle) != 0) continue;
}

void release_finalizer(void) { sem_post(&finalizer_idle); }

uint32_t __wrap_RhpWaitForFinalizerRequest(void) {
    release_finalizer();
    uint32_t request = __real_RhpWaitForFinalizerRequest();
    hold_finalizer();
    return request;
}

static int start_finalizer(pthread_t *thread, const pthread_attr_t *usual, struct start start) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstack(&attributes, finalizer_stack, sizeof finalizer_stack);
    hold_finalizer();
    int failure = __real_pthread_create(thread, &attributes, start.routine, start.argument);
    pthread_attr_destroy(&attributes);

    /* The host's thread-local variables go on every stack, and may not fit on this one. */
    if (failure) failure = __real_pthread_create(thread, usual, start.routine, start.argument);
    if (failure) release_finalizer();
    return failure;
}

static void *run_worker(void *boxed) {
    struct start start = *(struct start *)boxed;
    free(boxed);
    admit(&this_caller);
    return start.routine(start.argument);
}

static int start_worker(pthread_t *thread, const pthread_attr_t *attributes, struct start start) {
    struct start *boxed = malloc(sizeof *boxed);
    if (!boxed) return ENOMEM;
    *boxed = start;
    int failure = __real_pthread_create(thread, attributes, run_worker, boxed);
    if (failure) free(boxed);
    return failure;
}

/* A new thread inherits the mask set here, so a signal meant for the host never lands on it. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*routine)(void *), void *argument) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&blocked, faults[i]);

    struct start start = {routine, argument};
    bool is_finalizer = !atomic_exchange(&finalizer_exists, true);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    int failure = is_finalizer ? start_finalizer(thread, attributes, start) : start_worker(thread, attributes, start);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}
