#include "fonts/glyph.h"

#include "fonts/baked.h"
#include "fonts/fit.h"

static size_t find_slot(Master font, uint32_t character)
{
    if (character >= BAKED_CHARACTERS) {
        return 0;
    }
    const size_t block = baked_blocks[font][character / BLOCK_CHARACTERS];
    return baked_slots[block][character % BLOCK_CHARACTERS];
}

static void unpack(Master font, size_t slot, int indent_dots, Glyph *glyph)
{
    const int height = master_font(TYPEFACE_CLASSIC, font).height;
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
    const size_t slot = find_slot(MASTER_A, character);
    if (slot == 0) {
        return false;
    }
    const int spare_dots = master_font(TYPEFACE_CLASSIC, MASTER_KANJI).width -
                           master_font(TYPEFACE_CLASSIC, MASTER_A).width;
    unpack(MASTER_A, slot, spare_dots / 2, glyph);
    return true;
}

static bool find_in_master(Master font, uint32_t character, Glyph *glyph)
{
    if (font != MASTER_KANJI && character - ASCII_FIRST < ASCII_COUNT) {
        *glyph = baked_ascii[font][character - ASCII_FIRST];
        return true;
    }
    const size_t slot = find_slot(font, character);
    if (slot == 0 && font == MASTER_KANJI && find_narrow(character, glyph)) {
        return true;
    }
    unpack(font, slot, 0, glyph);
    return slot != 0;
}

bool glyph_find(Font font, uint32_t character, Glyph *glyph)
{
    const bool found = find_in_master(font.master, character, glyph);
    const Font master = master_font(font.face, font.master);
    if (font.width != master.width || font.height != master.height) {
        *glyph = glyph_fitted(glyph, character, font);
    }
    return found;
}

const char *font_name(PlatenFont font)
{
    static const char names[][6] = {"A", "B", "kanji", "C", "D", "E"};
    return names[font];
}

const char *typeface_name(Typeface face)
{
    return face == TYPEFACE_CLASSIC ? "classic" : "receipt";
}

uint64_t typeface_fingerprint(Typeface face)
{
    return baked_fingerprints[face];
}
