#ifndef PLATEN_FORMATS_OUTPUT_FORMAT_H
#define PLATEN_FORMATS_OUTPUT_FORMAT_H

#include "base/buffer.h"
#include "base/sink.h"
#include "emulator/paper/receipt.h"

typedef bool OutputWriter(const PlatenReceipt *receipt, const PlatenOutput *options,
                          PlatenSink sink, PlatenError *error);

/* Entries from `first` up to, but not including, `end`. */
typedef struct IndexRange {
    size_t first, end;
} IndexRange;

/* What the options select. The sheet must exist. */
IndexRange output_sheets(const PlatenReceipt *receipt, const PlatenOutput *options);
IndexRange output_items(const PlatenReceipt *receipt, const PlatenOutput *options);
/* An event goes with the last item before it, so a drawer kick after a cut stays with its sale. */
IndexRange output_events(const PlatenReceipt *receipt, const PlatenOutput *options);
Rect output_area(const PlatenReceipt *receipt, const PlatenOutput *options);

static inline int output_scale(const PlatenOutput *options)
{
    return options->scale > 1 ? options->scale : 1;
}

/* The "json" format, which docs/formats.md describes. */
OutputWriter receipt_json_write;

#endif
