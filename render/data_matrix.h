#ifndef PLATEN_RENDER_DATA_MATRIX_H
#define PLATEN_RENDER_DATA_MATRIX_H

#include "render/bitmap.h"
#include "render/symbology.h"

typedef struct DataMatrixOptions {
    bool rectangle;
    int rows, columns; /* In modules; 0 is the fewest that hold the data. */
} DataMatrixOptions;

/* Whether the standard has such a size. */
bool data_matrix_has_size(DataMatrixOptions options);
/* Replaces `modules` with an ECC 200 symbol, one dot to a module. */
EncodeStatus data_matrix_encode(Bitmap *modules, DataMatrixOptions options, const uint8_t *data,
                                size_t length);

#endif
