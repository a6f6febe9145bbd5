#ifndef PLATEN_APP_CLI_CHECK_OUTCOME_H
#define PLATEN_APP_CLI_CHECK_OUTCOME_H

/* The outcomes of a check as people and GitHub Actions want them. */

#include "app/cli/check/case.h"

typedef struct OutcomeStyle {
    bool colour;
    bool for_actions;
} OutcomeStyle;

/* For standard output, from the environment. */
OutcomeStyle outcome_style(void);

/* The job's path, or the golden's where there is no job to edit. */
const char *outcome_name(const GoldenCase *test);
/* Such as "FAIL". A pass is told only if it comes with a warning. */
const char *outcome_label(CaseVerdict verdict);
/* Appends the lines of an explanation, each after `indent`. */
void outcome_append_words(Buffer *text, const Buffer *words, const char *indent,
                          OutcomeStyle style);
void outcome_append(Buffer *text, const GoldenCase *test, const CaseOutcome *outcome,
                    OutcomeStyle style);
void outcome_append_summary(Buffer *text, const size_t counts[VERDICT_COUNT]);

#endif
