#include "render/zint_modules.h"

#include <string.h>

static EncodeStatus status_of(int result)
{
    switch (result) {
    case 0:
    case ZINT_WARN_NONCOMPLIANT: /* A printer does not mind a height that GS1 would. */
        return ENCODE_OK;
    case ZINT_WARN_INVALID_OPTION: /* zint made the symbol larger than it was asked to. */
    case ZINT_ERROR_TOO_LONG:
        return ENCODE_TOO_LONG;
    case ZINT_ERROR_MEMORY:
        return ENCODE_OUT_OF_MEMORY;
    default:
        return ENCODE_BAD_DATA;
    }
}

static int row_height(const struct zint_symbol *symbol, int row, int bar_height)
{
    if (bar_height == 0) {
        return 1;
    }
    const int height = (int)(symbol->row_height[row] + 0.5F);
    return height > 0 ? height : bar_height;
}

static bool copy_modules(Bitmap *modules, const struct zint_symbol *symbol, int bar_height)
{
    int height = 0;
    for (int row = 0; row < symbol->rows; row++) {
        height += row_height(symbol, row, bar_height);
    }
    if (!bitmap_reset(modules, symbol->width, height)) {
        return false;
    }
    for (int row = 0, y = 0; row < symbol->rows; row++) {
        uint8_t *first = bitmap_row(modules, y++);
        for (size_t index = 0; index < modules->row_bytes; index++) {
            first[index] = mirror_byte(symbol->encoded_data[row][index]);
        }
        first[modules->row_bytes - 1] &= last_byte_mask(symbol->width);
        for (int copy = row_height(symbol, row, bar_height); copy > 1; copy--) {
            memcpy(bitmap_row(modules, y++), first, modules->row_bytes);
        }
    }
    return true;
}

static void fill_in(struct zint_symbol *symbol, const ZintRequest *request)
{
    symbol->symbology = request->symbology;
    symbol->option_1 = request->option_1;
    symbol->option_2 = request->option_2;
    symbol->option_3 = request->option_3;
    symbol->input_mode = request->input_mode;
    symbol->output_options = request->bar_height > 0 ? COMPLIANT_HEIGHT : 0;
    if (request->primary != NULL) {
        memcpy(symbol->primary, request->primary, strlen(request->primary) + 1);
    }
}

/* For a Composite, zint makes a second symbol and does not check that it got one. Memory that has
 * just been freed is the best that can be done to see that it does. */
static bool has_room_for_another(void)
{
    struct zint_symbol *spare = ZBarcode_Create();
    const bool made = spare != NULL;
    ZBarcode_Delete(spare);
    return made;
}

EncodeStatus encode_with_zint(Bitmap *modules, const ZintRequest *request, const uint8_t *data,
                              size_t length)
{
    struct zint_symbol *symbol = NULL;
    if (length == 0) { /* To zint, that means "up to the NUL". */
        return ENCODE_BAD_DATA;
    }
    if (length > ZINT_MAX_DATA_LEN ||
        (request->primary != NULL && strlen(request->primary) >= sizeof symbol->primary)) {
        return ENCODE_TOO_LONG;
    }
    symbol = ZBarcode_Create();
    if (symbol == NULL || (request->primary != NULL && !has_room_for_another())) {
        ZBarcode_Delete(symbol);
        return ENCODE_OUT_OF_MEMORY;
    }
    fill_in(symbol, request);
    EncodeStatus status = status_of(ZBarcode_Encode(symbol, data, (int)length));
    if (status == ENCODE_OK && !copy_modules(modules, symbol, request->bar_height)) {
        status = ENCODE_OUT_OF_MEMORY;
    }
    ZBarcode_Delete(symbol);
    return status;
}
