#include "base/array.h"
#include "base/spelling.h"
#include "tests/support/support.h"

static const char *const slips[][2] = {
    {"redner", "render"}, {"RENDER", "render"}, {"rend", "render"}, {"sever", "serve"},
    {"shw", "show"},      {"x", NULL},          {"", NULL},         {"picture", NULL},
};

START_TEST(a_slip_finds_its_word_and_another_word_finds_none)
{
    static const char *const words[] = {"render", "show", "serve"};
    Spelling spelling = spelling_start(slips[_i][0]);
    for (size_t index = 0; index < ARRAY_LENGTH(words); index++) {
        spelling_consider(&spelling, words[index]);
    }
    ck_assert_pstr_eq(spelling.nearest, slips[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_slip_finds_its_word_and_another_word_finds_none, 0,
                        ARRAY_LENGTH(slips));
}
