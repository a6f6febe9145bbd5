#ifndef PLATEN_FORMATS_OUTPUT_TERMINAL_H
#define PLATEN_FORMATS_OUTPUT_TERMINAL_H

#include "base/sink.h"
#include "render/bitmap.h"

/* Draws whole rows of dots, no wider than the terminal, and leaves the cursor below them. */
typedef bool TerminalPainter(const Bitmap *dots, Rect part, const PlatenTerminal *terminal,
                             PlatenSink sink, PlatenError *error);

TerminalPainter show_blocks;

#endif
