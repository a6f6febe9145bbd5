/* From data to codewords: the shortest mix of modes, in the smallest version. */
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "render/qr/qr.h"

/* Each mode holds all that the one before does. */
enum {
    MODE_NUMERIC,
    MODE_ALPHANUMERIC,
    MODE_BYTE,
    MODE_COUNT,
};

enum {
    /* Costs are in sixths of a bit, which makes them whole for every character. */
    SIXTHS = 6,
    IMPOSSIBLE = 1 << 28,
};

/* Versions in which the header of a segment has the same length. */
typedef struct VersionRange {
    bool micro;
    int first, last;
    int mode_bits;
    int count_bits[MODE_COUNT]; /* 0 for a mode that they lack. */
    int terminator_bits;
} VersionRange;

static const VersionRange ranges[] = {
    {false, 1, 9, 4, {10, 9, 8}, 4},     {false, 10, 26, 4, {12, 11, 16}, 4},
    {false, 27, 40, 4, {14, 13, 16}, 4}, {true, 1, 1, 0, {3}, 3},
    {true, 2, 2, 1, {4, 3}, 5},          {true, 3, 3, 2, {5, 4, 4}, 7},
    {true, 4, 4, 3, {6, 5, 5}, 9},
};

/* A mode packs a few characters at a time into one number. */
static const struct {
    unsigned radix;
    size_t group;
    int cost; /* Of a character. */
} packings[MODE_COUNT] = {{10, 3, 20}, {45, 2, 33}, {256, 1, 48}};

static const char signs[] = " $%*+-./:";

static int tightest_mode(uint8_t byte)
{
    if (is_ascii_digit(byte)) {
        return MODE_NUMERIC;
    }
    const bool letter = byte >= 'A' && byte <= 'Z';
    return letter || (byte != 0 && strchr(signs, byte) != NULL) ? MODE_ALPHANUMERIC : MODE_BYTE;
}

static int whole_bits(int cost)
{
    return (cost + SIXTHS - 1) / SIXTHS;
}

static int cheapest_mode(const int costs[MODE_COUNT])
{
    const int mode =
        costs[MODE_ALPHANUMERIC] < costs[MODE_NUMERIC] ? MODE_ALPHANUMERIC : MODE_NUMERIC;
    return costs[MODE_BYTE] < costs[mode] ? MODE_BYTE : mode;
}

/* `costs` holds the cheapest way to have the data so far end in each mode. Adds a byte, and returns
 * the mode of the byte before it on each of those ways, in two bits apiece. */
static uint8_t add_byte(int costs[MODE_COUNT], const VersionRange *range, uint8_t byte, bool first)
{

    const int best = cheapest_mode(costs);
    const int closed_bits = first ? 0 : whole_bits(costs[best]);
    const int tightest = tightest_mode(byte);
    int earlier_modes = 0;
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        const int opened = (closed_bits + range->mode_bits + range->count_bits[mode]) * SIXTHS;
        const bool possible = mode >= tightest && range->count_bits[mode] > 0;
        earlier_modes |= (opened < costs[mode] ? best : mode) << 2 * mode;
        costs[mode] = possible ? min_int(opened, costs[mode]) + packings[mode].cost : IMPOSSIBLE;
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

typedef struct Codewords {
    uint8_t bytes[QR_MAX_CODEWORDS];
    int bits;
} Codewords;

static void append_bits(Codewords *codewords, unsigned value, int count)
{
    for (; count > 0; count--, codewords->bits++) {
        const unsigned at = (unsigned)codewords->bits;
        codewords->bytes[at / 8] |= (uint8_t)((value >> (count - 1) & 1) << (7 - at % 8));
    }
}

static unsigned value_in_mode(uint8_t byte, int mode)
{
    return mode == MODE_BYTE      ? byte
           : is_ascii_digit(byte) ? byte - (unsigned)'0'
           : byte >= 'A'          ? byte - (unsigned)'A' + 10
                                  : (unsigned)(strchr(signs, byte) - signs) + 36;
}

/* No version holds more characters than its count can say. */
static void append_segment(Codewords *codewords, const VersionRange *range, int mode,
                           const uint8_t *data, size_t length)
{
    append_bits(codewords, range->micro ? (unsigned)mode : 1U << mode, range->mode_bits);
    append_bits(codewords, (unsigned)length, range->count_bits[mode]);
    for (size_t start = 0; start < length; start += packings[mode].group) {
        const size_t count = min_size(packings[mode].group, length - start);
        unsigned value = 0;
        for (size_t index = start; index < start + count; index++) {
            value = value * packings[mode].radix + value_in_mode(data[index], mode);
        }
        append_bits(codewords, value, whole_bits((int)count * packings[mode].cost));
    }
}

static bool encode_in(Bitmap *modules, QrVersion version, const VersionRange *range,
                      const uint8_t *modes, const uint8_t *data, size_t length)
{
    Codewords codewords = {0};
    for (size_t start = 0, end = 1; end <= length; end++) {
        if (end == length || modes[end] != modes[start]) {
            append_segment(&codewords, range, modes[start], data + start, end - start);
            start = end;
        }
    }
    const int first_pad = (codewords.bits + range->terminator_bits + 7) / 8;
    const int pad_end = qr_data_bits(version) / 8;
    for (int index = first_pad; index < pad_end; index++) {
        codewords.bytes[index] = (index - first_pad) % 2 == 0 ? 0xEC : 0x11;
    }
    uint8_t message[QR_MAX_CODEWORDS];
    qr_add_correction(message, version, codewords.bytes);
    return qr_draw(modules, version, message);
}

EncodeStatus qr_encode(Bitmap *modules, QrOptions options, const uint8_t *data, size_t length)
{
    if (length == 0) {
        return ENCODE_BAD_DATA;
    }
    uint8_t modes[QR_MAX_LENGTH];
    for (size_t index = 0; index < ARRAY_LENGTH(ranges) && length <= QR_MAX_LENGTH; index++) {
        const VersionRange *range = &ranges[index];
        if (range->micro != options.micro) {
            continue;
        }
        const int bits = choose_modes(modes, range, data, length);
        QrVersion version = {max_int(options.least_version, range->first), options.micro,
                             options.level};
        for (; version.number <= range->last; version.number++) {
            if (bits <= qr_data_bits(version)) {
                return encode_in(modules, version, range, modes, data, length)
                           ? ENCODE_OK
                           : ENCODE_OUT_OF_MEMORY;
            }
        }
    }
    return ENCODE_TOO_LONG;
}
