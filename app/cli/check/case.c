#include "app/cli/check/case.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/common/message.h"
#include "app/golden_file.h"
#include "base/os/file.h"

typedef struct CaseRun {
    Checker *checker;
    const GoldenCase *test;
    CaseOutcome *outcome;
    char *new_path, *diff_path;
    PlatenReceipt *golden; /* NULL if it is missing or damaged. */
    PlatenReceipt *receipt;
    PlatenComparison *comparison;
    PlatenError error;
} CaseRun;

static char *beside_golden(const GoldenCase *test, const char *suffix)
{
    Buffer path = {0};
    buffer_append(&path, test->golden, strlen(test->golden) - strlen(".png"));
    buffer_append_text(&path, suffix);
    return buffer_take_text(&path);
}

bool write_diff_picture(const PlatenComparison *comparison, const char *path, PlatenError *error)
{
    PendingFile file;
    const bool is_written = pending_file_open(&file, path, error) &&
                            platen_comparison_draw(comparison, sink_to_file(&file), error);
    return pending_file_finish(&file, is_written, error);
}

static bool write_receipt(CaseRun *trial, const char *path)
{
    if (trial->checker->goldens_apart && !folder_make_for(path, &trial->error)) {
        return false;
    }
    PendingFile file;
    const bool is_written = pending_file_open(&file, path, &trial->error) &&
                            platen_golden_write(trial->receipt, sink_to_file(&file), &trial->error);
    return pending_file_finish(&file, is_written, &trial->error);
}

/* A missing or damaged golden is a finding, which goes into the words. */
static bool read_golden(CaseRun *trial)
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

static bool print_receipt(CaseRun *trial)
{
    const GoldenCase *test = trial->test;
    Printers *printers = &trial->checker->printers;
    if (test->kind == CASE_CAUGHT) {
        trial->receipt = golden_read(test->source, &trial->error);
        return trial->receipt != NULL &&
               (platen_receipt_sheet(trial->receipt, 0) != NULL ||
                error_set(&trial->error, PLATEN_ERROR_INVALID,
                          "%s: the picture is no longer as `platen serve` wrote it; catch the "
                          "receipt again",
                          test->source));
    }
    Buffer content = {0};
    if (setup_read_file(&printers->setup, test->source, &content, &trial->error)) {
        trial->receipt = printers_print(printers, test->config, trial->golden, test->source,
                                        &content, &trial->outcome->notes, &trial->error);
    }
    buffer_free(&content);
    return trial->receipt != NULL;
}

static void remove_leftovers(const CaseRun *trial)
{
    unlink(trial->new_path);
    unlink(trial->diff_path);
}

static bool accept_receipt(CaseRun *trial)
{
    const bool is_new = trial->golden == NULL && trial->outcome->words.length == 0;
    trial->outcome->verdict = is_new ? VERDICT_CREATED : VERDICT_UPDATED;
    remove_leftovers(trial);
    return write_receipt(trial, trial->test->golden);
}

/* In a folder that cannot be written to, the words still stand. */
static void reject_receipt(CaseRun *trial)
{
    Buffer *words = &trial->outcome->words;
    trial->outcome->verdict = VERDICT_FAILED;
    remove_leftovers(trial);
    if (!write_receipt(trial, trial->new_path) ||
        (trial->golden != NULL &&
         !write_diff_picture(trial->comparison, trial->diff_path, &trial->error))) {
        message_append(words, "no picture: %s", trial->error.message);
    } else {
        message_append(words, "see %s", trial->golden != NULL ? trial->diff_path : trial->new_path);
    }
}

/* The name in a golden chooses the profile of later checks, so --update keeps it true. */
static bool needs_new_name(const CaseRun *trial)
{
    return trial->checker->update && platen_receipt_sheet(trial->golden, 0) != NULL &&
           strcmp(platen_receipt_profile(trial->golden), platen_receipt_profile(trial->receipt)) !=
               0;
}

static bool run_trial(CaseRun *trial)
{
    if (trial->new_path == NULL || trial->diff_path == NULL) {
        return error_out_of_memory(&trial->error);
    }
    if (!read_golden(trial) || !print_receipt(trial)) {
        return false;
    }
    if (trial->golden != NULL) {
        const PlatenIgnore *rules =
            config_rules(&trial->checker->suite.configs, trial->test->config);
        trial->comparison = platen_compare(trial->golden, trial->receipt, rules, &trial->error);
        if (trial->comparison == NULL) {
            return false;
        }
        if (!platen_comparison_same(trial->comparison)) {
            platen_comparison_explain(trial->comparison, &trial->outcome->words);
        } else if (needs_new_name(trial)) {
            message_append(&trial->outcome->words, "the profile is now %s",
                           platen_receipt_profile(trial->receipt));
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

static void explain_orphan(const Checker *checker, CaseOutcome *outcome)
{
    outcome->verdict = checker->goldens_apart ? VERDICT_FAILED : VERDICT_ORPHAN;
    buffer_append_text(&outcome->words,
                       checker->goldens_apart
                           ? "no receipt was printed for this golden; if none is due, delete it\n"
                           : "this golden has no job; restore the job, or delete the golden\n");
}

void check_case(Checker *checker, const GoldenCase *test, CaseOutcome *outcome)
{
    if (test->kind == CASE_ORPHAN) {
        explain_orphan(checker, outcome);
        return;
    }
    CaseRun trial = {.checker = checker,
                     .test = test,
                     .outcome = outcome,
                     .new_path = beside_golden(test, NEW_PICTURE_SUFFIX),
                     .diff_path = beside_golden(test, DIFF_PICTURE_SUFFIX)};
    if (!run_trial(&trial) || !buffer_ok(&outcome->words, &trial.error)) {
        outcome->verdict = VERDICT_TROUBLE;
        buffer_free(&outcome->words);
        message_append(&outcome->words, "not checked: %s", trial.error.message);
    }
    platen_comparison_free(trial.comparison);
    platen_receipt_free(trial.golden);
    platen_receipt_free(trial.receipt);
    free(trial.new_path);
    free(trial.diff_path);
}
