/* A wrong case must fail, and say where and why. */
#include <string.h>

#include "base/array.h"
#include "tests/support/support.h"

static const struct {
    const char *line;
    const char *complaint;
} wrong_lines[] = {
    {"expect text \"A\" x=1", "text \"A\" x=0 y=0"},
    {"expect text \"B\"", "0 such"},
    {"expect no text", "1 such"},
    {"expect 2 items", "1 such"},
    {"expect no text colour=red", "unknown field colour"},
    {"expect no diagnostic line-warps", "unknown diagnostic"},
    {"expect no event bang", "unknown event"},
    {"expect picture", "unknown expectation"},
    {"expect paper height=31", "height=30"},
    {"expect solid x=100 width=1", "a white dot at x=100 y=0"},
    {"expect blank", "a black dot"},
    {"expect blank y=30", "not on the paper"},
    {"expect blank 0 0 5 5", "not key=value"},
    {"expect inked x=100", "no ink"},
    {"expect dots x=100 y=0 \"#.\"", "\"..\""},
    {"expect transcript \"B\"", "actual    \"A\""},
    {"expect same \"B\" LF", "differ first"},
    {"expect different \"A\" LF", "the same dots"},
    {"expect replies 16", "no replies"},
    {"expect state cover=open", "cover=closed"},
    {"expect limit", "no refusal"},
    {"send ESC a 300", "column 7"},
    {"set paper.colour=red", "paper.colour"},
    {"sned LF", "unknown directive"},
};

START_TEST(a_wrong_line_is_named)
{
    Buffer text = {0};
    Buffer failures = {0};
    buffer_printf(&text, "case title\n  send \"A\" LF\n  expect text \"A\"\n  %s\n",
                  wrong_lines[_i].line);
    ck_assert_uint_eq(cases_run("a.cases", buffer_text(&text), &failures), 1);
    const char *told = buffer_text(&failures);
    ck_assert_msg(strstr(told, "a.cases:4: case title") == told, "%s", told);
    ck_assert_msg(strstr(told, wrong_lines[_i].complaint) != NULL, "%s", told);
    buffer_free(&failures);
    buffer_free(&text);
}
END_TEST

static const char *const wrong_files[][2] = {
    {"case idle\n  send LF\n", "an expect line"},
    {"send LF\ncase late\n  expect paper\n", "outside any case"},
    {"case long\n  set limits.paper_metres=1\n  send LF*300 \"A\" LF\n  expect paper\n", "limit"},
};

START_TEST(a_wrong_case_is_named)
{
    Buffer failures = {0};
    cases_run("a.cases", wrong_files[_i][0], &failures);
    const char *told = buffer_text(&failures);
    ck_assert_msg(strstr(told, "a.cases:1: ") == told, "%s", told);
    ck_assert_msg(strstr(told, wrong_files[_i][1]) != NULL, "%s", told);
    buffer_free(&failures);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_wrong_line_is_named, 0, ARRAY_LENGTH(wrong_lines));
    tcase_add_loop_test(tests, a_wrong_case_is_named, 0, ARRAY_LENGTH(wrong_files));
}
