#include <limits.h>

#include "base/array.h"
#include "base/numbers.h"
#include "render/qr/qr.h"

enum {
    FINDER_MODULES = 7,
    FORMAT_LINE = 8, /* The row and the column that hold the format. */
    FORMAT_BITS = 15,
    FIRST_NAMED_VERSION = 7,
    VERSION_BITS = 18,
    MASK_ROWS = 12,
};

typedef struct Matrix {
    QrVersion version;
    int size;
    int timing;      /* The row and the column of the timing patterns. */
    Bitmap plain;    /* With no mask, and no format. */
    Bitmap reserved; /* Where the message does not go. */
} Matrix;

static void put_module(Bitmap *bitmap, int x, int y, unsigned is_dark)
{
    bitmap_row(bitmap, y)[(unsigned)x / 8] |= (uint8_t)((is_dark & 1) << 7 >> (unsigned)x % 8);
}

static Rect square_around(int x, int y, int reach)
{
    return (Rect){x - reach, y - reach, 2 * reach + 1, 2 * reach + 1};
}

/* A finder or an alignment pattern: a dark square in a light ring in a dark one. */
static void draw_rings(Matrix *matrix, int x, int y, int reach)
{
    bitmap_fill(&matrix->reserved, square_around(x, y, reach));
    bitmap_fill(&matrix->plain, square_around(x, y, reach));
    bitmap_erase(&matrix->plain, square_around(x, y, reach - 1));
    bitmap_fill(&matrix->plain, square_around(x, y, reach - 2));
}

/* The first row and column of them lie on the timing patterns, whatever the step. */
static void draw_alignment_patterns(Matrix *matrix)
{
    const int count = matrix->version.number > 1 ? matrix->version.number / 7 + 2 : 0;
    const int step = qr_alignment_step(matrix->version);
    const int last = matrix->size - FINDER_MODULES;
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < count; column++) {
            const int x = column > 0 ? last - (count - 1 - column) * step : matrix->timing;
            const int y = row > 0 ? last - (count - 1 - row) * step : matrix->timing;
            if (!bitmap_dot(&matrix->reserved, x, y)) {
                draw_rings(matrix, x, y, 2);
            }
        }
    }
}

/* The value, followed by its remainder under a BCH code's generator. */
static unsigned with_check_bits(unsigned value, unsigned generator, int check_bits)
{
    unsigned remainder = value;
    for (int bit = 0; bit < check_bits; bit++) {
        remainder <<= 1;
        remainder ^= remainder >> check_bits != 0 ? generator : 0;
    }
    return value << check_bits | remainder;
}

static void draw_version(Matrix *matrix)
{
    const unsigned bits = with_check_bits((unsigned)matrix->version.number, 0x1F25, 12);
    const int first = matrix->size - 11;
    bitmap_fill(&matrix->reserved, (Rect){first, 0, 3, 6});
    bitmap_fill(&matrix->reserved, (Rect){0, first, 6, 3});
    for (int bit = 0; bit < VERSION_BITS; bit++) {
        put_module(&matrix->plain, first + bit % 3, bit / 3, bits >> bit);
        put_module(&matrix->plain, bit / 3, first + bit % 3, bits >> bit);
    }
}

static void draw_patterns(Matrix *matrix)
{
    const int size = matrix->size;
    const int far = matrix->version.micro ? size : size - FORMAT_LINE;
    draw_rings(matrix, 3, 3, 3);
    bitmap_fill(&matrix->reserved, (Rect){0, 0, FORMAT_LINE + 1, FORMAT_LINE + 1});
    if (!matrix->version.micro) {
        draw_rings(matrix, size - 4, 3, 3);
        draw_rings(matrix, 3, size - 4, 3);
        bitmap_fill(&matrix->reserved, (Rect){far, 0, FORMAT_LINE, FORMAT_LINE + 1});
        bitmap_fill(&matrix->reserved, (Rect){0, far, FORMAT_LINE + 1, FORMAT_LINE});
        put_module(&matrix->plain, FORMAT_LINE, far, true);
        draw_alignment_patterns(matrix);
    }
    if (matrix->version.number >= FIRST_NAMED_VERSION) {
        draw_version(matrix);
    }
    bitmap_fill(&matrix->reserved, (Rect){0, matrix->timing, size, 1});
    bitmap_fill(&matrix->reserved, (Rect){matrix->timing, 0, 1, size});
    for (int along = FORMAT_LINE; along < far; along += 2) {
        put_module(&matrix->plain, along, matrix->timing, true);
        put_module(&matrix->plain, matrix->timing, along, true);
    }
}

/* The message winds up and down pairs of columns, from the bottom right. */
static void draw_message(Matrix *matrix, const uint8_t *message)
{
    const unsigned data_bits = (unsigned)qr_data_bits(matrix->version);
    const int size = matrix->size;
    unsigned bit = 0;
    bool upward = true;
    for (int right = size - 1; right > 0; right -= 2, upward = !upward) {
        right -= right == matrix->timing;
        for (int step = 0; step < size; step++) {
            const int y = upward ? size - 1 - step : step;
            for (int x = right; x >= right - 1; x--) {
                if (!bitmap_dot(&matrix->reserved, x, y)) {
                    put_module(&matrix->plain, x, y, (unsigned)message[bit / 8] >> (7 - bit % 8));
                    bit++;
                    bit += bit == data_bits ? bit % 8 : 0; /* Past a half codeword. */
                }
            }
        }
    }
}

static void draw_format(Bitmap *symbol, const Matrix *matrix, unsigned mask)
{
    const QrVersion version = matrix->version;
    const unsigned micro_number = (unsigned)max_int(0, 2 * version.number - 3) + version.level;
    const unsigned value =
        version.micro ? micro_number << 2 | mask : (version.level ^ 1) << 3 | mask;
    const unsigned bits = with_check_bits(value, 0x537, 10) ^ (version.micro ? 0x4445 : 0x5412);
    for (int bit = 0; bit < FORMAT_BITS; bit++) {
        /* Down the column and back along the row, stepping over the timing patterns. */
        const bool is_low = bit < 8;
        int along = is_low ? bit : FORMAT_BITS - 1 - bit;
        along += along >= matrix->timing;
        put_module(symbol, is_low ? FORMAT_LINE : along, is_low ? along : FORMAT_LINE, bits >> bit);
        if (!version.micro) {
            put_module(symbol, is_low ? matrix->size - 1 - bit : FORMAT_LINE,
                       is_low ? FORMAT_LINE : matrix->size - FORMAT_BITS + bit, bits >> bit);
        }
    }
}

/* A mask inverts the modules for which its formula gives 0. That repeats after six columns, here
 * two octal digits, and twelve rows. */
static const uint8_t mask_tiles[][MASK_ROWS] = {
    /* (x + y) % 2 */
    {052, 025, 052, 025, 052, 025, 052, 025, 052, 025, 052, 025},
    /* y % 2 */
    {077, 000, 077, 000, 077, 000, 077, 000, 077, 000, 077, 000},
    /* x % 3 */
    {044, 044, 044, 044, 044, 044, 044, 044, 044, 044, 044, 044},
    /* (x + y) % 3 */
    {044, 011, 022, 044, 011, 022, 044, 011, 022, 044, 011, 022},
    /* (x / 3 + y / 2) % 2 */
    {070, 070, 007, 007, 070, 070, 007, 007, 070, 070, 007, 007},
    /* x * y % 2 + x * y % 3 */
    {077, 040, 044, 052, 044, 040, 077, 040, 044, 052, 044, 040},
    /* (x * y % 2 + x * y % 3) % 2 */
    {077, 070, 066, 052, 055, 043, 077, 070, 066, 052, 055, 043},
    /* ((x + y) % 2 + x * y % 3) % 2 */
    {052, 007, 043, 025, 070, 034, 052, 007, 043, 025, 070, 034},
};
static const uint8_t micro_masks[] = {1, 4, 6, 7};

static void draw_masked(Bitmap *symbol, const Matrix *matrix, unsigned mask)
{
    const uint8_t *tile = mask_tiles[matrix->version.micro ? micro_masks[mask] : mask];
    const size_t row_bytes = symbol->row_bytes;
    for (int y = 0; y < matrix->size; y++) {
        const uint8_t *plain = bitmap_row(&matrix->plain, y);
        const uint8_t *reserved = bitmap_row(&matrix->reserved, y);
        uint8_t *row = bitmap_row(symbol, y);
        /* Four tiles side by side are three bytes, which take turns. */
        uint32_t inverted = tile[y % MASK_ROWS] * 01010101U;
        for (size_t index = 0; index < row_bytes; index++) {
            inverted = (inverted << 8 & 0xFFFFFF) | inverted >> 16;
            row[index] = (uint8_t)(plain[index] ^ (inverted & ~(unsigned)reserved[index]));
        }
        row[row_bytes - 1] &= last_byte_mask(matrix->size);
    }
    draw_format(symbol, matrix, mask);
}

static bool draw_best_masked(Bitmap *symbol, const Matrix *matrix)
{
    const bool micro = matrix->version.micro;
    const size_t count = micro ? ARRAY_LENGTH(micro_masks) : ARRAY_LENGTH(mask_tiles);
    Bitmap turned = {0};
    int least = INT_MAX;
    unsigned best = 0;
    for (unsigned mask = 0; mask < count; mask++) {
        draw_masked(symbol, matrix, mask);
        if (!bitmap_turn(&turned, symbol, TURN_QUARTER)) {
            return false; /* Only the first turn takes memory. */
        }
        const int penalty = micro ? micro_qr_penalty(symbol) : qr_penalty(symbol, &turned);
        if (penalty < least) {
            least = penalty;
            best = mask;
        }
    }
    bitmap_free(&turned);
    draw_masked(symbol, matrix, best);
    return true;
}

bool qr_draw(Bitmap *symbol, QrVersion version, const uint8_t message[QR_MAX_CODEWORDS])
{
    const int size = version.micro ? 9 + 2 * version.number : 17 + 4 * version.number;
    Matrix matrix = {version, size, .timing = version.micro ? 0 : FINDER_MODULES - 1};
    bool done = bitmap_reset(symbol, size, size) && bitmap_reset(&matrix.plain, size, size) &&
                bitmap_reset(&matrix.reserved, size, size);
    if (done) {
        draw_patterns(&matrix);
        draw_message(&matrix, message);
        done = draw_best_masked(symbol, &matrix);
    }
    bitmap_free(&matrix.plain);
    bitmap_free(&matrix.reserved);
    return done;
}
