#include "render/bmp.h"

#include <string.h>

#include "base/bytes.h"

enum {
    FILE_HEADER_BYTES = 14,
    INFO_HEADER_BYTES = 40,
    PALETTE_ENTRY_BYTES = 4,
    MAX_SIDE = 1 << 16,
};

static uint8_t grey_of(const uint8_t *blue_green_red)
{
    return (uint8_t)((29 * blue_green_red[0] + 150 * blue_green_red[1] + 77 * blue_green_red[2]) >>
                     8);
}

size_t bmp_file_size(const uint8_t file[BMP_SIZE_END])
{
    return memcmp(file, "BM", 2) == 0 ? read_low_first(file + 2, 4) : 0;
}

bool bmp_open(Bmp *bmp, const uint8_t *file, size_t length)
{
    if (length < FILE_HEADER_BYTES + INFO_HEADER_BYTES) {
        return false;
    }
    const uint8_t *info = file + FILE_HEADER_BYTES;
    const uint64_t pixels_at = read_low_first(file + 10, 4);
    const uint64_t palette_at = FILE_HEADER_BYTES + (uint64_t)read_low_first(info, 4);
    const uint32_t width = read_low_first(info + 4, 4);
    const bool top_first = info[11] >= 0x80;
    const uint32_t height =
        top_first ? 0 - read_low_first(info + 8, 4) : read_low_first(info + 8, 4);
    const int depth = (int)read_low_first(info + 14, 2);
    const uint64_t row_bytes = ((uint64_t)width * (uint64_t)depth + 31) / 32 * 4;
    if (palette_at < FILE_HEADER_BYTES + INFO_HEADER_BYTES || palette_at > pixels_at || width < 1 ||
        width > MAX_SIDE || height < 1 || height > MAX_SIDE ||
        (depth != 1 && depth != 4 && depth != 8 && depth != 24 && depth != 32) ||
        read_low_first(info + 16, 4) != 0 || pixels_at + row_bytes * height > length) {
        return false;
    }
    *bmp = (Bmp){(int)width, (int)height, depth, top_first, file + pixels_at, (size_t)row_bytes};
    const uint64_t colours = (pixels_at - palette_at) / PALETTE_ENTRY_BYTES;
    for (size_t index = 0; index < sizeof bmp->greys && index < colours; index++) {
        bmp->greys[index] = grey_of(file + palette_at + PALETTE_ENTRY_BYTES * index);
    }
    return true;
}

static int grey_at(const Bmp *bmp, const uint8_t *row, int x)
{
    const int bit = x * bmp->depth;
    if (bmp->depth > 8) {
        return grey_of(row + bit / 8);
    }
    return bmp->greys[row[bit / 8] >> (8 - bmp->depth - bit % 8) & ((1 << bmp->depth) - 1)];
}

bool bmp_draw(const Bmp *bmp, bool halftone, Bitmap *dots)
{
    static const uint8_t screen[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    if (!bitmap_reset(dots, bmp->width, bmp->height)) {
        return false;
    }
    for (int y = 0; y < bmp->height; y++) {
        const uint8_t *row =
            bmp->pixels + bmp->row_bytes * (size_t)(bmp->top_first ? y : bmp->height - 1 - y);
        for (int x = 0; x < bmp->width; x++) {
            if (grey_at(bmp, row, x) < (halftone ? 16 * screen[y % 4][x % 4] + 8 : 128)) {
                bitmap_row(dots, y)[x / 8] |= (uint8_t)(0x80 >> x % 8);
            }
        }
    }
    return true;
}
