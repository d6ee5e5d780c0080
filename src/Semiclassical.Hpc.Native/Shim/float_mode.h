/* A thread's floating-point mode: its traps, rounding and treatment of subnormals. The managed code assumes the default one. */
#ifndef FLOAT_MODE_H
#define FLOAT_MODE_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__)

typedef uint32_t float_mode;
enum { DEFAULT_FLOAT_MODE = 0x1f80, STICKY_FLAGS = 0x3f };

static inline float_mode get_float_mode(void) { return __builtin_ia32_stmxcsr(); }
static inline void set_float_mode(float_mode mode) { __builtin_ia32_ldmxcsr(mode); }

#elif defined(__aarch64__)

typedef uint64_t float_mode;
enum { DEFAULT_FLOAT_MODE = 0, STICKY_FLAGS = 0 };

static inline float_mode get_float_mode(void) {
    float_mode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

static inline void set_float_mode(float_mode mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }

#else
#error "only x86-64 and AArch64 are supported"
#endif

static inline bool is_default(float_mode mode) { return (mode & ~(float_mode)STICKY_FLAGS) == DEFAULT_FLOAT_MODE; }

#endif
