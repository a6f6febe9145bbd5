#ifndef PLATEN_APP_CLI_COMMON_MESSAGE_H
#define PLATEN_APP_CLI_COMMON_MESSAGE_H

#include <stdio.h>

#include "app/cli/common/subcommand.h"
#include "base/buffer.h"
#include "platen.h"

/* Messages for people. File names and the job's text pass through utf8_append_printable, so they
 * cannot steer a terminal. Work on another thread appends to a buffer, to be printed in order. */

/* Prints "platen: MESSAGE" on standard error. Returns EXIT_TROUBLE. */
int message_error(const PlatenError *error);
/* The same for wrong usage, with a pointer to --help. `subcommand` may be NULL. */
PRINTF_LIKE(2, 3) int message_usage(const Subcommand *subcommand, const char *format, ...);
/* Prints a buffer, or says that memory ran out and returns false. */
bool message_print(const Buffer *text, FILE *stream);

/* Appends one line, with its newline. */
PRINTF_LIKE(2, 3) void message_append(Buffer *text, const char *format, ...);
void message_append_error(Buffer *text, const PlatenError *error);
/* Appends one job's diagnostics. Past the profile's limit on lines, the gravest are kept. */
void message_append_diagnostics(Buffer *text, const char *path, const PlatenReceipt *receipt,
                                const PlatenProfile *profile, bool colour);

/* A path as messages give it: "-" is "standard input". */
const char *message_input_name(const char *path);
/* On a terminal, unless NO_COLOR is set or TERM is dumb. */
bool message_wants_colour(FILE *stream);
/* Whether there is a warning or an error. Notes do not count. */
bool diagnostics_have_findings(const PlatenReceipt *receipt);

#endif
