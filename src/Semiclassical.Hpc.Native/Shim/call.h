/* What happens on the way into and out of every exported function. */
#ifndef CALL_H
#define CALL_H

#include "callers.h"
#include "float_mode.h"

/* Enough for any call on a small problem. Host/StackNeeds.cs asks for more where it is needed. */
enum { LEAST_STACK = 10 << 10 };

struct call {
    struct caller *caller;
    float_mode host_mode;
    bool allowed;
};

static inline struct call enter(void) {
    struct caller *caller = &this_caller;

    /* Without this the compiler looks the thread-local address up again at each use. */
    __asm__("" : "+r"(caller));
    struct call call = {.caller = caller, .host_mode = get_float_mode()};
    if (!is_default(call.host_mode)) set_float_mode(DEFAULT_FLOAT_MODE);

    call.allowed = caller->admitted || admit(caller);
    if (call.allowed && stack_left(caller) < LEAST_STACK) {
        call.allowed = refuse(caller, "this thread has less than 10 KiB of stack left");
    }

    /* No fence is needed: whoever reads this first puts a barrier through every thread. */
    atomic_store_explicit(&caller->epoch, atomic_load_explicit(&current_epoch, memory_order_acquire), memory_order_relaxed);
    return call;
}

static inline void leave(const struct call *call) {
    atomic_store_explicit(&call->caller->epoch, 0, memory_order_release);
    if (!is_default(call->host_mode)) set_float_mode(call->host_mode);
}

#endif
