#include "fonts/glyph.h"

#include "fonts/baked.h"
#include "fonts/fit.h"

static size_t find_slot(size_t table, uint32_t character)
{
    if (character >= BAKED_CHARACTERS) {
        return 0;
    }
    const size_t block = baked_blocks[table][character / BLOCK_CHARACTERS];
    return baked_slots[block][character % BLOCK_CHARACTERS];
}

static bool unpack(Font master, uint32_t character, Glyph *glyph)
{
    size_t table = (size_t)master.face * MASTER_COUNT + master.master;
    if (find_slot(table, character) == 0) {
        table = (size_t)TYPEFACE_CLASSIC * MASTER_COUNT + master.master;
    }
    const size_t slot = find_slot(table, character);
    const int row_bytes = baked_row_bytes(master.master);
    const uint8_t *dots =
        baked_dots + baked_font_offsets[table] + slot * (size_t)master.height * (size_t)row_bytes;
    *glyph = (Glyph){0};
    for (int y = 0; y < master.height; y++, dots += row_bytes) {
        glyph->rows[y] = (uint32_t)dots[0] << 24 |
                         (uint32_t)(dots[1] << 16 | (row_bytes > 2 ? dots[2] << 8 : 0));
    }
    return slot != 0;
}

/* Font A's shape in the middle of a Kanji cell. */
static bool find_narrow(Font kanji, uint32_t character, Glyph *glyph)
{
    const Font narrow = master_font(kanji.face, MASTER_A);
    Glyph shape;
    if (!unpack(narrow, character, &shape)) {
        return false;
    }
    for (int y = 0; y < narrow.height; y++) {
        glyph->rows[y] = shape.rows[y] >> (kanji.width - narrow.width) / 2;
    }
    return true;
}

bool glyph_find(Font font, uint32_t character, Glyph *glyph)
{
    if (font.master == MASTER_KANJI) {
        return unpack(font, character, glyph) || find_narrow(font, character, glyph);
    }
    const Font master = master_font(font.face, font.master);
    bool found = true;
    if (character - ASCII_FIRST < ASCII_COUNT) {
        *glyph = baked_ascii[font.face][font.master][character - ASCII_FIRST];
    } else {
        found = unpack(master, character, glyph);
    }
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
