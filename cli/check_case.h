#ifndef PLATEN_CLI_CHECK_CASE_H
#define PLATEN_CLI_CHECK_CASE_H

#include "cli/check_printers.h"
#include "golden/compare.h"
#include "golden/suite.h"

typedef enum Verdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_CREATED,
    VERDICT_UPDATED,
    VERDICT_ORPHAN,
    VERDICT_TROUBLE, /* The check could not be made. */
    VERDICT_COUNT,
} Verdict;

typedef struct Outcome {
    Verdict verdict;
    Buffer words; /* Printable lines that say why; the first is the gist. */
    Buffer notes; /* For standard error. */
} Outcome;

typedef struct Checker {
    Printers printers;
    Suite suite;
    bool update;
    bool goldens_apart;
} Checker;

/* Checks one case, and writes or removes the pictures beside its golden. Safe on several threads.
 */
void check_case(Checker *checker, const Case *test, Outcome *outcome);

/* Writes a comparison's picture, whole or not at all. */
bool check_write_diff(const Comparison *comparison, const char *path, PlatenError *error);

#endif
