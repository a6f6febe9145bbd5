#ifndef PLATEN_OUTPUT_FORMAT_H
#define PLATEN_OUTPUT_FORMAT_H

#include "base/buffer.h"
#include "emulator/receipt.h"

/* Where encoded bytes go, piece by piece, so that a whole roll is never held twice. */
typedef struct Sink {
    bool (*write)(void *context, const void *bytes, size_t length, PlatenError *error);
    void *context;
} Sink;

Sink sink_to_buffer(Buffer *buffer);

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

typedef struct OutputFormat {
    const char *name; /* Also the file extension. "bin" writes the receipt's `bytes`. */
    const char *media_type;
    bool (*write)(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                  PlatenError *error);
} OutputFormat;

/* Ignores letter case. NULL if there is no such format. */
const OutputFormat *output_format_find(const char *name);
/* NULL past the last. */
const OutputFormat *output_format_at(size_t index);

#endif
