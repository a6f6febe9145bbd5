#include "fonts/glyph.h"

#include "fonts/baked.h"

static size_t find_slot(PlatenFont font, uint32_t character)
{
    if (character >= BAKED_CHARACTERS) {
        return 0;
    }
    const size_t block = baked_blocks[font][character / BLOCK_CHARACTERS];
    return baked_slots[block][character % BLOCK_CHARACTERS];
}

static void unpack(PlatenFont font, size_t slot, int indent_dots, Glyph *glyph)
{
    const int height = font_metrics(font).height;
    const int row_bytes = baked_row_bytes(font);
    const uint8_t *dots =
        baked_dots + baked_font_offsets[font] + slot * (size_t)height * (size_t)row_bytes;
    *glyph = (Glyph){0};
    for (int y = 0; y < height; y++) {
        uint32_t row = 0;
        for (int i = 0; i < row_bytes; i++) {
            row = row << 8 | *dots++;
        }
        glyph->rows[y] = row << (32 - 8 * row_bytes) >> indent_dots;
    }
}

/* Font A's shape in the middle of a Kanji cell. */
static bool find_narrow(uint32_t character, Glyph *glyph)
{
    const size_t slot = find_slot(PLATEN_FONT_A, character);
    if (slot == 0) {
        return false;
    }
    const int spare_dots =
        font_metrics(PLATEN_FONT_KANJI).width - font_metrics(PLATEN_FONT_A).width;
    unpack(PLATEN_FONT_A, slot, spare_dots / 2, glyph);
    return true;
}

bool glyph_find(PlatenFont font, uint32_t character, Glyph *glyph)
{
    if (font != PLATEN_FONT_KANJI && character - ASCII_FIRST < ASCII_COUNT) {
        *glyph = baked_ascii[font][character - ASCII_FIRST];
        return true;
    }
    const size_t slot = find_slot(font, character);
    if (slot == 0 && font == PLATEN_FONT_KANJI && find_narrow(character, glyph)) {
        return true;
    }
    unpack(font, slot, 0, glyph);
    return slot != 0;
}
