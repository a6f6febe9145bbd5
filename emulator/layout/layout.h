#ifndef PLATEN_EMULATOR_LAYOUT_LAYOUT_H
#define PLATEN_EMULATOR_LAYOUT_LAYOUT_H

/* Takes lines and blocks to the paper in standard mode, and to the page in page mode. */

#include "emulator/paper/line.h"
#include "emulator/state/command.h"
#include "emulator/state/modes.h"

/* Motion units to distances, rounding towards zero. Along and across are as the text runs: on a
 * sideways page the two units change places. */
int dots_along(const Printer *printer, int units);
int half_dots_across(const Printer *printer, int units);
/* These two keep to the paper's own axes. */
int horizontal_dots(const Printer *printer, int units);
int vertical_half_dots(const Printer *printer, int units);

/* For spacing beside a character, which is at most 255 dots. */
int layout_spacing_dots(const Printer *printer, int units);
/* The most that one command can feed, in half dots. */
int layout_max_feed(const Printer *printer);

/* That of the current mode. */
Spacing *layout_spacing(Printer *printer);
/* The length of a line: the print area's, or the page frame's. */
int layout_width(const Printer *printer);
/* What is left of it after the print position. */
int layout_room(const Printer *printer);

/* Prints the line and feeds; in page mode, moves to the next. `lines` counts for the transcript. */
void layout_feed(Printer *printer, int half_dots, int lines);
/* As LF. */
void layout_new_line(Printer *printer);
/* Prints the line without moving the paper, and returns its height. Standard mode only. */
int layout_print_line(Printer *printer);
/* Puts the line on the page and keeps the position, before the baseline or the frame changes. */
void layout_settle_line(Printer *printer);
/* Prints the page and feeds past it. The page keeps its content. */
void layout_print_page(Printer *printer);
/* Discards the page and its area, and returns to standard mode. */
void layout_leave_page(Printer *printer);

typedef enum Anchor {
    ANCHOR_ON_BASELINE,
    ANCHOR_BELOW_POSITION,
} Anchor;

/* An image, a barcode or a symbol that prints at once. */
typedef struct Block {
    const Bitmap *dots;
    PlatenItem item; /* Its type, data and symbology. The data is copied. */
    Span bytes;
    bool ignores_upside_down;
    int least_width;     /* In standard mode, the area grows to show this much. */
    Anchor anchor;       /* This and the next two count in page mode only. */
    int descent;         /* Rows that hang below the baseline, such as the HRI. */
    bool keeps_position; /* Else the position moves to the block's right. */
} Block;

/* Justifies it, clips it to the area, and feeds its height. In standard mode the line must hold
 * no print data. */
void layout_print_block(Printer *printer, const Block *block);

#endif
