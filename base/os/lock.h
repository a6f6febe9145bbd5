#ifndef PLATEN_BASE_OS_LOCK_H
#define PLATEN_BASE_OS_LOCK_H

#include <stdbool.h>

/* Locks between processes, on single bytes of an open file. They end with its descriptor. False
 * leaves errno, which is EAGAIN if another process has the lock. */

bool lock_take(int descriptor, int byte, bool waits);
bool lock_release(int descriptor, int byte);
/* The process that has a lock, or 0 where the system does not tell. */
long lock_holder(int descriptor, int byte);

#endif
