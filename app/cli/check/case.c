#include "app/cli/check/case.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "app/cli/common/message.h"
#include "app/flags.h"
#include "app/golden_file.h"
#include "base/array.h"

static char *beside_golden(const GoldenCase *test, const char *suffix, PlatenError *error)
{
    Buffer path = {0};
    buffer_append(&path, test->golden, strlen(test->golden) - strlen(".png"));
    buffer_append_text(&path, suffix);
    (void)buffer_ok(&path, error);
    return buffer_take_text(&path);
}

static bool remove_beside(const GoldenCase *test, const char *suffix, PlatenError *error)
{
    char *path = beside_golden(test, suffix, error);
    const bool done = path != NULL && (unlink(path) == 0 || errno == ENOENT ||
                                       file_error(error, path, "remove it", errno));
    free(path);
    return done;
}

bool case_remove_leftovers(const GoldenCase *test, PlatenError *error)
{
    return remove_beside(test, NEW_PICTURE_SUFFIX, error) &&
           remove_beside(test, DIFF_PICTURE_SUFFIX, error);
}

static bool write_picture(const GoldenCase *test, const char *suffix, const PlatenCheck *check,
                          PlatenCheckPicture picture, Durability durability, PlatenError *error)
{
    char *path = beside_golden(test, suffix, error);
    Buffer png = {0};
    const bool done = path != NULL && platen_check_picture(check, picture, &png, error) &&
                      (check->golden != NULL || folder_make_for(path, error)) &&
                      file_write(path, png.data, png.length, durability, error);
    buffer_free(&png);
    free(path);
    return done;
}

bool case_accept(const GoldenCase *test, const PlatenCheck *check, Durability durability,
                 PlatenError *error)
{
    return write_picture(test, ".png", check, PLATEN_CHECK_GOLDEN, durability, error) &&
           case_remove_leftovers(test, error);
}

/* `golden` is NULL if there is none. */
static PlatenCheck *check_source(Printers *printers, const GoldenCase *test, const Buffer *golden,
                                 const PlatenIgnore *rules, CaseOutcome *outcome,
                                 PlatenError *error)
{
    const char *bytes = golden != NULL ? buffer_text(golden) : NULL;
    const size_t length = golden != NULL ? golden->length : 0;
    Buffer source = {0};
    LentPrinter *printer = NULL;
    PlatenCheck *check = NULL;
    bool is_ready = setup_read_file(&printers->setup, test->source, &source, error);
    if (is_ready && (test->kind != CASE_JOB ||
                     platen_picture_kind(source.data, source.length) == PLATEN_PICTURE_GOLDEN)) {
        check = platen_check_caught(bytes, length, source.data, source.length, rules, error);
    } else {
        is_ready = is_ready &&
                   printers_decode(printers, test->source, &source, &outcome->notes, error) &&
                   (printer = printers_lend(printers, test->config, error)) != NULL;
        check = is_ready ? platen_check_job(printer->checker, bytes, length, source.data,
                                            source.length, rules, error)
                         : NULL;
    }
    if (is_ready && check == NULL) {
        error_prefix(error, "%s: ", message_input_name(test->source));
    }
    printers_take_back(printers, printer);
    buffer_free(&source);
    return check;
}

static void take_words(const Checker *checker, const GoldenCase *test, const PlatenCheck *check,
                       CaseOutcome *outcome)
{
    const bool has_passed = check->outcome == PLATEN_CHECK_PASSED;
    outcome->is_missing = check->outcome == PLATEN_CHECK_MISSING;
    if (check->outcome == PLATEN_CHECK_BAD_GOLDEN) {
        message_append(&outcome->words, "bad golden %s: %.*s", test->golden,
                       (int)strcspn(check->changes, "\n"), check->changes);
    } else if (outcome->is_missing && !checker->update) {
        message_append(&outcome->words, "there is no golden %s", test->golden);
    } else if (*check->changes != '\0' && (!has_passed || checker->update)) {
        buffer_append_text(&outcome->words, check->changes);
    }
    if (*check->warnings != '\0') {
        buffer_append_text(&outcome->warnings, check->warnings);
    }
    const Setup *setup = &checker->printers.setup;
    setup_drop_disabled(setup, check->receipt);
    if ((!has_passed || checker->update || checker->strict) &&
        diagnostics_have_findings(check->receipt)) {
        message_append_diagnostics(&outcome->findings, test->source, check->receipt, setup->profile,
                                   false);
    }
}

PlatenCheck *case_compare(Checker *checker, const GoldenCase *test, CaseOutcome *outcome,
                          PlatenError *error)
{
    Buffer golden = {0};
    const bool has_golden = golden_read_bytes(test->golden, &golden, error);
    const PlatenIgnore *common = config_rules(&checker->suite.configs, test->config);
    PlatenIgnore *own = NULL;
    PlatenCheck *check = NULL;
    if ((has_golden || (error->status == PLATEN_ERROR_FILE && !path_exists(test->golden))) &&
        config_own_rules(test->config, test->golden, &own, error)) {
        check = check_source(&checker->printers, test, has_golden ? &golden : NULL,
                             own != NULL ? own : common, outcome, error);
    }
    if (check != NULL) {
        take_words(checker, test, check, outcome);
    }
    platen_ignore_free(own);
    buffer_free(&golden);
    return check;
}

/* In a folder that cannot be written to, the words still stand. */
static void leave_pictures(const GoldenCase *test, const PlatenCheck *check, CaseOutcome *outcome)
{
    PlatenError error;
    const bool differs = check->outcome == PLATEN_CHECK_FAILED;
    (void)case_remove_leftovers(test, NULL);
    if (write_picture(test, NEW_PICTURE_SUFFIX, check, PLATEN_CHECK_PENDING, SURVIVES_KILL,
                      &error) &&
        (!differs || write_picture(test, DIFF_PICTURE_SUFFIX, check, PLATEN_CHECK_DIFF,
                                   SURVIVES_KILL, &error))) {
        message_append(&outcome->pointer, "see %.*s%s",
                       (int)(strlen(test->golden) - strlen(".png")), test->golden,
                       differs ? DIFF_PICTURE_SUFFIX : NEW_PICTURE_SUFFIX);
    } else {
        message_append(&outcome->warnings, "no picture: %s", error.message);
    }
}

static bool keep_pictures(const PlatenCheck *check, CaseOutcome *outcome, PlatenError *error)
{
    return check->outcome == PLATEN_CHECK_FAILED
               ? platen_check_picture(check, PLATEN_CHECK_DIFF, &outcome->diff_png, error) &&
                     platen_check_picture(check, PLATEN_CHECK_OVERLAY, &outcome->overlay_png, error)
               : platen_check_picture(check, PLATEN_CHECK_GOLDEN, &outcome->receipt_png, error);
}

static bool act_on(const Checker *checker, const GoldenCase *test, const PlatenCheck *check,
                   CaseOutcome *outcome, PlatenError *error)
{
    const bool has_passed = check->outcome == PLATEN_CHECK_PASSED;
    outcome->is_refused =
        checker->strict && (check->is_blank || diagnostics_have_findings(check->receipt));
    if (checker->update && !outcome->is_refused && (!has_passed || check->is_stale)) {
        outcome->verdict = outcome->is_missing ? VERDICT_CREATED : VERDICT_UPDATED;
        /* What the old golden did not guard is of no more concern. */
        buffer_truncate(&outcome->warnings,
                        check->is_blank ? strcspn(check->warnings, "\n") + 1 : 0);
        return case_accept(test, check, SURVIVES_KILL, error);
    }
    if (outcome->is_refused) {
        message_append(&outcome->words, "--strict refuses %s%s",
                       check->is_blank ? "a blank receipt" : "a job with errors or warnings",
                       checker->update && !has_passed ? ", so no golden is written" : "");
    }
    outcome->verdict = has_passed && !outcome->is_refused ? VERDICT_PASSED : VERDICT_FAILED;
    if (has_passed) {
        (void)case_remove_leftovers(test, NULL);
    } else {
        leave_pictures(test, check, outcome);
    }
    return true;
}

static void explain_orphan(const Checker *checker, const GoldenCase *test, CaseOutcome *outcome)
{
    outcome->verdict = checker->goldens_apart ? VERDICT_FAILED : VERDICT_ORPHAN;
    buffer_append_text(&outcome->words,
                       !checker->goldens_apart
                           ? "this golden has no job; restore the job, or delete the golden\n"
                       : test->is_out_of_order
                           ? "the receipt of this golden came at another place in the run; if the "
                             "order does not matter, pass --any-order\n"
                           : "no receipt was printed for this golden; if none is due, delete it\n");
    if (checker->keeps_pictures && !golden_read_bytes(test->golden, &outcome->receipt_png, NULL)) {
        buffer_free(&outcome->receipt_png);
    }
}

static double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void check_case(Checker *checker, const GoldenCase *test, CaseOutcome *outcome)
{
    if (test->kind == CASE_ORPHAN) {
        explain_orphan(checker, test, outcome);
        return;
    }
    const double start = seconds_now();
    PlatenError error;
    PlatenCheck *check = case_compare(checker, test, outcome, &error);
    if (check == NULL || !act_on(checker, test, check, outcome, &error) ||
        (checker->keeps_pictures && outcome->verdict != VERDICT_PASSED &&
         !keep_pictures(check, outcome, &error)) ||
        !buffer_ok(&outcome->words, &error)) {
        case_outcome_free(outcome);
        *outcome = (CaseOutcome){VERDICT_TROUBLE};
        buffer_append_text(&outcome->words, "not checked: ");
        append_with_flags(&outcome->words, error.message);
        buffer_append_byte(&outcome->words, '\n');
    }
    if (outcome->verdict == VERDICT_PASSED) {
        buffer_free(&outcome->findings);
    }
    platen_check_free(check);
    outcome->seconds = seconds_now() - start;
}

void case_outcome_free(CaseOutcome *outcome)
{
    Buffer *const buffers[] = {&outcome->words,    &outcome->pointer,    &outcome->warnings,
                               &outcome->findings, &outcome->notes,      &outcome->receipt_png,
                               &outcome->diff_png, &outcome->overlay_png};
    for (size_t index = 0; index < ARRAY_LENGTH(buffers); index++) {
        buffer_free(buffers[index]);
    }
}
