/* The list of calling threads. It decides whether a forked child may use the library, and when a retired model's memory is free. */
#include "callers.h"

#include <pthread.h>
#include <stdio.h>

#include "runtime_threads.h"

void managed_start(void);

_Thread_local struct caller this_caller;
_Atomic uint64_t current_epoch = 1;

static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
static struct caller *list;
static pthread_key_t exit_key;
static pthread_once_t started = PTHREAD_ONCE_INIT;
static bool lost_threads;

bool refuse(struct caller *caller, const char *reason) {
    snprintf(caller->error.text, sizeof caller->error.text, "%s", reason);
    caller->error.field[0] = caller->error.asset[0] = 0;
    return false;
}

/* The runtime would end the process instead. */
static bool processor_suits_build(void) {
#if defined(NEEDS_AVX512)
    return __builtin_cpu_supports("avx512vl");
#elif defined(NEEDS_AVX2)
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return true;
#endif
}

static uintptr_t find_stack_end(void) {
    pthread_attr_t attributes;
    void *lowest = NULL;
    size_t size;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &lowest, &size);
        pthread_attr_destroy(&attributes);
    }
    return (uintptr_t)lowest;
}

bool admit(struct caller *caller) {
    if (lost_threads) {
        return refuse(caller, "this process was forked while other threads of its parent were using the library; exec, or fork earlier");
    }
    if (!processor_suits_build()) {
        return refuse(caller, "this processor lacks the instructions that this build of the library uses");
    }
    if (pthread_setspecific(exit_key, caller) != 0) {
        return refuse(caller, "there is not enough memory to admit this thread");
    }
    caller->stack_end = find_stack_end();
    caller->admitted = true;
    pthread_mutex_lock(&list_lock);
    caller->next = list;
    list = caller;
    pthread_mutex_unlock(&list_lock);
    pthread_once(&started, managed_start);
    return true;
}

static void dismiss(void *value) {
    struct caller *caller = value;

    /* Asking for a second round of destructors keeps the thread listed until the runtime's own has run. */
    if (!caller->exiting) {
        caller->exiting = true;
        pthread_setspecific(exit_key, caller);
        return;
    }
    pthread_mutex_lock(&list_lock);
    struct caller **link = &list;
    while (*link != caller) link = &(*link)->next;
    *link = caller->next;
    pthread_mutex_unlock(&list_lock);
    caller->admitted = false;
}

static void before_fork(void) {
    hold_finalizer();
    pthread_mutex_lock(&list_lock);
}

static void after_fork_in_parent(void) {
    pthread_mutex_unlock(&list_lock);
    release_finalizer();
}

/* The runtime still counts on the threads that the child has lost, and would abort or hang at its next collection. */
static void after_fork_in_child(void) {
    for (struct caller *caller = list; caller; caller = caller->next) {
        lost_threads |= caller != &this_caller;
    }
    this_caller.admitted &= !lost_threads;
    after_fork_in_parent();
}

__attribute__((constructor)) static void watch_exits_and_forks(void) {
    pthread_key_create(&exit_key, dismiss);
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

/* The rest is called from Host/Shim.cs. */

struct error *shim_error(void) { return &this_caller.error; }

size_t shim_stack_left(void) { return stack_left(&this_caller); }

uintptr_t shim_current_thread(void) { return (uintptr_t)pthread_self(); }

uint64_t shim_advance_epoch(void) { return ++current_epoch; }

/* The earliest epoch in which a call that is still running on another thread began. */
uint64_t shim_oldest_epoch(void) {
    uint64_t oldest = current_epoch;
    pthread_mutex_lock(&list_lock);
    for (struct caller *caller = list; caller; caller = caller->next) {
        uint64_t epoch = caller->epoch;
        if (caller != &this_caller && epoch != 0 && epoch < oldest) oldest = epoch;
    }
    pthread_mutex_unlock(&list_lock);
    return oldest;
}
