#ifndef PLATEN_LINT_LINT_H
#define PLATEN_LINT_LINT_H

#include "platen.h"

/* Adds the findings that need the whole job or the finished paper, and drops those that are only
 * their symptoms. `bytes` are what the receipt's offsets refer to, or the start of that. False when
 * memory runs out. */
bool lint_review(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                 const PlatenProfile *profile, PlatenError *error);
/* The same for a job that was all there is, in which blank paper is a finding too. */
bool lint_review_job(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, PlatenError *error);

#endif
