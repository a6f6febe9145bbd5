#ifndef PLATEN_APP_SERVER_COMMON_LOG_H
#define PLATEN_APP_SERVER_COMMON_LOG_H

#include "base/error.h"

/* Writes one line on standard error. Whatever the arguments hold, it stays one line and cannot
 * steer a terminal. It needs no memory. Standard output is left to the command that the server
 * wraps. */
PRINTF_LIKE(1, 2) void log_line(const char *format, ...);

#endif
