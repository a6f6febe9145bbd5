#ifndef PLATEN_CLI_CHECK_REPORT_H
#define PLATEN_CLI_CHECK_REPORT_H

/* The outcomes of a check as people, GitHub Actions and readers of JUnit XML want them. */

#include "cli/check_case.h"

typedef struct ReportStyle {
    bool colour;
    bool for_actions;
} ReportStyle;

/* For standard output, from the environment. */
ReportStyle report_style(void);

/* The job's path, or the golden's where there is no job to edit. */
const char *report_name(const Case *test);
/* Appends the lines of an explanation, each after `indent`. */
void report_append_words(Buffer *text, const Buffer *words, const char *indent, ReportStyle style);
/* Appends nothing for a pass. */
void report_append_outcome(Buffer *text, const Case *test, const Outcome *outcome,
                           ReportStyle style);
void report_append_summary(Buffer *text, const size_t counts[VERDICT_COUNT]);

void junit_append_case(Buffer *cases, const Case *test, const Outcome *outcome);
bool junit_write(const char *path, const Buffer *cases, const size_t counts[VERDICT_COUNT],
                 PlatenError *error);

#endif
