#ifndef PLATEN_APP_CLI_COMMON_TERMINAL_H
#define PLATEN_APP_CLI_COMMON_TERMINAL_H

#include <stdbool.h>

#include "platen.h"

/* What standard output can show. */

enum {
    MAX_COLUMNS = 4096
};

/* Asks the system, not the terminal. For a file or a pipe it goes by COLUMNS, else 80. */
PlatenTerminal terminal_measure(void);
/* The kind that --graphics names. Else it asks the terminal itself, for at most a second, and
 * leaves its modes as they were. */
PlatenGraphics terminal_choose_graphics(const char *choice);

#endif
