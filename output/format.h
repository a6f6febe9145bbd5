#ifndef PLATEN_OUTPUT_FORMAT_H
#define PLATEN_OUTPUT_FORMAT_H

#include "base/buffer.h"
#include "emulator/receipt.h"
#include "output/sink.h"

enum {
    OUTPUT_MAX_SCALE = 8
};

typedef enum PictureStyle {
    STYLE_DOTS,
    STYLE_PAPER,
} PictureStyle;

/* `{0}` is all sheets, as plain dots. */
typedef struct OutputOptions {
    size_t sheet; /* Counts from 1; 0 is all of them. */
    PictureStyle style;
    int scale; /* Pixels a dot; 0 is 1. */
} OutputOptions;

typedef bool OutputWriter(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                          PlatenError *error);

typedef struct OutputFormat {
    const char *name; /* Also the file extension. "bin" writes the receipt's `bytes`. */
    const char *media_type;
    OutputWriter *write;
    bool is_text;    /* Fit for a terminal. */
    bool has_styles; /* The others ignore `style`. */
    bool has_scale;  /* The others ignore `scale`. */
} OutputFormat;

/* Ignores letter case. NULL if there is no such format. */
const OutputFormat *output_format_find(const char *name);
/* NULL past the last. */
const OutputFormat *output_format_at(size_t index);

/* Entries from `first` up to, but not including, `end`. */
typedef struct IndexRange {
    size_t first, end;
} IndexRange;

/* What the options select. The sheet must exist. */
IndexRange output_sheets(const PlatenReceipt *receipt, const OutputOptions *options);
IndexRange output_items(const PlatenReceipt *receipt, const OutputOptions *options);
/* An event goes with the last item before it, so a drawer kick after a cut stays with its sale. */
IndexRange output_events(const PlatenReceipt *receipt, const OutputOptions *options);
Rect output_area(const PlatenReceipt *receipt, const OutputOptions *options);

static inline int output_scale(const OutputOptions *options)
{
    return options->scale > 1 ? options->scale : 1;
}

#endif
