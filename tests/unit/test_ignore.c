#include <string.h>

#include "base/array.h"
#include "formats/golden/ignore.h"
#include "tests/support/support.h"

/* `masked` has a # for each byte that the pattern matches. */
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
    {"[\u00A1-\uD7FF]", "aé", "a##"},
    /* Where POSIX and PCRE2 differ. */
    {"No|No [0-9]+", "No 12", "#####"},
    {"(a|ab)(c|bcd)?", "abcd", "####"},
    {"\\<a.\\>", "ab cab abc", "## cab abc"},
    {"a{,2}b", "aaab", "a###"},
    {"a{2}+", "aaaaa", "####a"},
    {"(ab){2}{2}", "ababababab", "########ab"},
    {"1)", "(1)", "(##"},
    {"[:a:]", "a:b", "##b"},
    {"\\d", "\u0663", "\u0663"},
    {"\\s", "\u00A0 ", "\u00A0#"},
    {"[[:punct:]]", "a\u20AC", "a###"},
    {"(?i)[[:upper:]]", "a1", "#1"},
    /* What only PCRE2 has. */
    {"<.*?>", "<a> b <c>", "### b ###"},
    {"(?<=No )\\d", "1 No 2", "1 No #"},
    {"(.)\\1", "abb", "a##"},
    {"\\p{Greek}", "a\u03B1", "a##"},
    {"[[:xdigit:][.].]]", "gf]", "g##"},
};

START_TEST(patterns_mark_what_they_match)
{
    PlatenIgnore *rules = platen_ignore_new(NULL, NULL);
    PlatenError error = {0};
    ck_assert_msg(platen_ignore_add(rules, PLATEN_IGNORE_TEXT, matches[_i].pattern, &error), "%s",
                  error.message);
    bool marks[64] = {false};
    char masked[64] = "";
    ck_assert(ignore_mark_text(rules, matches[_i].text, marks, NULL));
    for (size_t at = 0; matches[_i].text[at] != '\0'; at++) {
        masked[at] = (char)(marks[at] ? '#' : matches[_i].text[at]);
    }
    ck_assert_str_eq(masked, matches[_i].masked);
    bool is_code = false;
    ck_assert(ignore_mark_code(rules, matches[_i].text, &is_code, NULL) && !is_code);
    platen_ignore_free(rules);
}
END_TEST

static const struct {
    const char *pattern, *reason;
} refusals[] = {
    {"", "empty"},
    {"(a", "backslash before"},
    {"[a", "backslash before"},
    {"a\\", "at end of pattern"},
    {"caf\xe9", "UTF-8"},
    {"((a{99}b){99}){99}", "too large"},
    {"[[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a[:a:]]", "backslash before"},
};

START_TEST(a_bad_pattern_is_refused)
{
    PlatenIgnore *rules = platen_ignore_new(NULL, NULL);
    PlatenError error;
    ck_assert(!platen_ignore_add(rules, PLATEN_IGNORE_TEXT, refusals[_i].pattern, &error));
    ck_assert_msg(strstr(error.message, refusals[_i].reason) != NULL, "%s", error.message);
    platen_ignore_free(rules);
}
END_TEST

START_TEST(a_rule_that_backtracks_without_end_meets_a_limit)
{
    PlatenIgnore *rules = platen_ignore_new(NULL, NULL);
    PlatenError error;
    bool marks[64] = {false};
    ck_assert(platen_ignore_add(rules, PLATEN_IGNORE_TEXT, "(a+?)+[bc]", NULL));
    ck_assert(!ignore_mark_text(rules, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", marks, &error));
    ck_assert_int_eq(error.status, PLATEN_ERROR_LIMIT);
    platen_ignore_free(rules);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_rule_that_backtracks_without_end_meets_a_limit);
    tcase_add_loop_test(tests, patterns_mark_what_they_match, 0, ARRAY_LENGTH(matches));
    tcase_add_loop_test(tests, a_bad_pattern_is_refused, 0, ARRAY_LENGTH(refusals));
}
