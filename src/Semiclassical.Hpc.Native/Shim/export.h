/* Defines an exported function, which wraps the entry point managed_NAME. */
#ifndef EXPORT_H
#define EXPORT_H

#include "../semiclassical.h"
#include "call.h"

/* `refused` is the result where the host's state rules the call out. */
#define EXPORT_AS(type, refused, name, parameters, arguments)        \
    __typeof__(name) managed_##name;                                 \
    __attribute__((visibility("default"))) type name parameters {    \
        struct call call __attribute__((cleanup(leave))) = enter();  \
        return call.allowed ? managed_##name arguments : refused;    \
    }

/* For a function that returns a code. */
#define EXPORT(name, parameters, arguments) EXPORT_AS(int, SC_ERROR_HOST, name, parameters, arguments)

#endif
