#ifndef PLATEN_APP_CLI_CHECK_CASE_H
#define PLATEN_APP_CLI_CHECK_CASE_H

#include "app/cli/check/printers.h"
#include "app/cli/check/suite.h"

typedef enum CaseVerdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_CREATED,
    VERDICT_UPDATED,
    VERDICT_ORPHAN,
    VERDICT_TROUBLE, /* The check could not be made. */
    VERDICT_COUNT,
} CaseVerdict;

typedef struct CaseOutcome {
    CaseVerdict verdict;
    Buffer words; /* Printable lines that say why; the first is the gist. */
    Buffer notes; /* For standard error. */
} CaseOutcome;

typedef struct Checker {
    Printers printers;
    Suite suite;
    bool update;
    bool goldens_apart;
} Checker;

/* Checks one case, and writes or removes the pictures beside its golden. Safe on several threads.
 */
void check_case(Checker *checker, const GoldenCase *test, CaseOutcome *outcome);

/* Writes a comparison's picture, whole or not at all. */
bool write_diff_picture(const PlatenComparison *comparison, const char *path, PlatenError *error);

#endif
