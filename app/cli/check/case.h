#ifndef PLATEN_APP_CLI_CHECK_CASE_H
#define PLATEN_APP_CLI_CHECK_CASE_H

#include "app/cli/check/printers.h"
#include "app/cli/check/suite.h"
#include "base/os/file.h"

typedef enum CaseVerdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_CREATED,
    VERDICT_UPDATED,
    VERDICT_ORPHAN,
    VERDICT_TROUBLE, /* The check could not be made. */
    VERDICT_COUNT,
} CaseVerdict;

/* The texts are printable lines. */
typedef struct CaseOutcome {
    CaseVerdict verdict;
    bool is_missing; /* There is no golden. */
    bool is_refused; /* By --strict, so --update would not help. */
    Buffer words;    /* Why; the first line is the gist. */
    Buffer pointer;  /* Where the pictures are. */
    Buffer warnings; /* What the golden does not guard. */
    Buffer findings; /* The job's errors and warnings, unless it has simply passed. */
    Buffer notes;    /* For standard error. */
    /* Only for the HTML report: the receipt alone, or else the two pictures of a difference. */
    Buffer receipt_png, diff_png, overlay_png;
    double seconds;
} CaseOutcome;

typedef struct Checker {
    Printers printers;
    Suite suite;
    bool update;
    bool strict;
    bool goldens_apart;
    bool keeps_pictures;
} Checker;

/* Checks one case, and writes or removes the pictures beside its golden. Safe on several
 * threads. */
void check_case(Checker *checker, const GoldenCase *test, CaseOutcome *outcome);
void case_outcome_free(CaseOutcome *outcome);

/* Compares a case's source, which is a job or a picture that Platen wrote, with its golden. The
 * outcome gets all but a verdict, a pointer and pictures. An error names the file. */
PlatenCheck *case_compare(Checker *checker, const GoldenCase *test, CaseOutcome *outcome,
                          PlatenError *error);
/* Writes the receipt as the golden, whole or not at all, and only then removes its leftovers. */
bool case_accept(const GoldenCase *test, const PlatenCheck *check, Durability durability,
                 PlatenError *error);
/* Removes the pictures that a failed check has left. */
bool case_remove_leftovers(const GoldenCase *test, PlatenError *error);

#endif
