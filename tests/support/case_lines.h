#ifndef PLATEN_TESTS_SUPPORT_CASE_LINES_H
#define PLATEN_TESTS_SUPPORT_CASE_LINES_H

#include "tests/support/case_expect.h"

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

/* Acts on a line if it belongs to this phase. On failure, `actual` says why. */
bool case_run_line(Run *run, TextSpan line, Phase phase, Buffer *actual);
/* Moves what the printer has sent into the outcome. */
void case_collect_replies(Run *run);

#endif
