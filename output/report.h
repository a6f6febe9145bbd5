#ifndef PLATEN_OUTPUT_REPORT_H
#define PLATEN_OUTPUT_REPORT_H

#include <jansson.h>

#include "output/format.h"

/* The "json" format, which docs/formats.md describes, and its parts. */

enum {
    REPORT_VERSION = 1
};

OutputWriter report_write;

/* Each of these returns a new reference, or NULL when memory runs out. json_pack's "o" and
 * report_append take such a NULL and fail in their turn, so one check at the end is enough. */

/* A string from any bytes. If they are not UTF-8, each is the character of its number. */
json_t *report_string(const void *bytes, size_t length);
json_t *report_hex(const uint8_t *bytes, size_t length);
/* "full", "partial" or null. */
json_t *report_cut(PlatenCut cut);
/* `top` is the y of the item's sheet. */
json_t *report_item(const PlatenItem *item, int top);
json_t *report_event(const PlatenEvent *event);
json_t *report_diagnostic(const PlatenDiagnostic *diagnostic);
/* An array. */
json_t *report_diagnostics(const DiagnosticList *diagnostics);

/* Appends a value on one line, and releases it. NULL makes the buffer fail. */
void report_append(Buffer *text, json_t *value);

#endif
