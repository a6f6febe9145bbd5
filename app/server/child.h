#ifndef PLATEN_APP_SERVER_CHILD_H
#define PLATEN_APP_SERVER_CHILD_H

#include <stdbool.h>
#include <sys/types.h>

#include "platen.h"

/* The command of `platen serve -- COMMAND`. `{0}` is none. */
typedef struct Child {
    pid_t id;   /* 0 unless it is running. */
    int status; /* As a shell gives it: 128 and the signal's number, or 126 or 127 if it never ran.
                 */
} Child;

/* Runs a command, found by PATH, in this process's environment and with no signal ignored. */
bool child_start(Child *child, char *const *command, PlatenError *error);
/* Passes on a signal that the server got. */
void child_forward(const Child *child, int signal_number);
/* Returns whether it has just ended. */
bool child_reap(Child *child);

#endif
