#include <string.h>

#include "base/array.h"
#include "golden/ignore.h"
#include "tests/support/support.h"

/* `masked` has a # for each byte that the pattern matches. */
#define WIDE_RANGE "\u00A1-\uD7FF" /* 55,135 characters. */
#define THREE_WIDE_RANGES WIDE_RANGE WIDE_RANGE WIDE_RANGE
#define NINE_WIDE_RANGES THREE_WIDE_RANGES THREE_WIDE_RANGES THREE_WIDE_RANGES

static const struct {
    const char *pattern, *text, *masked;
} matches[] = {
    {"[0-9]{2}:[0-9]{2}", "at 12:00 or 9:30, 18:45", "at ##### or 9:30, #####"},
    {"\\d+", "a12 d3", "a## d#"},
    {"\\D\\s\\S", "1 a b", "1 ###"},
    {"\\w+", "a_1-b", "###-#"},
    {"[\\d.]+", "d 9.50\\", "d ####\\"},
    {"[a\\-c]", "abc-", "#b##"},
    {"[\\]\\^x]", "a]^\\", "a##\\"},
    {"[]\\d]", "a]1", "a##"},
    {"[^\\d]", "1d", "1#"},
    {"[[:upper:]\\d]", "aB1", "a##"},
    {"\\\\d", "\\d 1", "## 1"},
    {"\\(\\d\\)\\?", "(1)? 1", "#### 1"},
    {"[(?*?]", "a(?", "a##"},
    {"(?:ab)+", "ababa", "####a"},
    {"(?i)order", "ORDER 1", "##### 1"},
    {"^\\d", "123", "#23"},
    {"\\d$", "123", "12#"},
    {"\\b\\d", "12 34", "#2 #4"},
    {"x*", "aéxb", "aé#b"},
    {"a.b", "aéb", "####"},
    {"[ä]", "äö", "##ö"},
    {"[а-я]+", "1 да", "1 ####"},
    {"[" NINE_WIDE_RANGES "]", "aé", "a##"},
    {"[[:xdigit:][.].]]", "gf]", "g##"},
};

START_TEST(patterns_mark_what_they_match)
{
    IgnoreRule *rules = NULL;
    PlatenError error = {0};
    ck_assert_msg(ignore_add(&rules, IGNORE_TEXT, matches[_i].pattern, &error), "%s",
                  error.message);
    bool marks[64] = {false};
    char masked[64] = "";
    ck_assert(ignore_mark_text(rules, matches[_i].text, marks));
    for (size_t at = 0; matches[_i].text[at] != '\0'; at++) {
        masked[at] = (char)(marks[at] ? '#' : matches[_i].text[at]);
    }
    ck_assert_str_eq(masked, matches[_i].masked);
    bool is_code = false;
    ck_assert(ignore_mark_code(rules, matches[_i].text, &is_code) && !is_code);
    ignore_free(rules, NULL);
}
END_TEST

static const struct {
    const char *pattern, *reason;
} refusals[] = {
    {"", "empty"},
    {"(a", "backslash before"},
    {"[a", "backslash before"},
    {"a\\", "ends in a"},
    {"[a\\", "ends in a"},
    {".*?x", "lazy"},
    {"(?<=a)b", "look-"},
    {"\\p{L}", "\\p is not"},
    {"[\\D]", "\\D is not"},
    {"caf\xe9", "UTF-8"},
    {"(a)\\1", "\\1 is not"},
    {"a++", "follows another"},
    {"((a{99}){99}){99}", "limit"},
    {"a{99}{99}", "limit"},
    {"([ab]{99}){9}", "limit"},
    {"(\\b){40}", "limit"},
    {"[" NINE_WIDE_RANGES "][" WIDE_RANGE "]", "limit of 500000"},
    {"[[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a:]]", "backslash before"},
};

START_TEST(what_posix_would_misread_is_refused)
{
    IgnoreRule *rules = NULL;
    PlatenError error;
    ck_assert(!ignore_add(&rules, IGNORE_TEXT, refusals[_i].pattern, &error));
    ck_assert_msg(strstr(error.message, refusals[_i].reason) != NULL, "%s", error.message);
    ck_assert_ptr_null(rules);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, patterns_mark_what_they_match, 0, ARRAY_LENGTH(matches));
    tcase_add_loop_test(tests, what_posix_would_misread_is_refused, 0, ARRAY_LENGTH(refusals));
}
