#ifndef PLATEN_LINT_REVIEW_H
#define PLATEN_LINT_REVIEW_H

/* What the rules of this folder share. */

#include "emulator/command.h"
#include "emulator/receipt.h"
#include "emulator/report.h"

typedef struct Review {
    PlatenReceipt *receipt;
    const uint8_t *bytes;
    size_t length;
    const PlatenProfile *profile;
    size_t explained_until; /* A finding accounts for all that went wrong before this offset. */
    bool failed;
} Review;

/* The format gives the message, a newline and the cure. */
PRINTF_LIKE(4, 5)
void review_add(Review *review, DiagnosticCode code, Span bytes, const char *format, ...);
/* Drops the findings that begin in a range of offsets: they follow from one cause. */
void review_explain(Review *review, size_t first, size_t end);
bool review_has(const Review *review, DiagnosticCode code, size_t first, size_t end);

Command review_command(const Review *review, const Landmark *landmark);
/* The command of two or more bytes that would start at an offset, on any model; or NULL. */
const CommandSpec *review_command_at(const Review *review, size_t offset);
/* Whether a command, a line's end or the job's end is at an offset. */
bool review_is_boundary(const Review *review, size_t offset);

/* The rules. */
void review_mangling(Review *review);
void review_swallowing(Review *review, const Landmark *landmark);
void review_length(Review *review, const Landmark *landmark);
void review_quiet_zones(Review *review);

#endif
