#ifndef PLATEN_TESTS_SUPPORT_RANDOM_JOB_H
#define PLATEN_TESTS_SUPPORT_RANDOM_JOB_H

/* Plausible jobs from a seed. A new row of the command table is in them at once. */

#include "base/buffer.h"
#include "tests/support/support.h"

/* Appends text, a row of the table with parameters that are mostly in range, or a recipe: commands
 * that only do something together, or with well-formed data. */
void random_piece(Chance *chance, const PlatenProfile *profile, Buffer *job);
void random_job(Chance *chance, const PlatenProfile *profile, int piece_count, Buffer *job);
/* Appends a piece that sets a style, moves or draws, and so stays inside a page. */
void random_drawing(Chance *chance, Buffer *job);

#endif
