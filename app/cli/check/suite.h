#ifndef PLATEN_APP_CLI_CHECK_SUITE_H
#define PLATEN_APP_CLI_CHECK_SUITE_H

/* Finds the jobs under some paths, and the golden of each. */

#include "app/cli/check/config.h"

/* Beside X.png, a failed check leaves these. */
#define NEW_PICTURE_SUFFIX ".new.png"
#define DIFF_PICTURE_SUFFIX ".diff.png"

typedef enum CaseKind {
    CASE_JOB,
    CASE_CAUGHT, /* A server printed it; its picture counts, as modes outlive a receipt. */
    CASE_ORPHAN, /* A golden with no job. */
} CaseKind;

typedef struct GoldenCase {
    CaseKind kind;
    char *source; /* The job or the caught picture; NULL for an orphan. */
    char *golden; /* Ends with ".png". */
    char *key;    /* The golden, spelled the same however it was reached. */
    const Config *config;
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
/* Also after a failure. */
void suite_free(Suite *suite);

#endif
