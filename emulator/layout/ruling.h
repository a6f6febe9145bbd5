#ifndef PLATEN_EMULATOR_LAYOUT_RULING_H
#define PLATEN_EMULATOR_LAYOUT_RULING_H

/* Straight lines and boxes. Styles 1 to 3 are thin to thick, and 4 to 6 the same doubled. */

#include "emulator/paper/item.h"
#include "emulator/state/command.h"

enum {
    RULING_STYLES = 6
};

/* In dots. */
int ruling_thickness(int style);

/* Draws the edge of a rectangle of the page's frame. One as thin as the style is a line. */
void ruling_draw_on_page(Printer *printer, Rect rect, int style, Span bytes);
/* Draws a line across the paper at the head, and leaves the feed to the caller. */
void ruling_draw_across(Printer *printer, int x, int width, int style, Span bytes);
/* A vertical line runs from the head's place at its start to that at its end. False if too many
 * are running. */
bool ruling_start_upright(Printer *printer, int x, int style, Span bytes);
void ruling_end_upright(Printer *printer, int x);
void ruling_end_uprights(Printer *printer);

#endif
