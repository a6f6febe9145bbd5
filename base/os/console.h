#ifndef PLATEN_BASE_OS_CONSOLE_H
#define PLATEN_BASE_OS_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>

#include "platen.h"

/* The terminal that standard output goes to. */

enum {
    CONSOLE_PATIENCE_MS = 1000
};

/* Sets the columns and, where it is known, a cell's size. False for a file or a pipe. */
bool console_measure(PlatenTerminal *terminal);

/* Sends a query, and reads into `reply`, which starts as zeros, until it is whole or the terminal
 * is silent. What is typed after that is left for the shell, and the modes are as they were. */
void console_ask(const char *query, char *reply, size_t size, bool (*is_whole)(const char *reply));

/* Waits for one of these keys on standard input, with no echo and no need for Enter. NUL for
 * Ctrl-C, Ctrl-D or the end of input. */
char console_read_key(const char *keys);

#endif
