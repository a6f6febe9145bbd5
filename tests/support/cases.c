#include "tests/support/cases.h"

#include <check.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "input/listing.h"
#include "input/trace.h"
#include "job/job.h"
#include "tests/support/case_expect.h"
#include "tests/support/case_records.h"

typedef struct Case {
    const char *path;
    const char *file_text;
    Span title;
    Span body;
    Buffer *failures;
} Case;

/* One pass over a case's lines. */
typedef struct Run {
    size_t piece_bytes;
    PlatenProfile *profile;
    PlatenPrinter *printer;
    Outcome outcome;
    size_t replies_judged;
    size_t expectations;
    bool lints;
    bool expects_limit;
} Run;

typedef enum Phase {
    PHASE_MODEL,
    PHASE_SETTINGS,
    PHASE_PRINT,
    PHASE_JUDGE,
} Phase;

typedef bool Action(Run *run, Span rest, Buffer *actual);

static void report(const Case *test, Span line, const char *wanted, const Buffer *actual)
{
    buffer_printf(test->failures, "%s:%zu: %.*s\n  expected  ", test->path,
                  line_number(test->file_text, line.at), (int)span_length(test->title),
                  test->title.at);
    line = wanted != NULL ? span_of(wanted) : line;
    span_take(&line, "expect");
    span_skip_blanks(&line);
    buffer_printf(test->failures, "%.*s\n  actual    %s\n", (int)span_length(line), line.at,
                  buffer_text(actual));
}

/* Actions */

typedef bool PairAction(Run *run, const char *key, const char *value, PlatenError *error);

static bool for_each_pair(Run *run, Span rest, PairAction *act, Buffer *actual)
{
    PlatenError error = {PLATEN_ERROR_INVALID, "this line needs key=value"};
    Field field = {0};
    bool ok = field_take(&rest, &field);
    for (bool more = ok; more; more = ok && field_take(&rest, &field)) {
        char key[128];
        snprintf(key, sizeof key, "%.*s", (int)span_length(field.key), field.key.at);
        ok = act(run, key, buffer_text(&field.value), &error);
    }
    buffer_free(&field.value);
    return ok || tell(actual, "%s", error.message);
}

static bool load_profile(Run *run, const char *key, const char *name, PlatenError *error)
{
    (void)key;
    platen_profile_free(run->profile);
    run->profile = platen_profile_load(name, error);
    return run->profile != NULL;
}

static bool set_part(Run *run, const char *part, const char *state, PlatenError *error)
{
    return platen_printer_set(run->printer, part, state, error);
}

static bool check_part(Run *run, const char *part, const char *state, PlatenError *error)
{
    const char *actual = platen_printer_get(run->printer, part);
    return (actual != NULL && strcmp(actual, state) == 0) ||
           error_set(error, PLATEN_ERROR_INVALID, "%s=%s", part, actual != NULL ? actual : "?");
}

static bool do_profile(Run *run, Span rest, Buffer *actual)
{
    return for_each_pair(run, rest, load_profile, actual);
}

/* A value may hold spaces, as in "commands.remove=ESC a", so a line sets one key. */
static bool do_set(Run *run, Span rest, Buffer *actual)
{
    const char *comment = span_find(rest, "  #");
    rest.end = comment != NULL ? comment : rest.end;
    const Span key = span_take_word(&rest, "=");
    span_skip_blanks(&rest);
    span_take(&rest, "=");
    rest = span_trim(rest);
    char key_text[128];
    char value[256];
    snprintf(key_text, sizeof key_text, "%.*s", (int)span_length(key), key.at);
    snprintf(value, sizeof value, "%.*s", (int)span_length(rest), rest.at);
    PlatenError error = {0};
    return platen_profile_set(run->profile, key_text, value, &error) ||
           tell(actual, "%s", error.message);
}

static bool do_fault(Run *run, Span rest, Buffer *actual)
{
    return for_each_pair(run, rest, set_part, actual);
}

static bool do_send(Run *run, Span rest, Buffer *actual)
{
    Outcome *outcome = &run->outcome;
    size_t at = outcome->job.length;
    if (!assemble_line(rest, &outcome->job, actual)) {
        return false;
    }
    while (at < outcome->job.length && outcome->refusal.status == PLATEN_OK) {
        const size_t length = min_size(run->piece_bytes, outcome->job.length - at);
        platen_printer_feed(run->printer, outcome->job.data + at, length, &outcome->refusal);
        at += length;
    }
    return true;
}

static bool do_wait(Run *run, Span rest, Buffer *actual)
{
    int64_t milliseconds = 0;
    if (!span_to_number(span_take_word(&rest, "#"), 10, 9, &milliseconds)) {
        return tell(actual, "wait needs a number of milliseconds");
    }
    platen_printer_wait(run->printer, (uint32_t)milliseconds, &run->outcome.refusal);
    return true;
}

static bool do_flush(Run *run, Span rest, Buffer *actual)
{
    (void)rest;
    (void)actual;
    platen_printer_flush(run->printer, &run->outcome.refusal);
    return true;
}

static bool do_lint(Run *run, Span rest, Buffer *actual)
{
    (void)rest;
    (void)actual;
    run->lints = true;
    return true;
}

static void collect_replies(Run *run)
{
    uint8_t bytes[256];
    for (size_t count = 1; count > 0;) {
        count = platen_printer_read(run->printer, bytes, sizeof bytes);
        buffer_append(&run->outcome.replies, bytes, count);
    }
}

/* Turns hex and strings into a listing's data and strings. */
static bool assemble_replies(Span rest, Buffer *bytes, Buffer *actual)
{
    Field field = {0};
    bool ok = true;
    for (span_skip_blanks(&rest); ok && !span_is_empty(rest); span_skip_blanks(&rest)) {
        const bool is_text = *rest.at == '"';
        if (!field_take(&rest, &field)) {
            break;
        }
        Buffer data = {0};
        buffer_printf(&data, "<%s>", buffer_text(&field.value));
        if (is_text) {
            buffer_append(bytes, field.value.data, field.value.length);
        } else {
            ok = assemble_line(span_of(buffer_text(&data)), bytes, actual);
        }
        buffer_free(&data);
    }
    buffer_free(&field.value);
    return ok;
}

static bool expect_replies(Run *run, Span rest, Buffer *actual)
{
    collect_replies(run);
    const char *sent = buffer_text(&run->outcome.replies) + run->replies_judged;
    const size_t count = run->outcome.replies.length - run->replies_judged;
    run->replies_judged += count;
    Buffer wanted = {0};
    bool ok = assemble_replies(rest, &wanted, actual);
    if (ok) {
        ok = wanted.length == count && memcmp(buffer_text(&wanted), sent, count) == 0;
        buffer_append_text(actual, count > 0 ? "replies" : "no replies");
        for (size_t index = 0; index < count; index++) {
            buffer_printf(actual, " %02X", (uint8_t)sent[index]);
        }
    }
    buffer_free(&wanted);
    return ok;
}

static bool expect_no_replies(Run *run, Span rest, Buffer *actual)
{
    return expect_replies(run, (Span){rest.at, rest.at}, actual);
}

static bool expect_state(Run *run, Span rest, Buffer *actual)
{
    return for_each_pair(run, rest, check_part, actual);
}

static bool expect_of_receipt(Run *run, Span rest, Buffer *actual)
{
    run->expects_limit |= span_starts_with(rest, "limit");
    return outcome_meets(&run->outcome, rest, actual);
}

/* Lines */

typedef struct Directive {
    const char *words;
    Phase phase;
    Action *act;
} Directive;

static const Directive directives[] = {
    {"profile", PHASE_MODEL, do_profile},
    {"set", PHASE_SETTINGS, do_set},
    {"send", PHASE_PRINT, do_send},
    {"fault", PHASE_PRINT, do_fault},
    {"wait", PHASE_PRINT, do_wait},
    {"flush", PHASE_PRINT, do_flush},
    {"lint", PHASE_PRINT, do_lint},
    {"expect replies", PHASE_PRINT, expect_replies},
    {"expect no replies", PHASE_PRINT, expect_no_replies},
    {"expect state", PHASE_PRINT, expect_state},
    {"expect", PHASE_JUDGE, expect_of_receipt},
};

/* Moves past the words, however they are spaced, if the line starts with them. */
static bool take_words(Span *line, const char *words)
{
    Span rest = *line;
    for (Span wanted = span_of(words); !span_is_empty(wanted); span_skip_blanks(&wanted)) {
        const Span word = span_take_word(&wanted, "");
        const Span found = span_take_word(&rest, "#");
        if (span_length(word) != span_length(found) ||
            memcmp(word.at, found.at, span_length(word)) != 0) {
            return false;
        }
        span_skip_blanks(&rest);
    }
    *line = rest;
    return true;
}

static bool run_line(Run *run, Span line, Phase phase, Buffer *actual)
{
    for (size_t index = 0; index < ARRAY_LENGTH(directives); index++) {
        const Directive *directive = &directives[index];
        if (take_words(&line, directive->words)) {
            run->expectations += strncmp(directive->words, "expect", strlen("expect")) == 0;
            return directive->phase != phase || directive->act(run, line, actual);
        }
    }
    return tell(actual, "unknown directive; see tests/cases/README.md");
}

static bool run_phase(const Case *test, Run *run, Phase phase)
{
    bool ok = true;
    for (Span rest = test->body; !span_is_empty(rest) && (ok || phase == PHASE_JUDGE);) {
        const Span line = span_trim(span_take_line(&rest));
        Buffer actual = {0};
        if (!span_is_empty(line) && *line.at != '#' && !run_line(run, line, phase, &actual)) {
            buffer_append_text(&actual, run->piece_bytes == 1 ? " (fed byte by byte)" : "");
            report(test, line, NULL, &actual);
            ok = false;
        }
        buffer_free(&actual);
    }
    return ok;
}

/* Cases */

static bool fail_case(const Case *test, const char *wanted, const char *found)
{
    Buffer actual = {0};
    buffer_append_text(&actual, found);
    report(test, test->title, wanted, &actual);
    buffer_free(&actual);
    return false;
}

static bool print_case(const Case *test, Run *run)
{
    PlatenError error = {0};
    if (!load_profile(run, "", "default", &error)) {
        return fail_case(test, "a profile", error.message);
    }
    if (!run_phase(test, run, PHASE_MODEL) || !run_phase(test, run, PHASE_SETTINGS)) {
        return false;
    }
    run->outcome.profile = run->profile;
    run->printer = platen_printer_new(run->profile, &error);
    if (run->printer == NULL) {
        return fail_case(test, "a printer", error.message);
    }
    if (!run_phase(test, run, PHASE_PRINT)) {
        return false;
    }
    collect_replies(run);
    run->outcome.receipt = platen_printer_take_receipt(run->printer, &error);
    if (run->outcome.receipt == NULL) {
        return fail_case(test, "a receipt", error.message);
    }
    records_describe(run->outcome.receipt, &run->outcome.records);
    return true;
}

static void run_free(Run *run)
{
    platen_receipt_free(run->outcome.receipt);
    platen_printer_free(run->printer);
    platen_profile_free(run->profile);
    buffer_free(&run->outcome.records);
    buffer_free(&run->outcome.job);
    buffer_free(&run->outcome.replies);
}

static bool same_bytes(const Buffer *one, const Buffer *other)
{
    return one->length == other->length &&
           memcmp(buffer_text(one), buffer_text(other), one->length) == 0;
}

/* Diagnostics come last among the records, and are not compared. */
static bool same_records(const Buffer *whole, const Buffer *split, Buffer *actual)
{
    Span ones = span_of(buffer_text(whole));
    Span others = span_of(buffer_text(split));
    for (;;) {
        const Span one = span_take_line(&ones);
        const Span other = span_take_line(&others);
        if ((span_is_empty(one) || span_starts_with(one, "diagnostic")) &&
            (span_is_empty(other) || span_starts_with(other, "diagnostic"))) {
            return true;
        }
        if (span_length(one) != span_length(other) ||
            memcmp(one.at, other.at, span_length(one)) != 0) {
            return tell(actual, "%.*s\n  in place of %.*s", (int)span_length(other), other.at,
                        (int)span_length(one), one.at);
        }
    }
}

static bool same_outcome(const Outcome *whole, const Outcome *split, Buffer *actual)
{
    if (whole->refusal.status != PLATEN_OK) {
        return true; /* The work limit grows with the bytes received, so it may come sooner. */
    }
    return (split->refusal.status == PLATEN_OK || tell(actual, "%s", split->refusal.message)) &&
           same_records(&whole->records, &split->records, actual) &&
           same_dots(&whole->receipt->dots, &split->receipt->dots, actual) &&
           (same_bytes(&whole->replies, &split->replies) || tell(actual, "other replies"));
}

static void check_byte_by_byte(const Case *test, const Outcome *whole)
{
    Run run = {.piece_bytes = 1};
    Buffer actual = {0};
    if (print_case(test, &run) && !same_outcome(whole, &run.outcome, &actual)) {
        fail_case(test, "the same when fed byte by byte", buffer_text(&actual));
    }
    buffer_free(&actual);
    run_free(&run);
}

static void check_ink_is_in_items(const Case *test, const PlatenReceipt *receipt)
{
    Bitmap stray = {0};
    Bitmap white = {0};
    Buffer actual = {0};
    ck_assert(bitmap_crop(&stray, &receipt->dots, bitmap_bounds(&receipt->dots)));
    ck_assert(bitmap_reset(&white, stray.width, stray.height));
    for (size_t index = 0; index < receipt->items.count; index++) {
        bitmap_erase(&stray, item_rect(&receipt->items.entries[index]));
    }
    if (!same_dots(&stray, &white, &actual)) {
        fail_case(test, "white paper outside the items", buffer_text(&actual));
    }
    buffer_free(&actual);
    bitmap_free(&white);
    bitmap_free(&stray);
}

static void check_round_trip(const Case *test, const Outcome *outcome)
{
    const TraceJob job = {outcome->job.data, outcome->job.length, outcome->profile};
    Buffer listing = {0};
    Buffer bytes = {0};
    PlatenError error = {0};
    const bool traced = trace_listing(&job, &listing, &error) || error.status == PLATEN_ERROR_LIMIT;
    if (!traced || !listing_assemble(buffer_text(&listing), listing.length, &bytes, &error)) {
        fail_case(test, "a trace that assembles", error.message);
    } else if (!same_bytes(&bytes, &outcome->job)) {
        fail_case(test, "a trace that assembles back to the job", buffer_text(&listing));
    }
    buffer_free(&bytes);
    buffer_free(&listing);
}

/* Puts the receipt of job_print in place of the printer's own. */
static bool lint_job(const Case *test, Outcome *outcome)
{
    PlatenError error = {0};
    platen_receipt_free(outcome->receipt);
    outcome->receipt = job_print(outcome->job.data, outcome->job.length,
                                 &(JobOptions){.profile = outcome->profile}, &error);
    if (outcome->receipt == NULL) {
        return fail_case(test, "a receipt", error.message);
    }
    buffer_truncate(&outcome->records, 0);
    records_describe(outcome->receipt, &outcome->records);
    return true;
}

static void run_case(const Case *test)
{
    Run run = {.piece_bytes = SIZE_MAX};
    if (print_case(test, &run)) {
        check_byte_by_byte(test, &run.outcome);
        check_ink_is_in_items(test, run.outcome.receipt);
        check_round_trip(test, &run.outcome);
        if (!run.lints || lint_job(test, &run.outcome)) {
            run_phase(test, &run, PHASE_JUDGE);
        }
        if (run.expectations == 0) {
            fail_case(test, "an expect line", "none");
        }
        if (run.outcome.refusal.status != PLATEN_OK && !run.expects_limit) {
            fail_case(test, "no refusal", run.outcome.refusal.message);
        }
    }
    run_free(&run);
}

/* Moves to the next line that starts a case. */
static Span take_body(Span *rest)
{
    const char *start = rest->at;
    while (!span_is_empty(*rest) && !span_starts_with(*rest, "case ")) {
        span_take_line(rest);
    }
    return (Span){start, rest->at};
}

size_t cases_run(const char *path, const char *text, Buffer *failures)
{
    Case test = {.path = path, .file_text = text, .failures = failures};
    Span rest = span_of(text);
    Span preface = take_body(&rest);
    span_skip_comments(&preface);
    if (!span_is_empty(preface)) {
        test.title = span_take_line(&preface);
        fail_case(&test, "a case line", "a line outside any case");
    }
    size_t count = 0;
    for (; !span_is_empty(rest); count++) {
        test.title = span_take_line(&rest);
        test.body = take_body(&rest);
        _mark_point(path, (int)line_number(text, test.title.at)); /* For Check to name a crash. */
        run_case(&test);
    }
    return count;
}
