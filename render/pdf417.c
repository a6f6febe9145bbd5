#include "render/symbols.h"

#include "base/array.h"
#include "base/numbers.h"
#include "render/zint_modules.h"

enum {
    CODEWORD_MODULES = 17,
    MAX_CODEWORDS = 928,
    MAX_LENGTH = 2710,
    /* 16 columns of 58 rows hold exactly the most that a symbol can. */
    PROBE_COLUMNS = 16,
    /* zint 2.11 turns a character into as many as three values, in room for MAX_LENGTH, and
     * overruns its stack before it finds that they do not fit. This many are safe. */
    SAFE_LENGTH = MAX_LENGTH / 3,
    /* Far more than cutting the data up can add to it, and far less than an overrun takes. */
    SPARE_CODEWORDS = 100,
};

static int divide_up(int count, int by)
{
    return (count + by - 1) / by;
}

static int correction_codewords(int level)
{
    return 2 << level;
}

static bool is_padding(const Bitmap *probe, int place)
{
    /* Codeword 900, as each of three rows in turn writes it. */
    static const uint32_t patterns[] = {0x10C64, 0x17EB0, 0x18F92};
    const int row = place / PROBE_COLUMNS;
    const int left = (2 + place % PROBE_COLUMNS) * CODEWORD_MODULES;
    uint32_t pattern = 0;
    for (int x = left; x < left + CODEWORD_MODULES; x++) {
        pattern = pattern << 1 | bitmap_dot(probe, x, row);
    }
    return pattern == patterns[row % 3];
}

/* zint does not tell how many codewords the data takes, so they are counted in a trial symbol. It
 * holds a length, the data, padding and correction, in that order. */
static EncodeStatus count_codewords(Bitmap *probe, const uint8_t *data, size_t length, int *count)
{
    const ZintRequest request = {.symbology = BARCODE_PDF417, .option_2 = PROBE_COLUMNS};
    const EncodeStatus status = encode_with_zint(probe, &request, data, length);
    if (status == ENCODE_OK) {
        *count = probe->height * PROBE_COLUMNS - correction_codewords(0) - 1;
        while (*count > 1 && is_padding(probe, *count)) {
            --*count;
        }
    }
    return status;
}

/* Refuses, by counting it in safe pieces, data that is plainly too long. */
static EncodeStatus require_pieces(Bitmap *probe, const uint8_t *data, size_t length)
{
    const size_t pieces = (length + SAFE_LENGTH - 1) / SAFE_LENGTH;
    int total = 0;
    for (size_t piece = 0; pieces > 1 && piece < pieces; piece++) {
        const size_t start = length * piece / pieces;
        int count = 0;
        const EncodeStatus status =
            count_codewords(probe, data + start, length * (piece + 1) / pieces - start, &count);
        if (status != ENCODE_OK) {
            return status;
        }
        total += count;
    }
    return total <= MAX_CODEWORDS + SPARE_CODEWORDS ? ENCODE_OK : ENCODE_TOO_LONG;
}

static int level_for_ratio(int data_codewords, int ratio_tenths)
{
    static const int most_wanted[] = {3, 10, 20, 45, 100, 200, 400};
    const int wanted = (data_codewords * ratio_tenths + 5) / 10;
    size_t index = 0;
    while (index < ARRAY_LENGTH(most_wanted) && wanted > most_wanted[index]) {
        index++;
    }
    return (int)index + 1;
}

static int rows_for(const Pdf417Options *options, int columns, int codewords)
{
    return options->rows > 0 ? options->rows
                             : max_int(PDF417_MIN_ROWS, divide_up(codewords, columns));
}

static bool holds(const Pdf417Options *options, int columns, int codewords)
{
    const int rows = rows_for(options, columns, codewords);
    return rows <= PDF417_MAX_ROWS && columns * rows >= codewords &&
           columns * rows <= MAX_CODEWORDS;
}

/* As many as there is room for, as on a TM-T88V. If the data cannot fit in that room, the fewest
 * that hold it. 0 if none do. */
static int choose_columns(const Pdf417Options *options, int codewords)
{
    const int room = (options->room_modules - 1) / CODEWORD_MODULES - (options->truncated ? 2 : 4);
    int chosen = 0;
    for (int columns = 1; columns <= PDF417_MAX_COLUMNS; columns++) {
        if ((chosen == 0 || columns <= room) && holds(options, columns, codewords)) {
            chosen = columns;
        }
    }
    return chosen;
}

EncodeStatus pdf417_encode(Bitmap *modules, Pdf417Options options, const uint8_t *data,
                           size_t length)
{
    int data_codewords = 0;
    EncodeStatus status =
        length > MAX_LENGTH ? ENCODE_TOO_LONG : require_pieces(modules, data, length);
    if (status == ENCODE_OK) {
        status = count_codewords(modules, data, length, &data_codewords);
    }
    if (status != ENCODE_OK) {
        return status;
    }
    const int level = options.ratio_tenths > 0
                          ? level_for_ratio(data_codewords, options.ratio_tenths)
                          : options.level;
    const int codewords = 1 + data_codewords + correction_codewords(level);
    const int columns = options.columns > 0 ? options.columns : choose_columns(&options, codewords);
    if (columns == 0 || !holds(&options, columns, codewords)) {
        return ENCODE_TOO_LONG;
    }
    const ZintRequest request = {
        .symbology = options.truncated ? BARCODE_PDF417COMP : BARCODE_PDF417,
        .option_1 = level,
        .option_2 = columns,
        .option_3 = rows_for(&options, columns, codewords),
    };
    return encode_with_zint(modules, &request, data, length);
}
