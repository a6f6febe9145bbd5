#ifndef PLATEN_BASE_OS_PARALLEL_H
#define PLATEN_BASE_OS_PARALLEL_H

#include <pthread.h>
#include <stddef.h>

#include "base/os/system.h"

typedef void ParallelTask(void *context, size_t index);

/* As pthread_create, for a thread that prints or writes receipts. */
int thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

/* Calls `work` for each index below `count` on up to `threads` threads, this one among them.
 * `finish`, which may be NULL, is called for each index after its work, in order and one at a
 * time, so it may print. With too little memory for threads, all runs on this one. */
void parallel_for(size_t count, size_t threads, ParallelTask *work, ParallelTask *finish,
                  void *context);

#endif
