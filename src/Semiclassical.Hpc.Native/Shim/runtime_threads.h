#ifndef RUNTIME_THREADS_H
#define RUNTIME_THREADS_H

/* Waits until the runtime's finalizer thread is idle, and keeps it so. A child process can do without an idle one. */
void hold_finalizer(void);
void release_finalizer(void);

#endif
