#include <string.h>

#include "app/cli/check/report.h"
#include "base/array.h"
#include "base/markup.h"

/* The first line, or a "-" line with the "+" that answers it. */
static size_t gist_length(const char *words)
{
    const size_t first = strcspn(words, "\n");
    const bool is_pair = words[0] == '-' && strncmp(words + first, "\n+", 2) == 0;
    return is_pair ? first + 1 + strcspn(words + first + 1, "\n") : first;
}

static void append_case(Buffer *cases, const GoldenCase *test, const CaseOutcome *outcome)
{
    static const char elements[VERDICT_COUNT][8] = {
        [VERDICT_FAILED] = "failure", [VERDICT_ORPHAN] = "skipped", [VERDICT_TROUBLE] = "error"};
    const char *element = elements[outcome->verdict];
    buffer_append_text(cases, "    <testcase classname=\"platen\" name=\"");
    markup_append_name(cases, outcome_name(test));
    buffer_append_text(cases, "\" file=\"");
    markup_append_name(cases, outcome_name(test));
    buffer_printf(cases, "\" time=\"%.6f\"", outcome->seconds);
    if (*element == '\0') {
        buffer_append_text(cases, "/>\n");
        return;
    }
    const char *words = buffer_text(&outcome->words);
    buffer_printf(cases, ">\n      <%s message=\"", element);
    markup_append_text(cases, words, gist_length(words));
    buffer_append_text(cases, "\">");
    const Buffer *const parts[] = {&outcome->words, &outcome->warnings, &outcome->findings,
                                   &outcome->pointer};
    for (size_t index = 0; index < ARRAY_LENGTH(parts); index++) {
        markup_append_text(cases, buffer_text(parts[index]), parts[index]->length);
        cases->failed |= parts[index]->failed;
    }
    buffer_printf(cases, "</%s>\n    </testcase>\n", element);
}

static void append_document(Buffer *xml, const Buffer *cases, const RunTotals *totals)
{
    const size_t *counts = totals->counts;
    size_t total = 0;
    for (size_t verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        total += counts[verdict];
    }
    buffer_printf(xml,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites time=\"%.6f\">\n  "
                  "<testsuite name=\"platen check\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
                  "skipped=\"%zu\" time=\"%.6f\">\n",
                  totals->seconds, total, counts[VERDICT_FAILED], counts[VERDICT_TROUBLE],
                  counts[VERDICT_ORPHAN], totals->seconds);
    buffer_append(xml, cases->data, cases->length);
    buffer_append_text(xml, "  </testsuite>\n</testsuites>\n");
}

const ReportFormat report_as_junit = {append_case, append_document};
