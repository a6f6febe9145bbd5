/* zint knows four levels of correction and a printer 91. So zint is told the size, and the
 * symbol's own header says how much of it was left for correction. */
#include "render/symbols.h"

#include "render/zint_modules.h"

enum {
    MAX_LENGTH = 3832,
    SPARE_CODEWORDS = 3,
    LARGEST_COMPACT_MODULES = 27,
};

static int codeword_bits(int layers)
{
    return layers <= 2 ? 6 : layers <= 8 ? 8 : layers <= 22 ? 10 : 12;
}

static int data_room_codewords(AztecOptions options, int layers)
{
    const int all = ((options.compact ? 88 : 112) + 16 * layers) * layers / codeword_bits(layers);
    return all - (all * options.correction_percent + 99) / 100 - SPARE_CODEWORDS;
}

/* The header runs clockwise around the bull's-eye from its top left: layers, then codewords. */
static int data_codewords(const Bitmap *modules, bool compact)
{
    const int centre = modules->width / 2;
    const int ring = compact ? 5 : 7;
    unsigned bits = 0;
    for (int side = 0; side < 2; side++) {
        for (int along = 2 - ring; along <= ring - 2; along++) {
            if (along != 0 || compact) { /* The reference grid crosses a full-range header. */
                bits = bits << 1 | (side == 0 ? bitmap_dot(modules, centre + along, centre - ring)
                                              : bitmap_dot(modules, centre + ring, centre + along));
            }
        }
    }
    return (int)(compact ? bits >> 6 & 0x3F : bits >> 4 & 0x7FF) + 1;
}

/* No character takes less than two and a half bits. */
static bool could_hold(int codewords, int layers, size_t length)
{
    return 2 * codewords * codeword_bits(layers) >= 5 * (int)length;
}

static EncodeStatus encode_in_layers(Bitmap *modules, AztecOptions options, int layers,
                                     const uint8_t *data, size_t length)
{
    const int room = data_room_codewords(options, layers);
    /* Besides saving work, this keeps zint 2.11 within its buffers. */
    if (!could_hold(room, layers, length)) {
        return ENCODE_TOO_LONG;
    }
    const ZintRequest request = {
        .symbology = BARCODE_AZTEC,
        .option_1 = -1,
        .option_2 = options.compact ? layers : AZTEC_MAX_COMPACT_LAYERS + layers,
    };
    EncodeStatus status = encode_with_zint(modules, &request, data, length);
    if (status == ENCODE_TOO_LONG && options.compact && layers == AZTEC_MAX_COMPACT_LAYERS) {
        /* zint 2.15 fills the last three codewords of this size only if it chose the size. */
        const ZintRequest any_size = {.symbology = BARCODE_AZTEC, .option_1 = 1};
        if (encode_with_zint(modules, &any_size, data, length) == ENCODE_OK &&
            modules->width == LARGEST_COMPACT_MODULES) {
            status = ENCODE_OK;
        }
    }
    if (status != ENCODE_OK) {
        return status;
    }
    /* A compact header counts to 64, and zint lets it wrap round to a number that is too small. */
    const int used = data_codewords(modules, options.compact);
    return used <= room && could_hold(used, layers, length) ? ENCODE_OK : ENCODE_TOO_LONG;
}

EncodeStatus aztec_encode(Bitmap *modules, AztecOptions options, const uint8_t *data, size_t length)
{
    if (length > MAX_LENGTH) {
        return ENCODE_TOO_LONG;
    }
    if (options.layers > 0) {
        return encode_in_layers(modules, options, options.layers, data, length);
    }
    const int most = options.compact ? AZTEC_MAX_COMPACT_LAYERS : AZTEC_MAX_FULL_LAYERS;
    EncodeStatus status = ENCODE_TOO_LONG;
    for (int layers = options.compact ? 1 : AZTEC_MIN_FULL_LAYERS;
         layers <= most && status == ENCODE_TOO_LONG; layers++) {
        status = encode_in_layers(modules, options, layers, data, length);
    }
    return status;
}
