#ifndef PLATEN_TESTS_SUPPORT_CASE_EXPECT_H
#define PLATEN_TESTS_SUPPORT_CASE_EXPECT_H

#include "emulator/paper/receipt.h"
#include "formats/input/span.h"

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
bool outcome_meets(const Outcome *outcome, TextSpan expectation, Buffer *actual);
/* Assembles one line of a listing. A mistake is told in `actual`. */
bool assemble_line(TextSpan listing, Buffer *bytes, Buffer *actual);
bool dots_agree(const Bitmap *one, const Bitmap *other, Buffer *actual);

/* A receipt written out in the words of expectations, so that one matcher serves every kind and a
 * failure can show what was there instead. */

/* key=value, or a value alone. */
typedef struct Field {
    TextSpan key;
    Buffer value; /* Without quotes and escapes. */
} Field;

/* Reads the line's next field. False at its end, or at a comment. */
bool field_take(TextSpan *line, Field *field);

/* Appends a line for each item, sheet, event and diagnostic, and for the paper and its ink. */
void records_describe(const PlatenReceipt *receipt, Buffer *records);
/* False, with the error set, if there is no such kind or it cannot have these fields. */
bool records_check_pattern(TextSpan kind, TextSpan fields, PlatenError *error);
/* Counts the records of a kind that have the fields, and lists the first of that kind in `seen`. */
size_t records_count(const Buffer *records, TextSpan kind, TextSpan fields, Buffer *seen);

#endif
