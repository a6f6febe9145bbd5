#ifndef PLATEN_EMULATOR_LAYOUT_CHARACTERS_H
#define PLATEN_EMULATOR_LAYOUT_CHARACTERS_H

/* From text bytes to cells in the line. */

#include "emulator/paper/line.h"
#include "emulator/state/command.h"
#include "fonts/multibyte.h"

/* Prints characters from the start of the source, up to a control byte or a wrapped line. Returns
 * the bytes used, or one more than are available if the first character is not whole yet. */
size_t characters_print(Printer *printer, const Source *source);
/* Prints ASCII text of the printer's own, as if `bytes` had held it. */
void characters_print_own(Printer *printer, const char *text, Span bytes);

/* The cell that a single-byte character would get now. */
Cell characters_cell(Printer *printer);
/* The font that ESC M or ESC ! selected. */
Font characters_font(const Printer *printer);
/* The multi-byte encoding in force; false if text is read one byte a character. */
bool characters_encoding(const Printer *printer, Encoding *encoding);
/* Which user-defined Kanji two bytes are in an encoding, or -1. */
int user_kanji_index(Encoding encoding, uint8_t first, uint8_t second);
/* From columns of three bytes, top dot first. Dots below `height` are dropped. */
Glyph glyph_from_columns(const uint8_t *columns, int width, int height);
/* Makes `user_glyphs` usable. False, with the printer failed, when memory runs out. */
bool characters_reserve_user_glyphs(Printer *printer);

#endif
