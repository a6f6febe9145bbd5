#ifndef PLATEN_BASE_SPELLING_H
#define PLATEN_BASE_SPELLING_H

#include <stddef.h>

/* Finds the word that a mistyped one was meant to be, for "did you mean". */
typedef struct Spelling {
    const char *word;
    const char *nearest; /* NULL while no candidate is near enough. */
    size_t distance;
} Spelling;

Spelling spelling_start(const char *word);
/* Letter case is ignored. Of equally near candidates the first is kept. */
void spelling_consider(Spelling *spelling, const char *candidate);

#endif
