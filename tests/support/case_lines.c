#include "tests/support/case_lines.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"

typedef bool CaseAction(Run *run, TextSpan rest, Buffer *actual);

/* Actions */

typedef bool PairAction(Run *run, const char *key, const char *value, PlatenError *error);

static bool for_each_pair(Run *run, TextSpan rest, PairAction *act, Buffer *actual)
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

static bool do_profile(Run *run, TextSpan rest, Buffer *actual)
{
    return for_each_pair(run, rest, load_profile, actual);
}

/* A value may hold spaces, as in "commands.remove=ESC a", so a line sets one key. */
static bool do_set(Run *run, TextSpan rest, Buffer *actual)
{
    const char *comment = span_find(rest, "  #");
    rest.end = comment != NULL ? comment : rest.end;
    const TextSpan key = span_take_word(&rest, "=");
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

static bool do_fault(Run *run, TextSpan rest, Buffer *actual)
{
    return for_each_pair(run, rest, set_part, actual);
}

static bool do_send(Run *run, TextSpan rest, Buffer *actual)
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

static bool do_wait(Run *run, TextSpan rest, Buffer *actual)
{
    int64_t milliseconds = 0;
    if (!span_to_number(span_take_word(&rest, "#"), 10, 9, &milliseconds)) {
        return tell(actual, "wait needs a number of milliseconds");
    }
    platen_printer_wait(run->printer, (uint32_t)milliseconds, &run->outcome.refusal);
    return true;
}

static bool do_flush(Run *run, TextSpan rest, Buffer *actual)
{
    (void)rest;
    (void)actual;
    platen_printer_flush(run->printer, &run->outcome.refusal);
    return true;
}

static bool do_lint(Run *run, TextSpan rest, Buffer *actual)
{
    (void)rest;
    (void)actual;
    run->lints = true;
    return true;
}

void case_collect_replies(Run *run)
{
    uint8_t bytes[256];
    for (size_t count = 1; count > 0;) {
        count = platen_printer_read(run->printer, bytes, sizeof bytes);
        buffer_append(&run->outcome.replies, bytes, count);
    }
}

/* Turns hex and strings into a listing's data and strings. */
static bool assemble_replies(TextSpan rest, Buffer *bytes, Buffer *actual)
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

static bool expect_replies(Run *run, TextSpan rest, Buffer *actual)
{
    case_collect_replies(run);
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

static bool expect_no_replies(Run *run, TextSpan rest, Buffer *actual)
{
    return expect_replies(run, (TextSpan){rest.at, rest.at}, actual);
}

static bool expect_state(Run *run, TextSpan rest, Buffer *actual)
{
    return for_each_pair(run, rest, check_part, actual);
}

static bool expect_of_receipt(Run *run, TextSpan rest, Buffer *actual)
{
    run->expects_limit |= span_starts_with(rest, "limit");
    return outcome_meets(&run->outcome, rest, actual);
}

/* Lines */

typedef struct Directive {
    const char *words;
    Phase phase;
    CaseAction *act;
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
static bool take_words(TextSpan *line, const char *words)
{
    TextSpan rest = *line;
    for (TextSpan wanted = span_of(words); !span_is_empty(wanted); span_skip_blanks(&wanted)) {
        const TextSpan word = span_take_word(&wanted, "");
        const TextSpan found = span_take_word(&rest, "#");
        if (span_length(word) != span_length(found) ||
            memcmp(word.at, found.at, span_length(word)) != 0) {
            return false;
        }
        span_skip_blanks(&rest);
    }
    *line = rest;
    return true;
}

bool case_run_line(Run *run, TextSpan line, Phase phase, Buffer *actual)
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
