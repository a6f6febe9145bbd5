#ifndef PLATEN_BASE_OS_INTERRUPTION_H
#define PLATEN_BASE_OS_INTERRUPTION_H

#include <stdbool.h>

/* Ctrl-C ends the process at once, unless there are temporary files. Then every write fails, and
 * the process ends when the last of them has been removed. */

/* A signal handler. Without it the rest does nothing. A second signal does not wait. */
void interrupt_tidily(int signal_number);
bool is_interrupted(void);
/* Before a temporary file is made, and once it has gone or has its name. */
void interruption_hold(void);
void interruption_release(void);

#endif
