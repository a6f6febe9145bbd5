/* What each version holds, and how it protects that. */
#include "render/qr/qr.h"

enum {
    LEVEL_COUNT = QR_LEVEL_H + 1,
    MAX_CORRECTION = 30,
    FIELD_POWERS = 255,
    FIELD_POLYNOMIAL = 0x11D,
};

typedef struct VersionRow {
    uint16_t codewords;
    uint8_t blocks[LEVEL_COUNT];
    uint8_t correction[LEVEL_COUNT]; /* Codewords of each block. */
    uint8_t alignment_step;          /* Where there is more than one pattern. */
} VersionRow;

static const VersionRow micro_rows[] = {
    {5, {1}, {2}},
    {10, {1, 1}, {5, 6}},
    {17, {1, 1}, {6, 8}},
    {24, {1, 1, 1}, {8, 10, 14}},
};

static const VersionRow rows[QR_MAX_VERSION] = {
    {26, {1, 1, 1, 1}, {7, 10, 13, 17}},
    {44, {1, 1, 1, 1}, {10, 16, 22, 28}},
    {70, {1, 1, 2, 2}, {15, 26, 18, 22}},
    {100, {1, 2, 2, 4}, {20, 18, 26, 16}},
    {134, {1, 2, 4, 4}, {26, 24, 18, 22}},
    {172, {2, 4, 4, 4}, {18, 16, 24, 28}},
    {196, {2, 4, 6, 5}, {20, 18, 18, 26}, 16},
    {242, {2, 4, 6, 6}, {24, 22, 22, 26}, 18},
    {292, {2, 5, 8, 8}, {30, 22, 20, 24}, 20},
    {346, {4, 5, 8, 8}, {18, 26, 24, 28}, 22},
    {404, {4, 5, 8, 11}, {20, 30, 28, 24}, 24},
    {466, {4, 8, 10, 11}, {24, 22, 26, 28}, 26},
    {532, {4, 9, 12, 16}, {26, 22, 24, 22}, 28},
    {581, {4, 9, 16, 16}, {30, 24, 20, 24}, 20},
    {655, {6, 10, 12, 18}, {22, 24, 30, 24}, 22},
    {733, {6, 10, 17, 16}, {24, 28, 24, 30}, 24},
    {815, {6, 11, 16, 19}, {28, 28, 28, 28}, 24},
    {901, {6, 13, 18, 21}, {30, 26, 28, 28}, 26},
    {991, {7, 14, 21, 25}, {28, 26, 26, 26}, 28},
    {1085, {8, 16, 20, 25}, {28, 26, 30, 28}, 28},
    {1156, {8, 17, 23, 25}, {28, 26, 28, 30}, 22},
    {1258, {9, 17, 23, 34}, {28, 28, 30, 24}, 24},
    {1364, {9, 18, 25, 30}, {30, 28, 30, 30}, 24},
    {1474, {10, 20, 27, 32}, {30, 28, 30, 30}, 26},
    {1588, {12, 21, 29, 35}, {26, 28, 30, 30}, 26},
    {1706, {12, 23, 34, 37}, {28, 28, 28, 30}, 28},
    {1828, {12, 25, 34, 40}, {30, 28, 30, 30}, 28},
    {1921, {13, 26, 35, 42}, {30, 28, 30, 30}, 24},
    {2051, {14, 28, 38, 45}, {30, 28, 30, 30}, 24},
    {2185, {15, 29, 40, 48}, {30, 28, 30, 30}, 26},
    {2323, {16, 31, 43, 51}, {30, 28, 30, 30}, 26},
    {2465, {17, 33, 45, 54}, {30, 28, 30, 30}, 26},
    {2611, {18, 35, 48, 57}, {30, 28, 30, 30}, 28},
    {2761, {19, 37, 51, 60}, {30, 28, 30, 30}, 28},
    {2876, {19, 38, 53, 63}, {30, 28, 30, 30}, 24},
    {3034, {20, 40, 56, 66}, {30, 28, 30, 30}, 26},
    {3196, {21, 43, 59, 70}, {30, 28, 30, 30}, 26},
    {3362, {22, 45, 62, 74}, {30, 28, 30, 30}, 26},
    {3532, {24, 47, 65, 77}, {30, 28, 30, 30}, 28},
    {3706, {25, 49, 68, 81}, {30, 28, 30, 30}, 28},
};

static const VersionRow *row_of(QrVersion version)
{
    const int index = version.number - 1;
    return version.micro ? &micro_rows[index] : &rows[index];
}

int qr_data_bits(QrVersion version)
{
    const VersionRow *row = row_of(version);
    const int correction = row->blocks[version.level] * row->correction[version.level];
    const bool ends_in_half = version.micro && version.number % 2 == 1;
    return correction > 0 ? 8 * (row->codewords - correction) - (ends_in_half ? 4 : 0) : 0;
}

int qr_alignment_step(QrVersion version)
{
    return row_of(version)->alignment_step;
}

/* A Reed-Solomon code, whose arithmetic is in the field of 256. */
typedef struct Corrector {
    uint8_t powers[2 * FIELD_POWERS]; /* Twice round, so that logarithms can simply be added. */
    uint8_t logarithms[FIELD_POWERS + 1];
    int count;
    uint8_t generator[MAX_CORRECTION + 1]; /* From the highest term, which is 1. */
} Corrector;

static uint8_t product(const Corrector *code, uint8_t a, uint8_t b)
{
    return a == 0 || b == 0 ? 0 : code->powers[code->logarithms[a] + code->logarithms[b]];
}

static void start_corrector(Corrector *code, int count)
{
    *code = (Corrector){.count = count, .generator = {1}};
    for (unsigned exponent = 0, power = 1; exponent < FIELD_POWERS; exponent++) {
        code->powers[exponent] = code->powers[exponent + FIELD_POWERS] = (uint8_t)power;
        code->logarithms[power] = (uint8_t)exponent;
        power = power << 1 ^ (power >= 0x80 ? FIELD_POLYNOMIAL : 0);
    }
    for (int root = 0; root < count; root++) {
        for (int term = root + 1; term > 0; term--) {
            code->generator[term] ^= product(code, code->generator[term - 1], code->powers[root]);
        }
    }
}

/* One step of the long division by the generator. */
static void divide(const Corrector *code, uint8_t remainder[MAX_CORRECTION + 1], uint8_t codeword)
{
    const uint8_t factor = codeword ^ remainder[0];
    for (int term = 1; term <= code->count; term++) {
        remainder[term - 1] = remainder[term] ^ product(code, code->generator[term], factor);
    }
}

void qr_add_correction(uint8_t message[QR_MAX_CODEWORDS], QrVersion version, const uint8_t *data)
{
    const VersionRow *row = row_of(version);
    Corrector code;
    start_corrector(&code, row->correction[version.level]);
    const int blocks = row->blocks[version.level];
    const int data_codewords = row->codewords - blocks * code.count;
    /* The last blocks may have one more codeword. Those come after all the others. */
    const int short_length = data_codewords / blocks;
    const int short_blocks = blocks - data_codewords % blocks;
    for (int block = 0; block < blocks; block++) {
        uint8_t remainder[MAX_CORRECTION + 1] = {0};
        for (int index = 0; index < short_length + (block >= short_blocks); index++) {
            message[index * blocks + block - (index == short_length ? short_blocks : 0)] = *data;
            divide(&code, remainder, *data++);
        }
        for (int index = 0; index < code.count; index++) {
            message[data_codewords + index * blocks + block] = remainder[index];
        }
    }
    /* A few modules may be left over, though none in the largest version. */
    if (row->codewords < QR_MAX_CODEWORDS) {
        message[row->codewords] = 0;
    }
}
