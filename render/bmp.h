#ifndef PLATEN_RENDER_BMP_H
#define PLATEN_RENDER_BMP_H

/* Uncompressed Windows bitmaps of 1, 4, 8, 24 or 32 bits. */

#include "render/bitmap.h"

enum {
    BMP_SIZE_END = 6 /* So many bytes tell a file's size. */
};

typedef struct Bmp {
    int width, height;
    int depth; /* Bits in a pixel. */
    bool top_first;
    const uint8_t *pixels;
    size_t row_bytes;
    uint8_t greys[256]; /* By palette index; 0 is black. */
} Bmp;

/* The size that the file claims, or 0 if it is no BMP. */
size_t bmp_file_size(const uint8_t file[BMP_SIZE_END]);
/* False unless the file is whole and of a kind that can be read. `bmp` then borrows from it. */
bool bmp_open(Bmp *bmp, const uint8_t *file, size_t length);
/* Greys become a halftone, or else the nearer of black and white. False when memory runs out. */
bool bmp_draw(const Bmp *bmp, bool halftone, Bitmap *dots);

#endif
