#ifndef PLATEN_FORMATS_OUTPUT_TRANSCRIPT_H
#define PLATEN_FORMATS_OUTPUT_TRANSCRIPT_H

#include "formats/output/format.h"

/* An item's part in a line. A text item's characters start at byte `start` of the line, though
 * spaces at its end may be gone. */
typedef struct TranscriptSpan {
    const PlatenItem *item;
    size_t start;
} TranscriptSpan;

/* It is lent until the visitor returns. */
typedef struct TranscriptLine {
    const char *text; /* Printable UTF-8 with no newline, followed by a NUL. */
    size_t length;
    /* Text items in reading order, or the one thing that a line such as "[image 8x8]" stands for,
     * or all the bands of one picture. None for an empty line or an event. */
    const TranscriptSpan *spans;
    size_t span_count;
    const PlatenEvent *event; /* For a line such as "[cut]"; else NULL. */
} TranscriptLine;

/* False, with the error set, stops the walk. */
typedef bool TranscriptVisitor(void *context, const TranscriptLine *line, PlatenError *error);

/* Visits each line of the transcript in order. */
bool transcript_walk(const PlatenReceipt *receipt, const PlatenOutput *options,
                     TranscriptVisitor *visit, void *context, PlatenError *error);
/* The "txt" format. */
OutputWriter transcript_write;

#endif
