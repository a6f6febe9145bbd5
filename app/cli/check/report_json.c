#include <string.h>

#include "app/cli/check/report.h"
#include "base/json.h"

static const char *outcome_word(const GoldenCase *test, const CaseOutcome *outcome)
{
    static const char words[VERDICT_COUNT][9] = {
        [VERDICT_PASSED] = "passed",   [VERDICT_FAILED] = "failed",   [VERDICT_CREATED] = "created",
        [VERDICT_UPDATED] = "updated", [VERDICT_ORPHAN] = "orphaned", [VERDICT_TROUBLE] = "error"};
    return test->kind == CASE_ORPHAN                                   ? words[VERDICT_ORPHAN]
           : outcome->verdict == VERDICT_FAILED && outcome->is_missing ? "missing"
                                                                       : words[outcome->verdict];
}

static json_t *path_to_json(const char *path)
{
    return path != NULL ? bytes_to_json(path, strlen(path)) : json_null();
}

static json_t *buffer_to_json(const Buffer *lines)
{
    return lines->failed ? NULL : lines_to_json(buffer_text(lines));
}

static void append_case(Buffer *cases, const GoldenCase *test, const CaseOutcome *outcome)
{
    buffer_append_text(cases, cases->length > 0 ? ",\n  " : "\n  ");
    append_json(cases, json_pack("{sososssososo}", "job", path_to_json(test->source), "golden",
                                 path_to_json(test->golden), "outcome", outcome_word(test, outcome),
                                 "changes", buffer_to_json(&outcome->words), "warnings",
                                 buffer_to_json(&outcome->warnings), "findings",
                                 buffer_to_json(&outcome->findings)));
}

static void append_document(Buffer *document, const Buffer *cases, const RunTotals *totals)
{
    (void)totals;
    buffer_printf(document, "{\"version\": 1, \"cases\": [%s]}\n", buffer_text(cases));
}

const ReportFormat report_as_json = {append_case, append_document};
