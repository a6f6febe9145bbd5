#ifndef PLATEN_APP_CLI_CHECK_SUITE_H
#define PLATEN_APP_CLI_CHECK_SUITE_H

/* Finds the jobs under some paths, and the golden of each. */

#include "app/cli/check/config.h"

/* Beside X.png, a failed check leaves these. */
#define NEW_PICTURE_SUFFIX ".new.png"
#define DIFF_PICTURE_SUFFIX ".diff.png"

typedef enum CaseKind {
    CASE_JOB,
    CASE_CAUGHT,  /* A server printed it; its picture counts, as modes outlive a receipt. */
    CASE_ORPHAN,  /* A golden with no job. */
    CASE_PENDING, /* A receipt that a failed check has left. */
} CaseKind;

typedef struct GoldenCase {
    CaseKind kind;
    char *source; /* The job or the picture; NULL for an orphan. */
    char *golden; /* Ends with ".png". */
    char *key;    /* The golden, spelled the same however it was reached. */
    const Config *config;
    bool is_out_of_order; /* An orphan whose receipt came at another place in the run. */
} GoldenCase;

typedef struct Suite {
    ConfigSet configs; /* The caller may set its common rules; the rest starts as 0. */
    GoldenCase *cases; /* In the order of their goldens. */
    size_t count;
    size_t capacity;
} Suite;

/* Adds jobs and folders of jobs, each with its golden beside it. */
bool suite_find(Suite *suite, char *const *paths, size_t count, PlatenError *error);
/* Adds a folder of jobs or caught receipts, whose goldens lie in the same places under another. */
bool suite_find_apart(Suite *suite, const char *jobs, const char *goldens, PlatenError *error);
/* Adds one job, which may be "-", with the golden that is named for it. */
bool suite_name_golden(Suite *suite, const char *job, const char *golden, PlatenError *error);
/* Adds the pending receipts in folders, and beside the files that are named. */
bool suite_find_pending(Suite *suite, char *const *paths, size_t count, PlatenError *error);
/* Removes the pictures that failed checks have left under a folder, if it can. */
void suite_remove_leftovers(const char *folder);
/* Takes the case's paths over, either of which may be NULL for lack of memory. */
bool suite_add(Suite *suite, GoldenCase test, PlatenError *error);
/* Also after a failure. */
void suite_free(Suite *suite);

#endif
