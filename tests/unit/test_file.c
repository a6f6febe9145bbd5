#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/os/file.h"
#include "base/os/parallel.h"
#include "tests/support/support.h"

static void expect_content(const char *path, const char *expected)
{
    Buffer content = {0};
    ck_assert(file_read(path, 100, &content, NULL));
    ck_assert_str_eq(buffer_text(&content), expected);
    buffer_free(&content);
}

START_TEST(an_abandoned_file_leaves_the_old_one_and_nothing_else)
{
    const char *path = scratch_path("a/b/out");
    ck_assert(folder_make(scratch_path("a/b"), NULL));
    ck_assert(file_write(path, "old", 3, SURVIVES_POWER_CUT, NULL));
    PendingFile file;
    ck_assert(pending_file_open(&file, path, NULL));
    ck_assert(pending_file_write(&file, "new", 3, NULL));
    pending_file_free(&file);
    expect_content(path, "old");
    ck_assert_int_eq(unlink(path), 0);
    ck_assert_int_eq(rmdir(scratch_path("a/b")), 0);
}
END_TEST

START_TEST(writing_follows_a_link_and_keeps_the_mode)
{
    const char *path = scratch_path("real");
    ck_assert(file_write(path, "old", 3, SURVIVES_KILL, NULL));
    ck_assert_int_eq(chmod(path, 0640), 0);
    ck_assert_int_eq(symlink("real", scratch_path("link")), 0);
    ck_assert(file_write(scratch_path("link"), "new", 3, SURVIVES_KILL, NULL));
    expect_content(path, "new");
    struct stat facts;
    ck_assert_int_eq(stat(path, &facts), 0);
    ck_assert_uint_eq(facts.st_mode & 0777, 0640);
}
END_TEST

START_TEST(errors_name_the_path)
{
    PlatenError error;
    Buffer content = {0};
    ck_assert(!file_read(scratch_path("absent"), 100, &content, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "absent: cannot read"));
    ck_assert(!file_write(scratch_path("absent/out"), "", 0, SURVIVES_KILL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "absent/out: cannot write"));
    ck_assert(!file_read("/dev/zero", 100, &content, &error));
    ck_assert_int_eq(error.status, PLATEN_ERROR_LIMIT);
    buffer_free(&content);
}
END_TEST

typedef struct Squares {
    size_t values[500];
    size_t finished_in_order;
} Squares;

static void square(void *context, size_t index)
{
    ((Squares *)context)->values[index] = index * index;
}

static void count_in_order(void *context, size_t index)
{
    Squares *squares = context;
    squares->finished_in_order +=
        index == squares->finished_in_order && squares->values[index] == index * index;
}

START_TEST(parallel_tasks_finish_in_order)
{
    Squares squares = {0};
    parallel_for(500, (size_t)_i, square, count_in_order, &squares);
    ck_assert_uint_eq(squares.finished_in_order, 500);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_abandoned_file_leaves_the_old_one_and_nothing_else);
    tcase_add_test(tests, writing_follows_a_link_and_keeps_the_mode);
    tcase_add_test(tests, errors_name_the_path);
    tcase_add_loop_test(tests, parallel_tasks_finish_in_order, 1, 5);
}
