/* Runs every tests/cases/NAME.cases, or those that the pattern in CASES matches. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/os/file.h"
#include "base/saved_text.h"
#include "tests/support/support.h"

static size_t find_files(glob_t *files)
{
    const char *pattern = getenv("CASES");
    *files = (glob_t){0};
    glob(pattern != NULL ? pattern : "tests/cases/*.cases", 0, NULL, files);
    return files->gl_pathc;
}

START_TEST(a_file_of_cases_passes)
{
    glob_t files;
    ck_assert_uint_gt(find_files(&files), (size_t)_i);
    const char *path = files.gl_pathv[_i];
    Buffer saved = {0};
    Buffer text = {0};
    Buffer failures = {0};
    PlatenError error = {0};
    ck_assert_msg(file_read(path, SIZE_MAX / 2, &saved, &error), "%s", error.message);
    saved_text_decode(saved.data, saved.length, &text);
    const size_t count = cases_run(path, buffer_text(&text), &failures);
    fputs(buffer_text(&failures), stderr);
    ck_assert_msg(count > 0, "%s has no cases", path);
    ck_assert_msg(failures.length == 0, "%s has failures, listed above", path);
    buffer_free(&failures);
    buffer_free(&text);
    buffer_free(&saved);
    globfree(&files);
}
END_TEST

void add_tests(TCase *tests)
{
    glob_t files;
    tcase_add_loop_test(tests, a_file_of_cases_passes, 0, (int)find_files(&files));
    globfree(&files);
}
