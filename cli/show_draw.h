#ifndef PLATEN_CLI_SHOW_DRAW_H
#define PLATEN_CLI_SHOW_DRAW_H

#include "cli/show_terminal.h"
#include "output/sink.h"
#include "render/bitmap.h"

/* Draws whole rows of dots, no wider than the terminal, and leaves the cursor below them. */
typedef bool TerminalPainter(const Bitmap *dots, Rect part, const Terminal *terminal, Sink sink,
                             PlatenError *error);

TerminalPainter show_kitty;
TerminalPainter show_sixel;
TerminalPainter show_blocks;

#endif
