#ifndef PLATEN_APP_CLI_CHECK_GOLDEN_NAMES_H
#define PLATEN_APP_CLI_CHECK_GOLDEN_NAMES_H

/* The names of caught receipts' goldens, which hold their order. All are paths in one folder. */

#include "app/cli/check/suite.h"
#include "base/buffer.h"

/* Numbers count by their value, so 9999.png < 9999_1.png < 10000.png. */
int golden_names_compare(const char *path, const char *other);
/* A free name that sorts between two, either of which may be NULL: `wanted` if that does. For the
 * caller to free; NULL when memory runs out. */
char *golden_names_between(const char *before, const char *after, const char *wanted);
/* Renames a golden, never over a file, and says so. */
bool golden_names_move(const char *from, const char *to, const Config *config, Buffer *said,
                       PlatenError *error);
/* Gives plain numbers to cases that are in order, and renames as few goldens as it can. The files
 * stay in order at each step. Nothing happens if a name is not made of numbers. */
bool golden_names_renumber(GoldenCase *cases, size_t count, Buffer *said, PlatenError *error);

#endif
