#include "tests/support/support.h"

#include <check.h>
#include <string.h>

#include "emulator/paper/receipt.h"
#include "formats/input/listing.h"
#include "platen.h"
#include "tests/support/case_expect.h"
#include "tests/support/case_lines.h"
#include "tests/support/invariants.h"

typedef struct Case {
    const char *path;
    const char *file_text;
    TextSpan title;
    TextSpan body;
    Buffer *failures;
} Case;

static void report(const Case *test, TextSpan line, const char *wanted, const Buffer *actual)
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

static bool run_phase(const Case *test, Run *run, Phase phase)
{
    bool ok = true;
    for (TextSpan rest = test->body; !span_is_empty(rest) && (ok || phase == PHASE_JUDGE);) {
        const TextSpan line = span_trim(span_take_line(&rest));
        Buffer actual = {0};
        if (!span_is_empty(line) && *line.at != '#' && !case_run_line(run, line, phase, &actual)) {
            buffer_append_text(&actual, run->piece_bytes == 1 ? " (fed byte by byte)" : "");
            report(test, line, NULL, &actual);
            ok = false;
        }
        buffer_free(&actual);
    }
    return ok;
}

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
    run->profile = platen_profile_load("default", &error);
    if (run->profile == NULL) {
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
    case_collect_replies(run);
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
    TextSpan ones = span_of(buffer_text(whole));
    TextSpan others = span_of(buffer_text(split));
    for (;;) {
        const TextSpan one = span_take_line(&ones);
        const TextSpan other = span_take_line(&others);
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
           dots_agree(&whole->receipt->dots, &split->receipt->dots, actual) &&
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

static void check_round_trip(const Case *test, const Outcome *outcome)
{
    Buffer listing = {0};
    Buffer bytes = {0};
    PlatenError error = {0};
    const bool traced =
        platen_trace_write(outcome->profile, NULL, outcome->job.data, outcome->job.length,
                           PLATEN_TRACE_LISTING, platen_buffer_sink(&listing), &error) ||
        error.status == PLATEN_ERROR_LIMIT;
    if (!traced || !listing_assemble(buffer_text(&listing), listing.length, &bytes, &error)) {
        fail_case(test, "a trace that assembles", error.message);
    } else if (!same_bytes(&bytes, &outcome->job)) {
        fail_case(test, "a trace that assembles back to the job", buffer_text(&listing));
    }
    buffer_free(&bytes);
    buffer_free(&listing);
}

/* Puts the receipt of platen_render in place of the printer's own. */
static bool lint_job(const Case *test, Outcome *outcome)
{
    PlatenError error = {0};
    platen_receipt_free(outcome->receipt);
    outcome->receipt =
        platen_render(outcome->profile, outcome->job.data, outcome->job.length, 0, &error);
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
        const char *flaw = receipt_flaw(run.outcome.receipt);
        if (flaw != NULL) {
            fail_case(test, "a sound receipt", flaw);
        }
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
static TextSpan take_body(TextSpan *rest)
{
    const char *start = rest->at;
    while (!span_is_empty(*rest) && !span_starts_with(*rest, "case ")) {
        span_take_line(rest);
    }
    return (TextSpan){start, rest->at};
}

size_t cases_run(const char *path, const char *text, Buffer *failures)
{
    Case test = {.path = path, .file_text = text, .failures = failures};
    TextSpan rest = span_of(text);
    TextSpan preface = take_body(&rest);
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
