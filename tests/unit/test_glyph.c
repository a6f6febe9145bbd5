#include <string.h>

#include "base/array.h"
#include "fonts/code_page.h"
#include "fonts/glyph.h"
#include "tests/support/support.h"

static const Glyph blank;

/* Tests take the fonts up to one of these. */
enum {
    NARROW_MASTERS = 4,
    ALL_MASTERS = 6,
    ALL_FONTS = 11,
};

static Font font_at(int index)
{
    static const CellSize cells[] = {{8, 16}, {9, 24}, {10, 24}, {11, 20}, {16, 24}};
    return index < ALL_MASTERS
               ? master_font((Typeface)(index % TYPEFACE_COUNT), (Master)(index / TYPEFACE_COUNT))
               : font_for_cell(TYPEFACE_RECEIPT, cells[index - ALL_MASTERS]);
}

static Glyph shape(Font font, uint32_t character)
{
    Glyph glyph;
    if (!glyph_find(font, character, &glyph)) {
        ck_abort_msg("font %d lacks U+%04X", font.master, character);
    }
    return glyph;
}

static bool same(Glyph a, Glyph b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static uint32_t full_row(Font font)
{
    return ~(UINT32_MAX >> font.width);
}

static uint32_t column(const Glyph *glyph, int x)
{
    uint32_t dots = 0;
    for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
        dots |= (glyph->rows[y] >> (31 - x) & 1) << y;
    }
    return dots;
}

typedef struct Edges {
    uint32_t left;
    uint32_t right;
    uint32_t top;
    uint32_t bottom;
} Edges;

static Edges edges(Font font, uint32_t character)
{
    const Glyph glyph = shape(font, character);
    const Font cell = font;
    return (Edges){column(&glyph, 0), column(&glyph, cell.width - 1), glyph.rows[0],
                   glyph.rows[cell.height - 1]};
}

START_TEST(ascii_is_distinct_and_shows_emphasis)
{
    const Font font = font_at(_i);
    for (uint32_t character = '!'; character <= '~'; character++) {
        const Glyph glyph = shape(font, character);
        for (uint32_t other = ' '; other < character; other++) {
            ck_assert_msg(!same(glyph, shape(font, other)), "%c is like %c", character, other);
        }
        Glyph bold = glyph;
        for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
            bold.rows[y] |= bold.rows[y] >> 1 & full_row(font);
        }
        ck_assert_msg(character == '_' || !same(glyph, bold), "%c has no room", character);
    }
}
END_TEST

static int rows_from_foot_to_baseline(Font font, uint32_t character)
{
    const Glyph glyph = shape(font, character);
    int end = GLYPH_MAX_DOTS;
    while (end > 0 && glyph.rows[end - 1] == 0) {
        end--;
    }
    return font.baseline - end;
}

START_TEST(classic_letters_stand_level)
{
    for (const uint_least16_t *letter = u"Hx0ÉЖΩẤก"; *letter; letter++) {
        ck_assert_int_eq(
            rows_from_foot_to_baseline(master_font(TYPEFACE_CLASSIC, MASTER_A), *letter), 2);
        ck_assert_int_eq(
            rows_from_foot_to_baseline(master_font(TYPEFACE_CLASSIC, MASTER_B), *letter), 2);
    }
}
END_TEST

static int first_row(Font font, uint32_t character)
{
    const Glyph glyph = shape(font, character);
    int first = 0;
    while (first < GLYPH_MAX_DOTS && glyph.rows[first] == 0) {
        first++;
    }
    return first;
}

/* A TM-T88V's capitals are 20 and 15 dots high, and the small letters of its font A are 15. */
static const struct {
    CellSize cell;
    int capitals, small_letters;
} heights[] = {{{12, 24}, 20, 15}, {{9, 17}, 15, 11}, {{10, 24}, 20, 15}, {{8, 16}, 15, 11}};

START_TEST(receipt_letters_are_even)
{
    const Font font = font_for_cell(TYPEFACE_RECEIPT, heights[_i].cell);
    for (const uint_least16_t *letter = u"ABCDEFGHIKLMNOPRSTUVWXYZ0123456789ÆŁΔΣΩБЖЯ€£"; *letter;
         letter++) {
        ck_assert_int_eq(rows_from_foot_to_baseline(font, *letter), 0);
        ck_assert_int_eq(font.baseline - first_row(font, *letter), heights[_i].capitals);
    }
    for (const uint_least16_t *letter = u"acemnorsuvwxzæαπωвжя\u05D0"; *letter; letter++) {
        ck_assert_int_eq(rows_from_foot_to_baseline(font, *letter), 0);
        ck_assert_int_eq(font.baseline - first_row(font, *letter), heights[_i].small_letters);
    }
}
END_TEST

START_TEST(accented_and_borrowed_letters_share_the_baseline)
{
    const Font font = master_font(TYPEFACE_RECEIPT, (Master)_i);
    for (const uint_least16_t *letter = u"ÉÅẪỜΆЙéỗกա"; *letter; letter++) {
        ck_assert_int_eq(rows_from_foot_to_baseline(font, *letter), 0);
    }
}
END_TEST

START_TEST(receipt_letters_leave_two_blank_columns)
{
    const Font font = master_font(TYPEFACE_RECEIPT, (Master)_i);
    for (uint32_t character = '!'; character <= '~'; character++) {
        const Glyph glyph = shape(font, character);
        const uint32_t margin = column(&glyph, font.width - 2) | column(&glyph, font.width - 1);
        ck_assert_msg((margin != 0) == (character == '_'), "%c", character);
    }
}
END_TEST

/* Shortening must not make a capital into its small letter, or wear off the dots of Arabic. */
START_TEST(shortened_letters_stay_distinct)
{
    static const uint32_t ranges[][2] = {{0xC0, 0xFF},   {0x100, 0x17F},   {0x3A3, 0x3CE},
                                         {0x400, 0x45F}, {0x1EA0, 0x1EF9}, {0x621, 0x63A},
                                         {0x641, 0x64A}, {0xE01, 0xE3A},   {0xFE81, 0xFEFC}};
    const Font font = master_font(TYPEFACE_RECEIPT, (Master)_i);
    const Font classic = master_font(TYPEFACE_CLASSIC, (Master)_i);
    for (size_t i = 0; i < ARRAY_LENGTH(ranges); i++) {
        for (uint32_t one = ranges[i][0]; one <= ranges[i][1]; one++) {
            for (uint32_t other = ranges[i][0]; other < one; other++) {
                if (same(shape(font, one), shape(font, other)) &&
                    !same(shape(classic, one), shape(classic, other))) {
                    ck_abort_msg("U+%04X is like U+%04X", one, other);
                }
            }
        }
    }
}
END_TEST

START_TEST(no_ink_is_outside_the_cell)
{
    const Font font = font_at(_i);
    uint32_t outside = 0;
    for (uint32_t character = 0; character <= 0xFFFF; character++) {
        Glyph glyph;
        glyph_find(font, character, &glyph);
        for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
            outside |= glyph.rows[y] & ~(y < font.height ? full_row(font) : 0);
        }
    }
    ck_assert_uint_eq(outside, 0);
}
END_TEST

START_TEST(spaces_are_blank)
{
    for (const uint_least16_t *space = u" \u00A0\u3000\u200C\uFEFF"; *space; space++) {
        ck_assert(same(shape(font_at(_i), *space), blank));
    }
}
END_TEST

START_TEST(a_missing_character_is_a_box_of_its_own)
{
    /* Control codes, an unassigned code, a surrogate, private use, an emoji, and no character. */
    static const uint32_t missing[] = {0, 0x1F, 0x7F, 0x378, 0xD800, 0xE000, 0x1F600, UINT32_MAX};
    const Font font = font_at(_i);
    for (size_t i = 0; i < ARRAY_LENGTH(missing); i++) {
        Glyph box;
        ck_assert(!glyph_find(font, missing[i], &box));
        ck_assert(!same(box, blank));
        ck_assert(!same(box, shape(font, u'□')));
    }
    ck_assert(!same(shape(font, u'□'), shape(font, u'■')));
}
END_TEST

static void check_printed(Font font, uint32_t character)
{
    const bool invisible = character == 0xA0 || (character >= 0x200C && character <= 0x200F);
    if (same(shape(font, character), blank) != invisible) {
        ck_abort_msg("U+%04X in font %d", character, font.master);
    }
}

START_TEST(every_page_and_national_set_has_glyphs)
{
    const Font font = font_at(_i);
    for (size_t index = 0; code_page_at(index); index++) {
        const CodePage *page = code_page_at(index);
        for (size_t i = 0; i < ARRAY_LENGTH(page->characters); i++) {
            if (page->characters[i] != 0) {
                check_printed(font, page->characters[i]);
            }
        }
    }
    for (int set = 0; set < NATIONAL_SET_COUNT; set++) {
        for (int byte = '!'; byte <= '~'; byte++) {
            check_printed(font, national_set_character(set, (uint8_t)byte));
        }
    }
}
END_TEST

/* A clipped accent would leave two of these alike. */
START_TEST(accents_survive)
{
    static const uint_least16_t letters[] = u"AÀÁÂÃÄÅĂĄẠẢẤẦẨẪẬẮẰẲẴẶOÒÓÔÕÖŐƠỐỒỔỖỚỜỞỠUÙÚÛÜŮŰ";
    for (size_t i = 0; letters[i]; i++) {
        for (size_t j = 0; j < i; j++) {
            ck_assert_msg(!same(shape(font_at(_i), letters[i]), shape(font_at(_i), letters[j])),
                          "U+%04X is like U+%04X", letters[i], letters[j]);
        }
    }
}
END_TEST

START_TEST(frames_join_and_are_closed)
{
    /* Three rows of three cells, then the level and the upright rule that lengthen them. */
    static const uint_least16_t frames[][12] = {
        u"┌┬┐├┼┤└┴┘─│", u"╔╦╗╠╬╣╚╩╝═║", u"╒╤╕╞╪╡╘╧╛═│",
        u"╓╥╖╟╫╢╙╨╜─║", u"┏┳┓┣╋┫┗┻┛━┃", u"╭┬╮├┼┤╰┴╯─│",
    };
    const Font font = font_at(_i);
    for (size_t i = 0; i < ARRAY_LENGTH(frames); i++) {
        const Edges level = edges(font, frames[i][9]);
        const Edges upright = edges(font, frames[i][10]);
        ck_assert(level.left != 0 && level.left == level.right);
        ck_assert(upright.top != 0 && upright.top == upright.bottom);
        for (int place = 0; place < 9; place++) {
            const Edges cell = edges(font, frames[i][place]);
            ck_assert_uint_eq(cell.left, place % 3 > 0 ? level.left : 0);
            ck_assert_uint_eq(cell.right, place % 3 < 2 ? level.left : 0);
            ck_assert_uint_eq(cell.top, place / 3 > 0 ? upright.top : 0);
            ck_assert_uint_eq(cell.bottom, place / 3 < 2 ? upright.top : 0);
        }
    }
}
END_TEST

START_TEST(opposite_blocks_make_a_full_cell)
{
    static const uint_least16_t pairs[][3] = {u"█ ", u"▀▄", u"▌▐", u"░▓", u"▚▞", u"▘▟", u"▉▕"};
    const Font font = font_at(_i);
    for (size_t i = 0; i < ARRAY_LENGTH(pairs); i++) {
        const Glyph first = shape(font, pairs[i][0]);
        const Glyph second = shape(font, pairs[i][1]);
        for (int y = 0; y < font.height; y++) {
            ck_assert_uint_eq(first.rows[y] ^ second.rows[y], full_row(font));
        }
    }
}
END_TEST

START_TEST(arabic_letters_meet_the_tatweel)
{
    /* Letters with four forms: free, final, initial and medial, from these codes on. */
    static const uint32_t letters[] = {0xFB56, 0xFB7A, 0xFB8E, 0xFB92, 0xFBFC, 0xFE89, 0xFE8F,
                                       0xFE95, 0xFE99, 0xFE9D, 0xFEA1, 0xFEA5, 0xFEB1, 0xFEB5,
                                       0xFEB9, 0xFEBD, 0xFEC1, 0xFEC5, 0xFEC9, 0xFECD, 0xFED1,
                                       0xFED5, 0xFED9, 0xFEDD, 0xFEE1, 0xFEE5, 0xFEE9, 0xFEF1};
    const Font font = font_at(_i);
    const Edges join = edges(font, 0x0640);
    ck_assert_uint_eq(join.left, join.right);
    for (size_t i = 0; i < ARRAY_LENGTH(letters); i++) {
        const Edges medial = edges(font, letters[i] + 3);
        ck_assert_msg((edges(font, letters[i] + 1).right & join.left) &&
                          (edges(font, letters[i] + 2).left & join.left) &&
                          (medial.left & join.left) && (medial.right & join.left),
                      "a form of U+%04X does not join", letters[i]);
    }
}
END_TEST

START_TEST(the_kanji_font_centres_narrow_shapes)
{
    const Glyph narrow = shape(master_font((Typeface)_i, MASTER_A), u'Ỹ');
    const Glyph wide = shape(master_font((Typeface)_i, MASTER_KANJI), u'Ỹ');
    for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
        ck_assert_uint_eq(wide.rows[y], narrow.rows[y] >> (24 - 12) / 2);
    }
}
END_TEST

START_TEST(east_asian_characters_are_wide)
{
    for (const uint_least32_t *wide = U"ᄀ\u3000。あア円가힣Ａ￥𠮷"; *wide; wide++) {
        ck_assert_msg(character_is_wide(*wide), "U+%04X", *wide);
    }
    for (const uint_least32_t *narrow = U"Aé€Жก─■①｡ｱﾟ\uFFFD"; *narrow; narrow++) {
        ck_assert_msg(!character_is_wide(*narrow), "U+%04X", *narrow);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ascii_is_distinct_and_shows_emphasis, 0, NARROW_MASTERS);
    tcase_add_test(tests, classic_letters_stand_level);
    tcase_add_loop_test(tests, receipt_letters_are_even, 0, ARRAY_LENGTH(heights));
    tcase_add_loop_test(tests, accented_and_borrowed_letters_share_the_baseline, 0, MASTER_KANJI);
    tcase_add_loop_test(tests, receipt_letters_leave_two_blank_columns, 0, MASTER_KANJI);
    tcase_add_loop_test(tests, shortened_letters_stay_distinct, 0, MASTER_KANJI);
    tcase_add_loop_test(tests, no_ink_is_outside_the_cell, 0, ALL_FONTS);
    tcase_add_loop_test(tests, spaces_are_blank, 0, ALL_FONTS);
    tcase_add_loop_test(tests, a_missing_character_is_a_box_of_its_own, 0, ALL_FONTS);
    tcase_add_loop_test(tests, every_page_and_national_set_has_glyphs, 0, NARROW_MASTERS);
    tcase_add_loop_test(tests, accents_survive, 0, NARROW_MASTERS);
    tcase_add_loop_test(tests, frames_join_and_are_closed, 0, ALL_FONTS);
    tcase_add_loop_test(tests, opposite_blocks_make_a_full_cell, 0, ALL_FONTS);
    tcase_add_loop_test(tests, arabic_letters_meet_the_tatweel, 0, NARROW_MASTERS);
    tcase_add_loop_test(tests, arabic_letters_meet_the_tatweel, ALL_MASTERS, ALL_FONTS);
    tcase_add_loop_test(tests, the_kanji_font_centres_narrow_shapes, 0, TYPEFACE_COUNT);
    tcase_add_test(tests, east_asian_characters_are_wide);
}
