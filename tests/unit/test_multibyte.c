#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "fonts/glyph.h"
#include "fonts/multibyte.h"
#include "tests/support/support.h"

static const struct {
    Encoding encoding;
    const char *bytes;
    Sequence expected;
} examples[] = {
    {ENCODING_GB18030, "A\xB0", {SEQUENCE_SINGLE, 1, 'A'}},
    {ENCODING_GB18030, "\x80", {SEQUENCE_SINGLE, 1, 0}},
    {ENCODING_GB18030, "\xB0\xA1z", {SEQUENCE_WHOLE, 2, u'啊'}},
    {ENCODING_GB18030, "\x81\x40", {SEQUENCE_WHOLE, 2, u'丂'}},
    {ENCODING_GB18030, "\xFE\xA1", {SEQUENCE_WHOLE, 2, 0}}, /* User-defined. */
    {ENCODING_GB18030, "\x81\x39\xEE\x39", {SEQUENCE_WHOLE, 4, 0x3400}},
    {ENCODING_GB18030, "\x84\x31\xA5\x30", {SEQUENCE_WHOLE, 4, 0}}, /* Just past U+FFFF. */
    {ENCODING_GB18030, "\x90\x30\x81\x30", {SEQUENCE_WHOLE, 4, 0x10000}},
    {ENCODING_GB18030, "\xE3\x32\x9A\x35", {SEQUENCE_WHOLE, 4, 0x10FFFF}},
    {ENCODING_GB18030, "\xE3\x32\x9A\x36", {SEQUENCE_WHOLE, 4, 0}},
    {ENCODING_GB18030, "\xA6\xD9", {SEQUENCE_WHOLE, 2, 0xFE10}},         /* The 2022 edition's. */
    {ENCODING_GB18030, "\x84\x31\x82\x36", {SEQUENCE_WHOLE, 4, 0xFE10}}, /* The 2005 edition's. */
    {ENCODING_GB18030, "\x82\x35\x90\x37", {SEQUENCE_WHOLE, 4, 0x9FB4}},
    {ENCODING_GB18030, "\x81\x35\xF4\x37", {SEQUENCE_WHOLE, 4, 0x1E3F}},
    {ENCODING_GB18030, "\x81\x30\x81", {SEQUENCE_UNFINISHED, 1, 0}},
    {ENCODING_GB18030, "\x81\x30\n", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_GB18030, "\x81\x30\x81\n", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_GB18030, "\xB0\x7F", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_BIG5, "\xA4\x40", {SEQUENCE_WHOLE, 2, u'一'}},
    {ENCODING_BIG5, "\xA4\x80", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_EUC_KR, "\xB0\xA1", {SEQUENCE_WHOLE, 2, u'가'}},
    {ENCODING_EUC_KR, "\x8C\x63", {SEQUENCE_WHOLE, 2, u'똠'}},
    {ENCODING_EUC_KR, "\xB0[", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_SHIFT_JIS, "\x88\x9F", {SEQUENCE_WHOLE, 2, u'亜'}},
    {ENCODING_SHIFT_JIS, "\x87\x8A", {SEQUENCE_WHOLE, 2, u'㈱'}},
    {ENCODING_SHIFT_JIS, "\xB1\xB2", {SEQUENCE_SINGLE, 1, u'ｱ'}},
    {ENCODING_SHIFT_JIS, "\x88\xFD", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_JIS, "0!", {SEQUENCE_WHOLE, 2, u'亜'}},
    {ENCODING_JIS, "w!", {SEQUENCE_WHOLE, 2, 0}}, /* User-defined. */
    {ENCODING_JIS, " 0", {SEQUENCE_SINGLE, 1, ' '}},
    {ENCODING_JIS, "0\n", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_UTF8, "é", {SEQUENCE_WHOLE, 2, 0xE9}},
    {ENCODING_UTF8, "𠮷", {SEQUENCE_WHOLE, 4, 0x20BB7}},
    {ENCODING_UTF8, "\xE5\x86", {SEQUENCE_UNFINISHED, 1, 0}},
    {ENCODING_UTF8, "\xE5\n", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_UTF8, "\x86", {SEQUENCE_BROKEN, 1, 0}},
    {ENCODING_UTF8, "\xE0\x80\x80", {SEQUENCE_BROKEN, 1, 0}}, /* Overlong. */
    {ENCODING_UTF8, "\xED\xA0\x80", {SEQUENCE_BROKEN, 1, 0}}, /* A surrogate. */
};

static bool same(Sequence a, Sequence b)
{
    return a.kind == b.kind && a.length == b.length && a.character == b.character;
}

static void check_example(size_t index)
{
    const char *bytes = examples[index].bytes;
    const Sequence got =
        multibyte_decode(examples[index].encoding, (const uint8_t *)bytes, strlen(bytes));
    ck_assert_msg(same(got, examples[index].expected), "example %zu: kind %d, %zu bytes, U+%04X",
                  index, got.kind, got.length, got.character);
}

START_TEST(examples_decode)
{
    for (size_t i = 0; i < ARRAY_LENGTH(examples); i++) {
        check_example(i);
    }
}
END_TEST

/* From a copy of exactly that size, so that ASan sees a read past the end. */
static Sequence decode_start(Encoding encoding, const uint8_t *bytes, size_t length)
{
    uint8_t *copy = malloc(length);
    if (!copy) {
        abort();
    }
    memcpy(copy, bytes, length);
    const Sequence sequence = multibyte_decode(encoding, copy, length);
    free(copy);
    return sequence;
}

START_TEST(more_bytes_never_change_an_answer)
{
    Chance chance = {18030};
    for (int round = 0; round < 20000; round++) {
        uint8_t bytes[4];
        chance_fill(&chance, bytes, sizeof bytes);
        const Sequence last = decode_start((Encoding)_i, bytes, sizeof bytes);
        for (size_t length = 1; length <= sizeof bytes; length++) {
            const Sequence early = decode_start((Encoding)_i, bytes, length);
            const bool waits = early.kind == SEQUENCE_UNFINISHED && length < sizeof bytes;
            if (!waits && (!same(early, last) || early.kind == SEQUENCE_UNFINISHED ||
                           early.length > length)) {
                ck_abort_msg("round %d, %zu bytes", round, length);
            }
        }
    }
}
END_TEST

/* Returns how many characters from `first` to `last` have a code of two bytes. */
static int count_pairs(Encoding encoding, uint32_t first, uint32_t last)
{
    int count = 0;
    for (int code = 0; code <= 0xFFFF; code++) {
        const uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code};
        const Sequence sequence = multibyte_decode(encoding, bytes, sizeof bytes);
        count += sequence.length == 2 && sequence.character >= first && sequence.character <= last;
    }
    return count;
}

START_TEST(the_sets_are_whole)
{
    ck_assert_int_eq(count_pairs(ENCODING_GB18030, 0x4E00, 0x9FA5), 20902); /* All of them. */
    ck_assert_int_eq(count_pairs(ENCODING_EUC_KR, 0xAC00, 0xD7A3), 19 * 21 * 28);
    ck_assert_int_ge(count_pairs(ENCODING_BIG5, 0x4E00, 0xFAFF), 5401 + 7652); /* Two levels. */
    ck_assert_int_ge(count_pairs(ENCODING_JIS, 0x4E00, 0x9FA5), 2965 + 3390);
}
END_TEST

START_TEST(every_code_of_two_bytes_has_a_glyph)
{
    static const Glyph blank;
    for (int code = 0; code <= 0xFFFF; code++) {
        const uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code};
        const Sequence sequence = multibyte_decode((Encoding)_i, bytes, sizeof bytes);
        const uint32_t character = sequence.character;
        if (sequence.length < 2 || character == 0 || character == 0x3000 || character == 0x3164) {
            continue; /* The last two are spaces. */
        }
        Glyph glyph;
        if (!glyph_find(master_font(TYPEFACE_RECEIPT, MASTER_KANJI), character, &glyph) ||
            memcmp(&glyph, &blank, sizeof glyph) == 0) {
            ck_abort_msg("code %04X, U+%04X", code, character);
        }
    }
}
END_TEST

/* EUC-JP is JIS with the top bits set, which checks the arithmetic that leads to Shift JIS. */
START_TEST(jis_kanji_agree_with_euc_jp)
{
    iconv_t converter = iconv_open("UTF-16BE", "EUC-JP");
    ck_assert_int_ne((intptr_t)converter, -1);
    for (int index = 0; index < (0x74 - 0x30) * 94; index++) {
        const uint8_t jis[] = {(uint8_t)(0x30 + index / 94), (uint8_t)(0x21 + index % 94)};
        uint8_t euc[] = {jis[0] | 0x80, jis[1] | 0x80};
        uint8_t unit[2] = {0};
        char *from = (char *)euc;
        char *to = (char *)unit;
        size_t length = sizeof euc;
        size_t room = sizeof unit;
        iconv(converter, &from, &length, &to, &room);
        ck_assert_int_eq(multibyte_decode(ENCODING_JIS, jis, 2).character, unit[0] << 8 | unit[1]);
    }
    iconv_close(converter);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, examples_decode);
    tcase_add_loop_test(tests, more_bytes_never_change_an_answer, 0, ENCODING_UTF8 + 1);
    tcase_add_test(tests, the_sets_are_whole);
    tcase_add_loop_test(tests, every_code_of_two_bytes_has_a_glyph, 0, ENCODING_JIS + 1);
    tcase_add_test(tests, jis_kanji_agree_with_euc_jp);
}
