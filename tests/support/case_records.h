#ifndef PLATEN_TESTS_CASE_RECORDS_H
#define PLATEN_TESTS_CASE_RECORDS_H

/* A receipt written out in the words of expectations, so that one matcher serves every kind and a
 * failure can show what was there instead. */

#include "emulator/receipt.h"
#include "input/span.h"

/* key=value, or a value alone. */
typedef struct Field {
    Span key;
    Buffer value; /* Without quotes and escapes. */
} Field;

/* Reads the line's next field. False at its end, or at a comment. */
bool field_take(Span *line, Field *field);

/* Appends a line for each item, sheet, event and diagnostic, and for the paper and its ink. */
void records_describe(const PlatenReceipt *receipt, Buffer *records);
/* False, with the error set, if there is no such kind or it cannot have these fields. */
bool records_check_pattern(Span kind, Span fields, PlatenError *error);
/* Counts the records of a kind that have the fields, and lists the first of that kind in `seen`. */
size_t records_count(const Buffer *records, Span kind, Span fields, Buffer *seen);

#endif
