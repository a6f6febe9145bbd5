/* libqrencode builds the symbol. Its own choice of modes stops at a NUL and is not always the
 * shortest, so the data is split here. */
#include "render/symbols.h"

#include <errno.h>
#include <qrencode.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"

enum {
    MODE_COUNT = 3, /* QR_MODE_NUM, QR_MODE_AN and QR_MODE_8. Each holds all that the last does. */
    /* Costs are in sixths of a bit, which makes them whole for every character. */
    SIXTHS = 6,
    IMPOSSIBLE = 1 << 28,
};

/* Versions in which the header of a segment has the same length. */
typedef struct VersionRange {
    bool micro;
    int first, last;
    int header_bits[MODE_COUNT]; /* 0 for a mode that they lack. */
    int capacity_bits[4];        /* Of the last, by level. */
} VersionRange;

static const VersionRange ranges[] = {
    {false, 1, 9, {14, 13, 12}, {232 * 8, 182 * 8, 132 * 8, 100 * 8}},
    {false, 10, 26, {16, 15, 20}, {1370 * 8, 1062 * 8, 754 * 8, 596 * 8}},
    {false, 27, 40, {18, 17, 20}, {2956 * 8, 2334 * 8, 1666 * 8, 1276 * 8}},
    {true, 1, 1, {3}, {20}},
    {true, 2, 2, {5, 4}, {40, 32}},
    {true, 3, 3, {7, 6, 6}, {84, 68}},
    {true, 4, 4, {9, 8, 8}, {128, 112, 80}},
};

static int tightest_mode(uint8_t byte)
{
    if (is_ascii_digit(byte)) {
        return QR_MODE_NUM;
    }
    const bool letter = byte >= 'A' && byte <= 'Z';
    return letter || (byte != 0 && strchr(" $%*+-./:", byte) != NULL) ? QR_MODE_AN : QR_MODE_8;
}

static int whole_bits(int cost)
{
    return (cost + SIXTHS - 1) / SIXTHS;
}

static int cheapest_mode(const int costs[MODE_COUNT])
{
    const int mode = costs[QR_MODE_AN] < costs[QR_MODE_NUM] ? QR_MODE_AN : QR_MODE_NUM;
    return costs[QR_MODE_8] < costs[mode] ? QR_MODE_8 : mode;
}

/* `costs` holds the cheapest way to have the data so far end in each mode. Adds a byte, and returns
 * the mode of the byte before it on each of those ways, in two bits apiece. */
static uint8_t add_byte(int costs[MODE_COUNT], const VersionRange *range, uint8_t byte, bool first)
{
    static const int byte_costs[MODE_COUNT] = {20, 33, 48};
    const int best = cheapest_mode(costs);
    const int closed_bits = first ? 0 : whole_bits(costs[best]);
    const int tightest = tightest_mode(byte);
    int earlier_modes = 0;
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        const int opened = (closed_bits + range->header_bits[mode]) * SIXTHS;
        const bool possible = mode >= tightest && range->header_bits[mode] > 0;
        earlier_modes |= (opened < costs[mode] ? best : mode) << 2 * mode;
        costs[mode] = possible ? min_int(opened, costs[mode]) + byte_costs[mode] : IMPOSSIBLE;
    }
    return (uint8_t)earlier_modes;
}

/* Gives each byte the mode that makes the whole shortest, and returns that length in bits. */
static int choose_modes(uint8_t *modes, const VersionRange *range, const uint8_t *data,
                        size_t length)
{
    int costs[MODE_COUNT] = {IMPOSSIBLE, IMPOSSIBLE, IMPOSSIBLE};
    for (size_t index = 0; index < length; index++) {
        modes[index] = add_byte(costs, range, data[index], index == 0);
    }
    int mode = cheapest_mode(costs);
    const int bits = whole_bits(costs[mode]);
    for (size_t index = length; index-- > 0;) {
        const int earlier = modes[index] >> 2 * mode & 3;
        modes[index] = (uint8_t)mode;
        mode = earlier;
    }
    return bits;
}

static bool append_segments(QRinput *input, const uint8_t *modes, const uint8_t *data,
                            size_t length)
{
    size_t start = 0;
    for (size_t end = 1; end <= length; end++) {
        if (end < length && modes[end] == modes[start]) {
            continue;
        }
        if (QRinput_append(input, (QRencodeMode)modes[start], (int)(end - start), data + start)) {
            return false;
        }
        start = end;
    }
    return true;
}

static bool copy_modules(Bitmap *modules, const QRcode *code)
{
    if (!bitmap_reset(modules, code->width, code->width)) {
        return false;
    }
    const unsigned char *module = code->data;
    for (int y = 0; y < code->width; y++) {
        uint8_t *row = bitmap_row(modules, y);
        for (int x = 0; x < code->width; x++) {
            row[x / 8] |= (uint8_t)((*module++ & 1) << (7 - x % 8));
        }
    }
    return true;
}

static EncodeStatus build(Bitmap *modules, QrOptions options, const uint8_t *modes,
                          const uint8_t *data, size_t length)
{
    const QRecLevel level = (QRecLevel)options.level;
    errno = 0;
    QRinput *input = options.micro ? QRinput_newMQR(options.least_version, level)
                                   : QRinput_new2(options.least_version, level);
    QRcode *code = input != NULL && append_segments(input, modes, data, length)
                       ? QRcode_encodeInput(input)
                       : NULL;
    /* Short of memory, Micro QR may settle for another mask and leave only errno to say so. */
    const bool may_be_wrong = options.micro && errno == ENOMEM;
    EncodeStatus status = ENCODE_OK;
    if (code == NULL || may_be_wrong || !copy_modules(modules, code)) {
        status = errno == ERANGE ? ENCODE_TOO_LONG : ENCODE_OUT_OF_MEMORY;
    }
    QRcode_free(code);
    QRinput_free(input);
    return status;
}

EncodeStatus qr_encode(Bitmap *modules, QrOptions options, const uint8_t *data, size_t length)
{
    if (length == 0) {
        return ENCODE_BAD_DATA;
    }
    uint8_t modes[QR_MAX_LENGTH];
    for (size_t index = 0; index < ARRAY_LENGTH(ranges) && length <= QR_MAX_LENGTH; index++) {
        const VersionRange *range = &ranges[index];
        if (range->micro == options.micro && range->last >= options.least_version &&
            choose_modes(modes, range, data, length) <= range->capacity_bits[options.level]) {
            options.least_version = max_int(options.least_version, range->first);
            return build(modules, options, modes, data, length);
        }
    }
    return ENCODE_TOO_LONG;
}
