#ifndef PLATEN_EMULATOR_LAYOUT_MOTION_H
#define PLATEN_EMULATOR_LAYOUT_MOTION_H

/* Moves and cuts the paper. */

#include "emulator/paper/line.h"
#include "emulator/state/command.h"

/* False, with the printer failed, if `dots` past the head would pass the limit of paper. */
bool motion_require_length(Printer *printer, int dots);
void motion_feed(Printer *printer, int half_dots);
/* Goes only as far as the model can, and never past the last cut. Returns how far that was. */
int motion_feed_back(Printer *printer, int half_dots);
/* The cut that a model makes of the one asked for. */
PlatenCut motion_cut_kind(const PlatenProfile *profile, PlatenCut asked);
/* Cuts where the blade is now. */
void motion_cut(Printer *printer, PlatenCut kind, Span bytes);
/* Cuts once the paper has been fed this much further. */
void motion_cut_later(Printer *printer, PlatenCut kind, int half_dots, Span bytes);

/* Reports a cut that still waits as not made, `because` of this. */
void motion_report_unreached_cut(Printer *printer, const char *because);

/* The row that was at the head when the paper had travelled this far, kept to the uncut paper. */
int motion_row_at(const Printer *printer, int64_t travelled_half_dots);
/* Turns what has printed since ESC ( Y began a batch, if it asked for that. */
void motion_end_batch(Printer *printer);

bool motion_has_marks(const Printer *printer);
/* The feed to the next place that lies `offset` past a mark; 0 if the head is at one. */
int motion_to_mark(const Printer *printer, int offset_half_dots);
/* Feeds to where printing starts on the next form. */
void motion_feed_to_form(Printer *printer);
/* Lets a GS A that directly follows these bytes correct the position. */
void motion_allow_correction(Printer *printer, Span bytes);

#endif
