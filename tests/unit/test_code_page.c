#include <iconv.h>
#include <stdbool.h>

#include "base/array.h"
#include "fonts/code_page.h"
#include "tests/support/support.h"

static uint32_t character_of(const char *name, int byte)
{
    const CodePage *page = code_page_find(name);
    ck_assert_ptr_nonnull(page);
    return page->characters[byte - 0x80];
}

START_TEST(pages_are_found_by_name)
{
    ck_assert_str_eq(code_page_find("iso8859-15")->name, "iso8859-15");
    ck_assert_ptr_null(code_page_find("cp43"));
    ck_assert_ptr_null(code_page_find("cp4370"));
    ck_assert_ptr_null(code_page_find(""));
    ck_assert_ptr_null(code_page_find("longer than any name can be"));
    for (size_t i = 0; code_page_at(i); i++) {
        ck_assert_ptr_eq(code_page_find(code_page_at(i)->name), code_page_at(i));
    }
}
END_TEST

/* 0 for a control code, and for a byte that is no character. */
static uint32_t converted(iconv_t converter, int byte)
{
    char input = (char)byte;
    uint8_t unit[2] = {0};
    char *from = &input;
    char *to = (char *)unit;
    size_t length = 1;
    size_t room = sizeof unit;
    iconv(converter, &from, &length, &to, &room);
    iconv(converter, NULL, NULL, &to, &room); /* Some hold a letter back for its accent. */
    const uint32_t character = (uint32_t)(unit[0] << 8 | unit[1]);
    return character < 0xA0 ? 0 : character;
}

/* The command-line tests compare more pages with Python's codecs. */
static const char *const iconv_pages[] = {
    "cp437",  "cp737",     "cp771",     "cp772",      "cp774",  "cp775",  "cp850",
    "cp852",  "cp855",     "cp858",     "cp860",      "cp861",  "cp862",  "cp863",
    "cp864",  "cp865",     "cp866",     "cp869",      "cp874",  "cp1125", "cp1250",
    "cp1251", "cp1252",    "cp1253",    "cp1254",     "cp1255", "cp1256", "cp1257",
    "cp1258", "iso8859-1", "iso8859-7", "iso8859-15", "rk1048", "viscii",
};

static void check_with_iconv(size_t index)
{
    const char *name = iconv_pages[index];
    iconv_t converter = iconv_open("UTF-16BE", name);
    ck_assert_msg((intptr_t)converter != -1, "iconv lacks %s", name);
    for (int byte = 0x80; byte <= 0xFF; byte++) {
        ck_assert_msg(character_of(name, byte) == converted(converter, byte), "%s, byte %02X", name,
                      byte);
    }
    iconv_close(converter);
}

START_TEST(pages_agree_with_iconv)
{
    for (size_t i = 0; i < ARRAY_LENGTH(iconv_pages); i++) {
        check_with_iconv(i);
    }
}
END_TEST

START_TEST(printers_own_pages_have_their_own_characters)
{
    ck_assert_uint_eq(character_of("cp857", 0xD5), u'€');
    ck_assert_uint_eq(character_of("katakana", 0x95), u'─');
    ck_assert_uint_eq(character_of("katakana", 0xB1), u'ｱ');
    ck_assert_uint_eq(character_of("katakana", 0xF1), u'円');
    ck_assert_uint_eq(character_of("tcvn3-1", 0xAE), u'đ');
    ck_assert_uint_eq(character_of("tcvn3-2", 0xA7), u'Đ');
    ck_assert_uint_eq(character_of("cp1118", 0xB5), u'Ą');
}
END_TEST

START_TEST(thai_pages_have_all_consonants)
{
    static const char *const names[] = {"thai11", "thai13", "thai14", "thai16",
                                        "thai17", "thai18", "thai42"};
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        for (uint32_t letter = u'ก'; letter <= u'ฮ'; letter++) {
            int count = 0;
            for (int byte = 0x80; byte <= 0xFF; byte++) {
                count += code_page_find(names[i])->characters[byte - 0x80] == letter;
            }
            ck_assert_msg(count == 1, "%s has U+%04X %d times", names[i], letter, count);
        }
    }
}
END_TEST

static void check_national_set(int set)
{
    /* For each set, the bytes that change and what they become. */
    static const struct {
        const char *bytes;
        const uint_least16_t *characters;
    } changes[NATIONAL_SET_COUNT] = {
        {"", u""},
        {"@[\\]{|}~", u"à°ç§éùè¨"},
        {"@[\\]{|}~", u"§ÄÖÜäöüß"},
        {"#", u"£"},
        {"[\\]{|}", u"ÆØÅæøå"},
        {"$@[\\]^`{|}~", u"¤ÉÄÖÅÜéäöåü"},
        {"[]`{|}~", u"°éùàòèì"},
        {"#[\\]{|", u"₧¡Ñ¿¨ñ"},
        {"\\", u"¥"},
        {"$@[\\]^`{|}~", u"¤ÉÆØÅÜéæøåü"},
        {"@[\\]^`{|}~", u"ÉÆØÅÜéæøåü"},
        {"@[\\]^{|}~", u"á¡Ñ¿éíñóú"},
        {"@[\\]^`{|}~", u"á¡Ñ¿éüíñóú"},
        {"\\", u"₩"},
        {"@[\\]^`{|}~", u"ŽŠĐĆČžšđćč"},
        {"$", u"¥"},
        {"#", u"₫"},
        {"%*", u"\u066A\u066D"},
    };
    size_t next = 0;
    for (int byte = 0; byte < 0x80; byte++) {
        const bool changed = byte != 0 && changes[set].bytes[next] == byte;
        const uint32_t expected = changed ? changes[set].characters[next++] : (uint32_t)byte;
        ck_assert_uint_eq(national_set_character(set, (uint8_t)byte), expected);
    }
}

START_TEST(national_sets_replace_only_their_own_bytes)
{
    for (int i = 0; i < NATIONAL_SET_COUNT; i++) {
        check_national_set(i);
    }
}
END_TEST

START_TEST(an_unknown_national_set_changes_nothing)
{
    ck_assert_str_eq(national_set_name(2), "Germany");
    ck_assert_str_eq(national_set_name(NATIONAL_SET_COUNT), "unknown");
    ck_assert_uint_eq(national_set_character(NATIONAL_SET_COUNT, '#'), '#');
    ck_assert_uint_eq(national_set_character(-1, '#'), '#');
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, pages_are_found_by_name);
    tcase_add_test(tests, pages_agree_with_iconv);
    tcase_add_test(tests, printers_own_pages_have_their_own_characters);
    tcase_add_test(tests, thai_pages_have_all_consonants);
    tcase_add_test(tests, national_sets_replace_only_their_own_bytes);
    tcase_add_test(tests, an_unknown_national_set_changes_nothing);
}
