#include "cli/check_case.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/message.h"
#include "golden/golden.h"

typedef struct Trial {
    Checker *checker;
    const Case *test;
    Outcome *outcome;
    char *new_path, *diff_path;
    PlatenReceipt *golden; /* NULL if it is missing or damaged. */
    PlatenReceipt *receipt;
    Comparison comparison;
    PlatenError error;
} Trial;

static char *beside_golden(const Case *test, const char *suffix)
{
    Buffer path = {0};
    buffer_append(&path, test->golden, strlen(test->golden) - strlen(".png"));
    buffer_append_text(&path, suffix);
    return buffer_take_text(&path);
}

static bool finish_file(PendingFile *file, bool is_written, PlatenError *error)
{
    const bool done = is_written && pending_file_close(file, SURVIVES_KILL, error) &&
                      pending_file_commit(file, error);
    pending_file_free(file);
    return done;
}

bool check_write_diff(const Comparison *comparison, const char *path, PlatenError *error)
{
    PendingFile file;
    const bool is_written = pending_file_open(&file, path, error) &&
                            comparison_draw(comparison, sink_to_file(&file), error);
    return finish_file(&file, is_written, error);
}

static bool write_receipt(Trial *trial, const char *path)
{
    if (trial->checker->goldens_apart && !folder_make_for(path, &trial->error)) {
        return false;
    }
    PendingFile file;
    const bool is_written = pending_file_open(&file, path, &trial->error) &&
                            golden_encode(trial->receipt, sink_to_file(&file), &trial->error);
    return finish_file(&file, is_written, &trial->error);
}

/* A missing or damaged golden is a finding, which goes into the words. */
static bool read_golden(Trial *trial)
{
    const char *path = trial->test->golden;
    Buffer *words = &trial->outcome->words;
    trial->golden = golden_read(path, &trial->error);
    if (trial->golden != NULL) {
        return true;
    }
    if (trial->error.status == PLATEN_ERROR_INVALID) {
        message_append(words, "bad golden %s", trial->error.message);
        return true;
    }
    if (trial->error.status == PLATEN_ERROR_FILE && !path_exists(path)) {
        if (!trial->checker->update) {
            message_append(words, "there is no golden %s", path);
        }
        return true;
    }
    return false;
}

static bool print_receipt(Trial *trial)
{
    const Case *test = trial->test;
    Printers *printers = &trial->checker->printers;
    if (test->kind == CASE_CAUGHT) {
        trial->receipt = golden_read(test->source, &trial->error);
        return trial->receipt != NULL &&
               (golden_has_record(trial->receipt) ||
                error_set(&trial->error, PLATEN_ERROR_INVALID,
                          "%s: the picture is no longer as `platen serve` wrote it; catch the "
                          "receipt again",
                          test->source));
    }
    const PlatenProfile *profile =
        printers_profile(printers, test->config, trial->golden, &trial->error);
    Buffer content = {0};
    if (profile != NULL &&
        setup_read_file(&printers->setup, test->source, &content, &trial->error)) {
        trial->receipt = printers_print(printers, profile, test->source, &content,
                                        &trial->outcome->notes, &trial->error);
    }
    buffer_free(&content);
    return trial->receipt != NULL;
}

static void remove_leftovers(const Trial *trial)
{
    unlink(trial->new_path);
    unlink(trial->diff_path);
}

static bool accept_receipt(Trial *trial)
{
    const bool is_new = trial->golden == NULL && trial->outcome->words.length == 0;
    trial->outcome->verdict = is_new ? VERDICT_CREATED : VERDICT_UPDATED;
    remove_leftovers(trial);
    return write_receipt(trial, trial->test->golden);
}

/* In a folder that cannot be written to, the words still stand. */
static void reject_receipt(Trial *trial)
{
    Buffer *words = &trial->outcome->words;
    trial->outcome->verdict = VERDICT_FAILED;
    remove_leftovers(trial);
    if (!write_receipt(trial, trial->new_path) ||
        (trial->golden != NULL &&
         !check_write_diff(&trial->comparison, trial->diff_path, &trial->error))) {
        message_append(words, "no picture: %s", trial->error.message);
    } else {
        message_append(words, "see %s", trial->golden != NULL ? trial->diff_path : trial->new_path);
    }
}

/* The name in a golden chooses the profile of later checks, so --update keeps it true. */
static bool needs_new_name(const Trial *trial)
{
    return trial->checker->update && golden_has_record(trial->golden) &&
           strcmp(trial->golden->profile_name, trial->receipt->profile_name) != 0;
}

static bool run_trial(Trial *trial)
{
    if (trial->new_path == NULL || trial->diff_path == NULL) {
        return error_out_of_memory(&trial->error);
    }
    if (!read_golden(trial) || !print_receipt(trial)) {
        return false;
    }
    if (trial->golden != NULL) {
        const IgnoreRule *rules = config_rules(&trial->checker->suite.configs, trial->test->config);
        if (!compare_receipts(&trial->comparison, trial->golden, trial->receipt, rules,
                              &trial->error)) {
            return false;
        }
        if (!trial->comparison.same) {
            comparison_explain(&trial->comparison, &trial->outcome->words);
        } else if (needs_new_name(trial)) {
            message_append(&trial->outcome->words, "the profile is now %s",
                           trial->receipt->profile_name);
        } else {
            remove_leftovers(trial);
            return true;
        }
    }
    if (trial->checker->update) {
        return accept_receipt(trial);
    }
    reject_receipt(trial);
    return true;
}

static void report_orphan(const Checker *checker, Outcome *outcome)
{
    outcome->verdict = checker->goldens_apart ? VERDICT_FAILED : VERDICT_ORPHAN;
    buffer_append_text(&outcome->words,
                       checker->goldens_apart
                           ? "no receipt was printed for this golden; if none is due, delete it\n"
                           : "this golden has no job; restore the job, or delete the golden\n");
}

void check_case(Checker *checker, const Case *test, Outcome *outcome)
{
    if (test->kind == CASE_ORPHAN) {
        report_orphan(checker, outcome);
        return;
    }
    Trial trial = {.checker = checker,
                   .test = test,
                   .outcome = outcome,
                   .new_path = beside_golden(test, NEW_PICTURE_SUFFIX),
                   .diff_path = beside_golden(test, DIFF_PICTURE_SUFFIX)};
    if (!run_trial(&trial) || !buffer_check(&outcome->words, &trial.error)) {
        outcome->verdict = VERDICT_TROUBLE;
        buffer_free(&outcome->words);
        message_append(&outcome->words, "not checked: %s", trial.error.message);
    }
    comparison_free(&trial.comparison);
    platen_receipt_free(trial.golden);
    platen_receipt_free(trial.receipt);
    free(trial.new_path);
    free(trial.diff_path);
}
