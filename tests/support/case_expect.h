#ifndef PLATEN_TESTS_CASE_EXPECT_H
#define PLATEN_TESTS_CASE_EXPECT_H

#include "emulator/receipt.h"
#include "input/span.h"

/* Says what was found instead, and gives false. */
#define tell(actual, ...) (buffer_printf(actual, __VA_ARGS__), false)

/* What one run of a case gave. */
typedef struct Outcome {
    const PlatenProfile *profile;
    PlatenReceipt *receipt;
    Buffer records;      /* The receipt, as case_records.h describes it. */
    Buffer job;          /* All that was sent. */
    Buffer replies;      /* All that came back. */
    PlatenError refusal; /* PLATEN_OK unless the job met a limit. */
} Outcome;

/* Judges what follows "expect". On failure, `actual` says what was found instead. */
bool outcome_meets(const Outcome *outcome, Span expectation, Buffer *actual);
/* Assembles one line of a listing. A mistake is told in `actual`. */
bool assemble_line(Span listing, Buffer *bytes, Buffer *actual);
bool same_dots(const Bitmap *one, const Bitmap *other, Buffer *actual);

#endif
