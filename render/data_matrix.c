#include "render/symbols.h"

#include "base/array.h"
#include "render/zint_modules.h"

enum {
    MAX_LENGTH = 3116
};

/* In zint's order, which numbers them from 1. Each shape grows from first to last. */
static const struct {
    uint8_t rows, columns;
} sizes[] = {
    {10, 10}, {12, 12}, {14, 14}, {16, 16}, {18, 18},   {20, 20},   {22, 22},   {24, 24},
    {26, 26}, {32, 32}, {36, 36}, {40, 40}, {44, 44},   {48, 48},   {52, 52},   {64, 64},
    {72, 72}, {80, 80}, {88, 88}, {96, 96}, {104, 104}, {120, 120}, {132, 132}, {144, 144},
    {8, 18},  {8, 32},  {12, 26}, {12, 36}, {16, 36},   {16, 48},
};

static bool allows(DataMatrixOptions options, size_t index)
{
    const int rows = sizes[index].rows;
    const int columns = sizes[index].columns;
    return options.rectangle == (rows != columns) && (options.rows == 0 || options.rows == rows) &&
           (options.columns == 0 || options.columns == columns);
}

bool data_matrix_has_size(DataMatrixOptions options)
{
    for (size_t index = 0; index < ARRAY_LENGTH(sizes); index++) {
        if (allows(options, index)) {
            return true;
        }
    }
    return false;
}

EncodeStatus data_matrix_encode(Bitmap *modules, DataMatrixOptions options, const uint8_t *data,
                                size_t length)
{
    if (length > MAX_LENGTH) {
        return ENCODE_TOO_LONG;
    }
    ZintRequest request = {.symbology = BARCODE_DATAMATRIX, .option_1 = -1, .option_3 = DM_SQUARE};
    if (!options.rectangle && options.rows == 0 && options.columns == 0) {
        return encode_with_zint(modules, &request, data, length);
    }
    EncodeStatus status = ENCODE_TOO_LONG;
    for (size_t index = 0; index < ARRAY_LENGTH(sizes) && status == ENCODE_TOO_LONG; index++) {
        if (allows(options, index)) {
            request.option_2 = (int)index + 1;
            status = encode_with_zint(modules, &request, data, length);
        }
    }
    return status;
}
