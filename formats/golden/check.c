/* A job or a caught receipt against a golden's bytes: which printer prints it, and what a person
 * must be told. */

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/utf8.h"
#include "formats/epos/epos.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"
#include "formats/output/png.h"
#include "profiles/loader/keys.h"

enum {
    MAX_KEPT_PROFILES = 16
};

/* Loading a profile costs more than printing a receipt. */
typedef struct KeptProfile {
    Buffer recipe; /* The name and the changes that a golden gave. */
    PlatenProfile *profile;
} KeptProfile;

struct PlatenChecker {
    const PlatenProfile *profile;
    const PlatenMemory *memory;
    unsigned flags;
    Buffer settings; /* Key and value in turn, each with its NUL. */
    KeptProfile kept[MAX_KEPT_PROFILES];
    size_t next_kept;
};

typedef struct OwnedCheck {
    PlatenCheck lent;
    PlatenReceipt *golden;
    PlatenComparison *comparison;
    Buffer changes, warnings, findings;
} OwnedCheck;

/* The printer */

PlatenChecker *platen_checker_new(const PlatenProfile *profile, const PlatenMemory *memory,
                                  unsigned flags, PlatenError *error)
{
    PlatenChecker *checker = malloc(sizeof *checker);
    if (checker == NULL) {
        error_out_of_memory(error);
    } else {
        *checker = (PlatenChecker){.profile = profile, .memory = memory, .flags = flags};
    }
    return checker;
}

static void forget_profile(KeptProfile *kept)
{
    platen_profile_free(kept->profile);
    buffer_free(&kept->recipe);
    kept->profile = NULL;
}

static void forget_profiles(PlatenChecker *checker)
{
    for (size_t index = 0; index < MAX_KEPT_PROFILES; index++) {
        forget_profile(&checker->kept[index]);
    }
}

bool platen_checker_set(PlatenChecker *checker, const char *key, const char *value,
                        PlatenError *error)
{
    KeyTarget target;
    if (!profile_key_find(key, &target, error)) {
        return false;
    }
    forget_profiles(checker);
    buffer_append(&checker->settings, key, strlen(key) + 1);
    buffer_append(&checker->settings, value, strlen(value) + 1);
    return buffer_ok(&checker->settings, error);
}

void platen_checker_free(PlatenChecker *checker)
{
    if (checker != NULL) {
        forget_profiles(checker);
        buffer_free(&checker->settings);
        free(checker);
    }
}

/* A golden comes from anywhere, so its word is never taken for a path. */
static PlatenProfile *load_recorded(const char *name, const char *changes, PlatenError *error)
{
    if (*changes == '\0') {
        return platen_profile_load(platen_profile_source(name) != NULL ? name : "default", error);
    }
    PlatenProfile *profile = platen_profile_parse(name, changes, strlen(changes), error);
    if (profile != NULL && platen_profile_set(profile, "model.name", name, error)) {
        return profile;
    }
    platen_profile_free(profile);
    error_prefix(error, "the profile that the golden records does not load, so name one: ");
    return NULL;
}

static bool apply_settings(const Buffer *settings, PlatenProfile *profile, PlatenError *error)
{
    bool done = buffer_ok(settings, error);
    for (const char *key = buffer_text(settings); done && *key != '\0';) {
        const char *value = key + strlen(key) + 1;
        done = platen_profile_set(profile, key, value, error);
        key = value + strlen(value) + 1;
    }
    return done;
}

static const PlatenProfile *find_profile(PlatenChecker *checker, const PlatenReceipt *golden,
                                         PlatenError *error)
{
    const bool is_recorded = golden != NULL && checker->profile == NULL;
    const char *name = is_recorded ? golden->profile_name : "";
    const char *changes = is_recorded ? buffer_text(&golden->profile_changes) : "";
    for (const KeptProfile *kept = checker->kept; kept < checker->kept + MAX_KEPT_PROFILES;
         kept++) {
        const char *recipe = buffer_text(&kept->recipe);
        if (kept->profile != NULL && strcmp(recipe, name) == 0 &&
            strcmp(recipe + strlen(name) + 1, changes) == 0) {
            return kept->profile;
        }
    }
    KeptProfile *kept = &checker->kept[checker->next_kept++ % MAX_KEPT_PROFILES];
    forget_profile(kept);
    kept->profile = checker->profile != NULL ? profile_copy(checker->profile, error)
                                             : load_recorded(name, changes, error);
    buffer_append(&kept->recipe, name, strlen(name) + 1);
    buffer_append_text(&kept->recipe, changes);
    if (kept->profile == NULL || !buffer_ok(&kept->recipe, error) ||
        !apply_settings(&checker->settings, kept->profile, error)) {
        forget_profile(kept);
    }
    return kept->profile;
}

static PlatenReceipt *print_in_face(const PlatenChecker *checker, const PlatenProfile *profile,
                                    Typeface face, const void *job, size_t length,
                                    PlatenError *error)
{
    PlatenProfile borrowed = *profile;
    borrowed.text.face = face;
    PlatenMemory *memory = NULL;
    if (checker->memory != NULL && (!platen_memory_fits(checker->memory, profile, error) ||
                                    (memory = platen_memory_new(checker->memory, error)) == NULL)) {
        return NULL;
    }
    PlatenReceipt *receipt =
        platen_render_with_memory(&borrowed, memory, job, length, checker->flags, error);
    platen_memory_free(memory);
    return receipt;
}

/* A bare picture does not say its face, so that is the one which shares more rows with it. */
static PlatenReceipt *keep_nearer(const PlatenReceipt *picture, PlatenReceipt *first,
                                  PlatenReceipt *second, PlatenError *error)
{
    size_t shared[2] = {0};
    const bool done = second != NULL && ((rows_shared(&picture->dots, &first->dots, &shared[0]) &&
                                          rows_shared(&picture->dots, &second->dots, &shared[1])) ||
                                         error_out_of_memory(error));
    PlatenReceipt *nearer = !done ? NULL : shared[1] > shared[0] ? second : first;
    platen_receipt_free(nearer != first ? first : NULL);
    platen_receipt_free(nearer != second ? second : NULL);
    return nearer;
}

PlatenReceipt *platen_checker_print(PlatenChecker *checker, const PlatenReceipt *golden,
                                    const void *job, size_t length, PlatenError *error)
{
    PlatenChecker plain = {0};
    checker = checker != NULL ? checker : &plain;
    const PlatenProfile *profile = find_profile(checker, golden, error);
    PlatenReceipt *receipt = NULL;
    EposDocument epos = {.context = profile};
    const Buffer content = {(uint8_t *)job, length};
    if (profile != NULL && epos_is_document(&content)) {
        profile = epos_translate(&content, &epos, error) ? profile : NULL;
        job = epos.job.data;
        length = epos.job.length;
    }
    if (profile != NULL) {
        const bool follows = golden != NULL && !profile->origin.face_is_chosen;
        const Typeface face =
            follows && golden_has_record(golden) ? golden->face : profile->text.face;
        receipt = print_in_face(checker, profile, face, job, length, error);
        if (receipt != NULL && follows && !golden_has_record(golden) &&
            !same_dots(&golden->dots, &receipt->dots)) {
            const Typeface other = face == TYPEFACE_CLASSIC ? TYPEFACE_RECEIPT : TYPEFACE_CLASSIC;
            PlatenReceipt *second = print_in_face(checker, profile, other, job, length, error);
            receipt = keep_nearer(golden, receipt, second, error);
        }
    }
    buffer_free(&epos.job);
    buffer_free(&epos.notes);
    forget_profiles(&plain);
    return receipt;
}

/* The verdict */

static bool is_blank(const PlatenReceipt *receipt)
{
    for (size_t index = 0; index < receipt->event_count; index++) {
        if (receipt->events[index].type == PLATEN_EVENT_PULSE) {
            return false;
        }
    }
    return !platen_receipt_has_ink(receipt);
}

static void append_findings(const PlatenReceipt *receipt, Buffer *text)
{
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        const PlatenDiagnostic *finding = &receipt->diagnostics.entries[index];
        if (finding->severity != PLATEN_SEVERITY_NOTE) {
            buffer_printf(text, "byte %zu: %s: ", finding->offset,
                          platen_severity_name(finding->severity));
            utf8_append_printable(text, finding->message, strlen(finding->message));
            buffer_printf(text, " [%s]\n%s", finding->code, *finding->cure != '\0' ? "  " : "");
            utf8_append_printable(text, finding->cure, strlen(finding->cure));
            buffer_append_text(text, *finding->cure != '\0' ? "\n" : "");
        }
    }
}

/* What a golden that passes fails to guard, or says wrongly. */
static void judge_pass(OwnedCheck *check)
{
    if (!golden_has_record(check->golden)) {
        buffer_append_text(&check->changes, golden_has_record(check->lent.receipt)
                                                ? "the golden gets its record of the receipt\n"
                                                : "");
    } else if (check->comparison->has_unproven_symbol) {
        buffer_append_text(&check->changes, "the golden gets the settings of its symbols\n");
        buffer_append_text(&check->warnings,
                           "a symbol has the same data as in the golden but other modules, as from "
                           "another zint; format 1 does not record its settings, so they were not "
                           "compared; update the golden\n");
    } else {
        explain_printer(check->golden, check->lent.receipt, &check->changes);
    }
    check->lent.is_stale = check->changes.length > 0;
}

static bool judge(OwnedCheck *check, const PlatenIgnore *ignore, PlatenError *error)
{
    PlatenCheck *lent = &check->lent;
    lent->is_blank = is_blank(lent->receipt);
    if (lent->is_blank) {
        buffer_append_text(&check->warnings, "the receipt has no ink and no drawer pulse, so its "
                                             "golden guards nothing\n");
    }
    append_findings(lent->receipt, &check->findings);
    if (check->golden == NULL) {
        return areas_require_fit(ignore, lent->receipt, lent->receipt, error);
    }
    if (!golden_has_record(check->golden)) {
        buffer_append_text(&check->warnings,
                           "the golden has lost its " PNG_GOLDEN_CHUNK " chunk, so only dots are "
                           "compared, not cuts or drawer pulses, and its profile is not known; "
                           "update it to get them back\n");
    }
    check->comparison = platen_compare(check->golden, lent->receipt, ignore, error);
    if (check->comparison == NULL) {
        return false;
    }
    if (check->comparison->same) {
        lent->outcome = PLATEN_CHECK_PASSED;
        judge_pass(check);
        return true;
    }
    lent->outcome = PLATEN_CHECK_FAILED;
    platen_comparison_explain(check->comparison, &check->changes);
    if (!lent->is_blank && is_blank(check->golden)) {
        buffer_append_text(&check->changes, "the golden has no ink and no drawer pulse\n");
    }
    return true;
}

static OwnedCheck *start_check(const void *golden, size_t length, PlatenError *error)
{
    OwnedCheck *check = calloc(1, sizeof *check);
    if (check == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    check->lent.outcome = PLATEN_CHECK_MISSING;
    PlatenError cause;
    if (golden == NULL || (check->golden = platen_golden_read(golden, length, &cause)) != NULL) {
        return check;
    }
    if (cause.status != PLATEN_ERROR_INVALID) {
        error_format(error, cause.status, "%s", cause.message);
        free(check);
        return NULL;
    }
    check->lent.outcome = PLATEN_CHECK_BAD_GOLDEN;
    buffer_printf(&check->changes, "%s\n", cause.message);
    return check;
}

static PlatenCheck *finish_check(OwnedCheck *check, const PlatenIgnore *ignore, PlatenError *error)
{
    PlatenCheck *lent = &check->lent;
    if (lent->receipt == NULL || !judge(check, ignore, error) ||
        !buffer_ok(&check->changes, error) || !buffer_ok(&check->warnings, error) ||
        !buffer_ok(&check->findings, error)) {
        platen_check_free(lent);
        return NULL;
    }
    lent->golden = check->golden;
    lent->comparison = check->comparison;
    lent->changes = buffer_text(&check->changes);
    lent->warnings = buffer_text(&check->warnings);
    lent->findings = buffer_text(&check->findings);
    return lent;
}

PlatenCheck *platen_check_job(PlatenChecker *checker, const void *golden, size_t golden_length,
                              const void *job, size_t job_length, const PlatenIgnore *ignore,
                              PlatenError *error)
{
    OwnedCheck *check = start_check(golden, golden_length, error);
    if (check == NULL) {
        return NULL;
    }
    check->lent.receipt = platen_checker_print(checker, check->golden, job, job_length, error);
    return finish_check(check, ignore, error);
}

PlatenCheck *platen_check_caught(const void *golden, size_t golden_length, const void *caught,
                                 size_t caught_length, const PlatenIgnore *ignore,
                                 PlatenError *error)
{
    OwnedCheck *check = start_check(golden, golden_length, error);
    if (check == NULL) {
        return NULL;
    }
    PlatenReceipt *receipt = platen_golden_read(caught, caught_length, error);
    if (receipt != NULL && !golden_has_record(receipt)) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "the picture is no longer as Platen wrote it; print the receipt again");
        platen_receipt_free(receipt);
    } else {
        check->lent.receipt = receipt;
    }
    return finish_check(check, ignore, error);
}

void platen_check_json(const PlatenCheck *check, Buffer *json)
{
    static const char outcomes[][12] = {[PLATEN_CHECK_PASSED] = "passed",
                                        [PLATEN_CHECK_FAILED] = "failed",
                                        [PLATEN_CHECK_MISSING] = "missing",
                                        [PLATEN_CHECK_BAD_GOLDEN] = "bad-golden"};
    append_json(json,
                json_pack("{sssbsbsososo}", "outcome", outcomes[check->outcome], "stale",
                          check->is_stale, "blank", check->is_blank, "changes",
                          lines_to_json(check->changes), "warnings", lines_to_json(check->warnings),
                          "findings", lines_to_json(check->findings)));
}

bool platen_check_picture(const PlatenCheck *check, PlatenCheckPicture picture, Buffer *png,
                          PlatenError *error)
{
    const PlatenSink sink = platen_buffer_sink(png);
    if (picture == PLATEN_CHECK_GOLDEN || picture == PLATEN_CHECK_PENDING) {
        return picture == PLATEN_CHECK_GOLDEN
                   ? platen_golden_write(check->receipt, sink, error)
                   : platen_golden_write_pending(check->receipt, sink, error);
    }
    if (check->comparison == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "there is no golden, so there is no difference to draw");
    }
    return picture == PLATEN_CHECK_DIFF ? platen_comparison_draw(check->comparison, sink, error)
                                        : platen_comparison_overlay(check->comparison, sink, error);
}

void platen_check_free(PlatenCheck *check)
{
    OwnedCheck *owned = (OwnedCheck *)check;
    if (owned != NULL) {
        platen_comparison_free(owned->comparison);
        platen_receipt_free(owned->golden);
        platen_receipt_free(check->receipt);
        buffer_free(&owned->changes);
        buffer_free(&owned->warnings);
        buffer_free(&owned->findings);
        free(owned);
    }
}
