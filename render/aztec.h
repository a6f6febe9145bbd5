#ifndef PLATEN_RENDER_AZTEC_H
#define PLATEN_RENDER_AZTEC_H

#include "render/bitmap.h"
#include "render/symbology.h"

enum {
    AZTEC_MAX_COMPACT_LAYERS = 4,
    AZTEC_MIN_FULL_LAYERS = 4,
    AZTEC_MAX_FULL_LAYERS = 32,
};

typedef struct AztecOptions {
    bool compact;
    int layers;             /* 0 is the fewest that hold the data. */
    int correction_percent; /* Of the symbol, at least; three codewords are added to it. */
} AztecOptions;

/* Replaces `modules` with the symbol, one dot to a module. */
EncodeStatus aztec_encode(Bitmap *modules, AztecOptions options, const uint8_t *data,
                          size_t length);

#endif
