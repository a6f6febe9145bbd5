#ifndef PLATEN_GOLDEN_EVENTS_H
#define PLATEN_GOLDEN_EVENTS_H

/* Cuts and drawer pulses: what a golden guards beside its dots. Both sides need a record. */

#include "golden/side.h"

/* The same cuts in the same places, and the same pulses. When a pulse came leaves no mark on the
 * paper, and is not compared. */
bool events_are_same(const Side *old, const Side *new);

/* Appends a line for each cut or pulse that is lost, new or changed. */
void events_explain(const Side *old, const Side *new, Buffer *words);
/* Appends a line for the first cut that falls elsewhere. */
void events_explain_places(const Side *old, const Side *new, Buffer *words);

#endif
