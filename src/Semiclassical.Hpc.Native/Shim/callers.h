/* What the library knows of each thread that has called it. */
#ifndef CALLERS_H
#define CALLERS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A thread's last failure. ErrorRecord.cs has the same layout. */
struct error {
    char text[1024];
    char field[64];
    char asset[256];
};

struct caller {
    _Atomic uint64_t epoch; /* current_epoch when the running call began; 0 between calls */
    bool admitted;
    bool exiting;
    uintptr_t stack_end;
    struct caller *next;
    struct error error;
};

extern _Thread_local struct caller this_caller;

/* Rises each time that a model is retired, so that its memory can wait for the calls that began earlier. */
extern _Atomic uint64_t current_epoch;

/* Lists the calling thread until it exits. If it may not use the library, this sets its error text and returns false. */
bool admit(struct caller *caller);

/* Sets the thread's error text, and returns false. */
bool refuse(struct caller *caller, const char *reason);

/* On a stack that is not the thread's own, such as a fiber's, the result is too large to fail any check. */
static inline size_t stack_left(const struct caller *caller) {
    return (uintptr_t)__builtin_frame_address(0) - caller->stack_end;
}

#endif
