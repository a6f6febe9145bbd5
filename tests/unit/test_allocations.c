/* Fails each allocation of the project's own code in turn. The linker sends them here; ASan sees
 * any leak. tests/cli/test_failures.py does the same to the whole program, libraries and all. */

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/os/file.h"
#include "emulator/paper/receipt.h"
#include "emulator/state/nv_memory.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"
#include "platen.h"
#include "tests/support/random_job.h"

enum {
    RANDOM_JOBS = 12,
    PIECES = 25,
};

/* The allocation that brings this to 0 fails. */
static long countdown;

static bool may_allocate(void)
{
    return --countdown != 0;
}

/* NOLINTBEGIN: the linker's --wrap chooses the names. */
#define WRAP(name, params, arguments)                                                              \
    void *__real_##name params;                                                                    \
    void *__wrap_##name params;                                                                    \
    void *__wrap_##name params                                                                     \
    {                                                                                              \
        return may_allocate() ? __real_##name arguments : NULL;                                    \
    }
WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *old, size_t size), (old, size))
WRAP(strdup, (const char *text), (text))
WRAP(strndup, (const char *text, size_t length), (text, length))
/* NOLINTEND */

typedef struct Work {
    const PlatenProfile *profile;
    Buffer job;
    PlatenReceipt *receipt; /* Of the job. */
    Buffer result;
} Work;

typedef bool Workload(Work *work, PlatenError *error);

/* A task may get by without the memory, but then it must give the same result. */
static void fail_each_allocation(Work *work, Workload *task)
{
    PlatenError error = {0};
    ck_assert_msg(task(work, &error), "%s", error.message);
    Buffer expected = work->result;
    long refusals = 0;
    for (long number = 1, left = 0; left <= 0; number++) {
        work->result = (Buffer){0};
        error = (PlatenError){0};
        countdown = number;
        const bool done = task(work, &error) && buffer_ok(&work->result, &error);
        left = countdown;
        countdown = 0;
        if (!done && error.status != PLATEN_ERROR_MEMORY) {
            ck_abort_msg("allocation %ld gave the error \"%s\"", number, error.message);
        }
        if (done && (work->result.length != expected.length ||
                     memcmp(work->result.data, expected.data, expected.length) != 0)) {
            ck_abort_msg("allocation %ld changed the result", number);
        }
        refusals += !done;
        buffer_free(&work->result);
    }
    ck_assert_int_gt(refusals, 0);
    buffer_free(&expected);
}

/* Cheap in allocations, so that the task's own are most of those that fail. */
static void describe(const PlatenReceipt *receipt, Buffer *out)
{
    buffer_append(out, receipt->dots.bits, receipt->dots.row_bytes * (size_t)receipt->dots.height);
    buffer_append(out, receipt->replies.data, receipt->replies.length);
    buffer_printf(out, "%zu %zu", receipt->sheet_count, receipt->event_count);
    for (size_t index = 0; index < receipt->items.count; index++) {
        const PlatenItem *item = &receipt->items.entries[index];
        buffer_append(out, item->data, item->data_length + 1);
    }
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        const PlatenDiagnostic *entry = &receipt->diagnostics.entries[index];
        buffer_printf(out, "%zu %s %s", entry->repeats, entry->message, entry->cure);
    }
}

static bool print(Work *work, PlatenError *error)
{
    PlatenMemory memory = {0};
    PlatenReceipt *receipt = platen_render_with_memory(
        work->profile, &memory, work->job.data, work->job.length, PLATEN_RENDER_FLUSH, error);
    if (receipt != NULL) {
        describe(receipt, &work->result);
        platen_memory_save(&memory, &work->result);
    }
    const bool done = receipt != NULL;
    platen_receipt_free(receipt);
    nv_memory_free(&memory);
    return done;
}

static bool trace(Work *work, PlatenError *error)
{
    return platen_trace_write(work->profile, NULL, work->job.data, work->job.length,
                              PLATEN_TRACE_LISTING, platen_buffer_sink(&work->result), error);
}

static bool write_formats(Work *work, PlatenError *error)
{
    const char *const names[] = {"png", "txt", "json"};
    bool done = true;
    for (size_t index = 0; done && index < ARRAY_LENGTH(names); index++) {
        done = platen_receipt_write(work->receipt, names[index], NULL,
                                    platen_buffer_sink(&work->result), error);
    }
    return done;
}

static bool explain(const PlatenReceipt *old, Work *work, PlatenError *error)
{
    PlatenIgnore *rules = platen_ignore_new(NULL, error);
    PlatenComparison *comparison =
        rules != NULL && platen_ignore_add(rules, PLATEN_IGNORE_TEXT, "\\d+", error)
            ? platen_compare(old, work->receipt, rules, error)
            : NULL;
    const bool done = comparison != NULL;
    if (done && !platen_comparison_same(comparison)) {
        platen_comparison_explain(comparison, &work->result);
    }
    platen_comparison_free(comparison);
    platen_ignore_free(rules);
    return done;
}

static bool compare_with_golden(Work *work, PlatenError *error)
{
    const size_t half = work->job.length / 2;
    PlatenReceipt *old =
        platen_render(work->profile, work->job.data + half, work->job.length - half, 0, error);
    PlatenReceipt *golden =
        old != NULL && platen_golden_write(old, platen_buffer_sink(&work->result), error)
            ? platen_golden_read(work->result.data, work->result.length, error)
            : NULL;
    const bool done = golden != NULL && explain(golden, work, error);
    platen_receipt_free(old);
    platen_receipt_free(golden);
    return done;
}

static void fail_in_job(Work *work, Workload *const *tasks, size_t count)
{
    work->receipt = platen_render(work->profile, work->job.data, work->job.length, 0, NULL);
    for (size_t index = 0; index < count; index++) {
        fail_each_allocation(work, tasks[index]);
    }
    platen_receipt_free(work->receipt);
    buffer_free(&work->job);
}

static Workload *const tasks[] = {print, trace, write_formats, compare_with_golden};

START_TEST(in_the_fuzzers_seeds)
{
    const char *const names[] = {"sampler", "stored", "symbols", "mistakes"};
    PlatenProfile *profile = platen_profile_load("default", NULL);
    Work work = {profile};
    char path[64];
    snprintf(path, sizeof path, "tests/fuzz/seeds/job/%s.listing", names[_i]);
    ck_assert(file_read(path, SIZE_MAX, &work.job, NULL));
    ck_assert(platen_input_decode(&work.job, platen_input_form_of_path(path), &(const char *){NULL},
                                  NULL));
    fail_in_job(&work, tasks, ARRAY_LENGTH(tasks));
    platen_profile_free(profile);
}
END_TEST

START_TEST(in_random_jobs)
{
    PlatenProfile *profile = platen_profile_load(_i % 2 ? "a10plus" : "default", NULL);
    Work work = {profile};
    random_job(&(Chance){(uint64_t)_i}, profile, PIECES, &work.job);
    fail_in_job(&work, tasks, 1);
    platen_profile_free(profile);
}
END_TEST

static bool change_profile(Work *work, PlatenError *error)
{
    static const char text[] = "inherits = pos-58\npaper.dpi = 180\ncommands.add = ESC R\n";
    PlatenProfile *profile = platen_profile_parse("till", text, sizeof text - 1, error);
    const bool done =
        profile != NULL && platen_profile_set(profile, "commands.remove", "GS V", error);
    buffer_append_text(&work->result, done ? profile->origin.changes : "");
    platen_profile_free(profile);
    return done;
}

START_TEST(in_a_changed_profile)
{
    fail_each_allocation(&(Work){0}, change_profile);
}
END_TEST

static bool decode(Work *work, PlatenError *error)
{
    buffer_append(&work->result, work->job.data, work->job.length);
    return buffer_ok(&work->result, error) &&
           platen_input_decode(&work->result, NULL, &(const char *){NULL}, error);
}

static const char *const inputs[] = {
    "array.txt",
    "base64.txt",
    "cooked.pcapng",
    "ethernet.pcap",
    "hex.txt",
    "od.txt",
    "string.txt",
    "hexdump.txt",
    "url.txt",
    "../listing/each-word.txt",
    "follow.txt",
    "shell.txt",
    "object.txt",
    "tags.txt",
    "pascal.txt",
    "tcpdump.txt",
    "dump-mode.txt",
    "../capture/rfcomm.log",
    "../capture/two-links.pcapng",
};

START_TEST(in_each_input_form)
{
    Work work = {0};
    char path[64];
    snprintf(path, sizeof path, "tests/fuzz/seeds/input/%s", inputs[_i]);
    ck_assert(file_read(path, SIZE_MAX, &work.job, NULL));
    fail_each_allocation(&work, decode);
    buffer_free(&work.job);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, in_the_fuzzers_seeds, 0, 4);
    tcase_add_loop_test(tests, in_random_jobs, 0, RANDOM_JOBS);
    tcase_add_test(tests, in_a_changed_profile);
    tcase_add_loop_test(tests, in_each_input_form, 0, ARRAY_LENGTH(inputs));
}
