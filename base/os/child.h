#ifndef PLATEN_BASE_OS_CHILD_H
#define PLATEN_BASE_OS_CHILD_H

#include <stdbool.h>
#include <stdint.h>

#include "platen.h"

enum {
    STATUS_NOT_RUNNABLE = 126,
    STATUS_NOT_FOUND = 127,
    STATUS_SIGNALLED = 128, /* And the signal's number. */
};

/* The command of `platen serve -- COMMAND`. `{0}` is none. */
typedef struct Child {
    intptr_t id; /* 0 unless it is running. */
    int status;  /* As a shell gives it. */
} Child;

/* This process gets it when a child has ended. Catch it before starting one. */
extern const int child_signal;

/* Runs a command, found by PATH, in this process's environment and with no signal ignored. */
bool child_start(Child *child, char *const *command, PlatenError *error);
/* Passes on a signal that the server got. */
void child_forward(const Child *child, int signal_number);
/* Returns whether it has just ended. */
bool child_reap(Child *child);

#endif
