#ifndef PLATEN_FONTS_BAKED_H
#define PLATEN_FONTS_BAKED_H

/* The tables that fonts/baker/ writes. None holds a pointer, so the loader touches none of them,
 * and a page of one is read from the program's file only when a character on it is printed. */

#include <stddef.h>
#include <stdint.h>

#include "fonts/code_page.h"
#include "fonts/glyph.h"
#include "fonts/multibyte.h"

enum {
    MASTER_COUNT = MASTER_KANJI + 1,
    BAKED_FONT_COUNT = TYPEFACE_COUNT * MASTER_COUNT, /* By face, then by master. */
    BAKED_CHARACTERS = 0x10000, /* The fonts cover the Basic Multilingual Plane. */
    BLOCK_CHARACTERS = 256,
    BLOCK_COUNT = BAKED_CHARACTERS / BLOCK_CHARACTERS,

    ASCII_FIRST = ' ',
    ASCII_COUNT = '~' - ' ' + 1,

    /* Codes of two bytes. The encodings up to Shift JIS have a table each. */
    PAIR_TABLE_COUNT = ENCODING_SHIFT_JIS + 1,
    LEAD_FIRST = 0x81,
    LEAD_COUNT = 0xFE - LEAD_FIRST + 1,
    TRAIL_FIRST = 0x40,
    TRAIL_COUNT = 0xFE - TRAIL_FIRST + 1,

    /* GB18030's codes of four bytes for the Basic Multilingual Plane. */
    QUAD_COUNT = 39420,
};

/* All that a Latin receipt reads is in these four, which lie together. */
extern const uint64_t baked_fingerprints[TYPEFACE_COUNT];
extern const Glyph baked_ascii[TYPEFACE_COUNT][MASTER_B + 1][ASCII_COUNT];
extern const size_t baked_code_page_count;
extern const CodePage baked_code_pages[];

/* A block of characters is a row of baked_slots, and a slot numbers a glyph within its font's part
 * of baked_dots. Row 0 is empty, and glyph 0 is the hollow box. The receipt face holds only the
 * glyphs in which it differs from the classic one. */
extern const uint16_t baked_blocks[BAKED_FONT_COUNT][BLOCK_COUNT];
extern const uint16_t baked_slots[][BLOCK_CHARACTERS];
extern const size_t baked_font_offsets[BAKED_FONT_COUNT];
/* Rows from the top, each of baked_row_bytes(), with the leftmost dot in the first top bit. */
extern const uint8_t baked_dots[];

/* Unicode characters; 0 for an unassigned code. */
extern const uint16_t baked_pairs[PAIR_TABLE_COUNT][LEAD_COUNT][TRAIL_COUNT];
extern const uint16_t baked_quads[QUAD_COUNT];

static inline int baked_row_bytes(Master font)
{
    return (master_font(TYPEFACE_CLASSIC, font).width + 7) / 8;
}

#endif
