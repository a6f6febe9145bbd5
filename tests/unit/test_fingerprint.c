/* Users keep pictures of their receipts as goldens, so one changed dot fails their tests. These
 * numbers change only on purpose. If one fails on a new machine, its font packages or its iconv
 * differ from those in NOTICE.md. */

#include <inttypes.h>

#include "base/array.h"
#include "fonts/baked.h"
#include "tests/support/support.h"

/* Takes numbers, not bytes, so that byte order does not matter. */
static uint64_t mix(uint64_t hash, uint32_t number)
{
    hash = (hash ^ number) * UINT64_C(0x100000001B3);
    return hash ^ hash >> 32;
}

static void check_pinned(const char *what, uint64_t hash, uint64_t pinned)
{
    ck_assert_msg(hash == pinned, "%s changed: the fingerprint is now 0x%016" PRIX64, what, hash);
}

static const struct {
    const char *name;
    Master font;
    uint32_t last_character;
    uint64_t pinned;
} fonts[] = {
    {"ASCII in font A", MASTER_A, 0x7F, 0xA24F88F2D10F9FBB},
    {"ASCII in font B", MASTER_B, 0x7F, 0x72AEF004F860015C},
    {"font A", MASTER_A, 0xFFFF, 0x5D0B901B8EC2EC96},
    {"font B", MASTER_B, 0xFFFF, 0xD3C82A5ABA914BC8},
    {"the Kanji font", MASTER_KANJI, 0xFFFF, 0x6AF97253FAD698C8},
};

static uint64_t mix_font(uint64_t hash, Font font, uint32_t last_character)
{
    for (uint32_t character = 0; character <= last_character; character++) {
        Glyph glyph;
        hash = mix(hash, glyph_find(font, character, &glyph));
        for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
            hash = mix(hash, glyph.rows[y]);
        }
    }
    return hash;
}

START_TEST(classic_glyphs_are_unchanged)
{
    const Font font = master_font(TYPEFACE_CLASSIC, fonts[_i].font);
    check_pinned(fonts[_i].name, mix_font(1, font, fonts[_i].last_character), fonts[_i].pinned);
}
END_TEST

/* Each way of drawing the receipt face: its two masters, the fitted cells, and Kanji. */
START_TEST(the_receipt_face_is_unchanged)
{
    const Typeface face = TYPEFACE_RECEIPT;
    const Font cells[] = {master_font(face, MASTER_A), master_font(face, MASTER_B),
                          font_for_cell(face, (CellSize){10, 24}),
                          font_for_cell(face, (CellSize){8, 16}), master_font(face, MASTER_KANJI)};
    uint64_t hash = 1;
    for (size_t i = 0; i < ARRAY_LENGTH(cells); i++) {
        hash = mix_font(hash, cells[i], 0xFFFF);
    }
    check_pinned("the receipt face", hash, 0x6085F1580DD20833);
    ck_assert(typeface_fingerprint(face) != typeface_fingerprint(TYPEFACE_CLASSIC));
}
END_TEST

START_TEST(code_pages_are_unchanged)
{
    uint64_t hash = 1;
    for (size_t index = 0; code_page_at(index); index++) {
        const CodePage *page = code_page_at(index);
        for (const char *letter = page->name; *letter; letter++) {
            hash = mix(hash, (uint8_t)*letter);
        }
        for (size_t i = 0; i < ARRAY_LENGTH(page->characters); i++) {
            hash = mix(hash, page->characters[i]);
        }
    }
    check_pinned("the code pages", hash, 0x3E46E12D9E57D578);
}
END_TEST

START_TEST(multibyte_tables_are_unchanged)
{
    uint64_t hash = 1;
    for (int encoding = 0; encoding < PAIR_TABLE_COUNT; encoding++) {
        for (int i = 0; i < LEAD_COUNT * TRAIL_COUNT; i++) {
            hash = mix(hash, baked_pairs[encoding][i / TRAIL_COUNT][i % TRAIL_COUNT]);
        }
    }
    for (int i = 0; i < QUAD_COUNT; i++) {
        hash = mix(hash, baked_quads[i]);
    }
    check_pinned("the multi-byte tables", hash, 0x4619F61EE1A8E253);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, classic_glyphs_are_unchanged, 0, ARRAY_LENGTH(fonts));
    tcase_add_test(tests, the_receipt_face_is_unchanged);
    tcase_add_test(tests, code_pages_are_unchanged);
    tcase_add_test(tests, multibyte_tables_are_unchanged);
}
