#ifndef PLATEN_APP_CLI_CHECK_OUTCOME_H
#define PLATEN_APP_CLI_CHECK_OUTCOME_H

/* The outcomes of a check as people, GitHub Actions and readers of JUnit XML want them. */

#include "app/cli/check/case.h"

typedef struct OutcomeStyle {
    bool colour;
    bool for_actions;
} OutcomeStyle;

/* For standard output, from the environment. */
OutcomeStyle outcome_style(void);

/* The job's path, or the golden's where there is no job to edit. */
const char *outcome_name(const GoldenCase *test);
/* Appends the lines of an explanation, each after `indent`. */
void outcome_append_words(Buffer *text, const Buffer *words, const char *indent,
                          OutcomeStyle style);
/* Appends nothing for a pass. */
void outcome_append(Buffer *text, const GoldenCase *test, const CaseOutcome *outcome,
                    OutcomeStyle style);
void outcome_append_summary(Buffer *text, const size_t counts[VERDICT_COUNT]);

void junit_append_case(Buffer *cases, const GoldenCase *test, const CaseOutcome *outcome);
bool junit_write(const char *path, const Buffer *cases, const size_t counts[VERDICT_COUNT],
                 PlatenError *error);

#endif
