#ifndef PLATEN_APP_CLI_CHECK_REPORT_H
#define PLATEN_APP_CLI_CHECK_REPORT_H

/* The outcomes of a check as whole documents. Each case is appended to `cases` as it comes, and the
 * document is put around them at the end. */

#include "app/cli/check/outcome.h"

typedef struct RunTotals {
    size_t counts[VERDICT_COUNT];
    double seconds; /* Of all cases together. */
} RunTotals;

typedef struct ReportFormat {
    void (*append_case)(Buffer *cases, const GoldenCase *test, const CaseOutcome *outcome);
    void (*append_document)(Buffer *document, const Buffer *cases, const RunTotals *totals);
} ReportFormat;

extern const ReportFormat report_as_json, report_as_junit, report_as_html;

#endif
