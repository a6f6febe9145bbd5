#include "app/cli/check/outcome.h"

#include <stdlib.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "base/utf8.h"

#define RED "\033[31m"
#define GREEN "\033[32m"
#define PLAIN "\033[0m"

static const struct {
    char label[8];
    char counted[16];
    char annotation[8]; /* Its level in GitHub Actions, if it gets one. */
} verdicts[VERDICT_COUNT] = {
    [VERDICT_PASSED] = {"WARNING", "passed", "warning"},
    [VERDICT_FAILED] = {"FAIL", "failed", "error"},
    [VERDICT_CREATED] = {"CREATED", "created", ""},
    [VERDICT_UPDATED] = {"UPDATED", "updated", ""},
    [VERDICT_ORPHAN] = {"ORPHAN", "with no job", "warning"},
    [VERDICT_TROUBLE] = {"ERROR", "not checked", "error"},
};

OutcomeStyle outcome_style(void)
{
    const char *actions = getenv("GITHUB_ACTIONS");
    return (OutcomeStyle){message_wants_colour(stdout),
                          actions != NULL && strcmp(actions, "true") == 0};
}

const char *outcome_name(const GoldenCase *test)
{
    return test->kind == CASE_JOB && strcmp(test->source, "-") != 0 ? test->source : test->golden;
}

const char *outcome_label(CaseVerdict verdict)
{
    return verdicts[verdict].label;
}

/* GitHub's runner obeys "##[" anywhere in a line. It also obeys "::" at the start, where no line of
 * ours has the user's text. */
static void append_logged(Buffer *text, const char *line, size_t length, OutcomeStyle style)
{
    for (size_t at = 0; at < length; at++) {
        if (style.for_actions && at >= 2 && strncmp(line + at - 2, "##[", 3) == 0) {
            buffer_append_text(text, "\\x5b");
        } else {
            buffer_append_byte(text, (uint8_t)line[at]);
        }
    }
}

void outcome_append_words(Buffer *text, const Buffer *words, const char *indent, OutcomeStyle style)
{
    for (const char *line = buffer_text(words); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        const char *colour = !style.colour ? "" : *line == '-' ? RED : *line == '+' ? GREEN : "";
        buffer_printf(text, "%s%s", indent, colour);
        append_logged(text, line, length, style);
        buffer_printf(text, "%s\n", *colour != '\0' ? PLAIN : "");
        line += length + (line[length] != '\0');
    }
    text->failed = text->failed || words->failed;
}

static void append_percent_encoded(Buffer *text, const char *bytes, size_t length,
                                   const char *special)
{
    for (size_t at = 0; at < length; at++) {
        if (strchr(special, bytes[at]) != NULL) {
            buffer_printf(text, "%%%02X", (unsigned)bytes[at]);
        } else {
            buffer_append_byte(text, (uint8_t)bytes[at]);
        }
    }
}

/* GitHub finds a file by its path from the top of the checkout. */
static void append_workspace_path(Buffer *text, const char *path)
{
    const char *workspace = getenv("GITHUB_WORKSPACE");
    char *top = workspace != NULL ? realpath(workspace, NULL) : NULL;
    char *real = top != NULL ? realpath(path, NULL) : NULL;
    if (real != NULL && strncmp(real, top, strlen(top)) == 0 && real[strlen(top)] == '/') {
        path = real + strlen(top) + 1;
    }
    Buffer printable = {0};
    utf8_append_printable(&printable, path, strlen(path));
    append_percent_encoded(text, buffer_text(&printable), printable.length, "%:,");
    text->failed = text->failed || printable.failed;
    buffer_free(&printable);
    free(real);
    free(top);
}

static void append_annotation(Buffer *text, const GoldenCase *test, const CaseOutcome *outcome)
{
    const Buffer *words = outcome->words.length > 0 ? &outcome->words : &outcome->warnings;
    buffer_printf(text, "::%s file=", verdicts[outcome->verdict].annotation);
    append_workspace_path(text, outcome_name(test));
    buffer_append_text(text, ",title=platen check::");
    append_percent_encoded(text, buffer_text(words), words->length - (words->length > 0), "%\n");
    buffer_append_byte(text, '\n');
}

void outcome_append(Buffer *text, const GoldenCase *test, const CaseOutcome *outcome,
                    OutcomeStyle style)
{
    const CaseVerdict verdict = outcome->verdict;
    if (verdict == VERDICT_PASSED && outcome->warnings.length == 0 && !outcome->warnings.failed) {
        return;
    }
    const bool is_written = verdict == VERDICT_CREATED || verdict == VERDICT_UPDATED;
    Buffer heading = {0};
    message_append(&heading, "%s %s", verdicts[verdict].label,
                   is_written ? test->golden : outcome_name(test));
    outcome_append_words(text, &heading, "", style);
    buffer_free(&heading);
    outcome_append_words(text, &outcome->words, "  ", style);
    outcome_append_words(text, &outcome->warnings,
                         verdict == VERDICT_PASSED ? "  " : "  warning: ", style);
    if (is_written || outcome->is_missing || outcome->is_refused) {
        outcome_append_words(text, &outcome->findings, "  ", style);
    }
    outcome_append_words(text, &outcome->pointer, "  ", style);
    if (style.for_actions && verdicts[verdict].annotation[0] != '\0') {
        append_annotation(text, test, outcome);
    }
}

void outcome_append_summary(Buffer *text, const size_t counts[VERDICT_COUNT])
{
    const char *separator = "";
    for (size_t verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        if (counts[verdict] > 0) {
            buffer_printf(text, "%s%zu %s", separator, counts[verdict], verdicts[verdict].counted);
            separator = ", ";
        }
    }
    buffer_append_byte(text, '\n');
}
