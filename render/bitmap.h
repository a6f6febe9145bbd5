#ifndef PLATEN_RENDER_BITMAP_H
#define PLATEN_RENDER_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/word.h"

typedef struct Rect {
    int x, y, width, height;
} Rect;

/* One-bit dots: leftmost dot in the top bit, 1 is black. Rows follow each other with no gap, and
 * the bits past the width are 0, so `bits` is also the body of a PBM file. `{0}` is empty. */
typedef struct Bitmap {
    int width;
    int height;
    size_t row_bytes;
    uint8_t *bits;
    size_t capacity; /* Bytes allocated, with room to draw whole words past the last row. */
} Bitmap;

/* Clockwise. */
typedef enum Turn {
    TURN_NONE,
    TURN_QUARTER,
    TURN_HALF,
    TURN_THREE_QUARTERS,
} Turn;

static inline bool rect_is_empty(Rect rect)
{
    return rect.width <= 0 || rect.height <= 0;
}

static inline bool rect_holds(Rect outer, Rect inner)
{
    return inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width &&
           inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}

Rect rect_intersect(Rect a, Rect b);
/* An empty rectangle adds nothing. */
Rect rect_union(Rect a, Rect b);
/* Where `rect` lies once the `width` by `height` frame that holds it has been turned. */
Rect rect_turn(Rect rect, int width, int height, Turn turn);

/* The bits of a row's last byte that lie within the width. */
static inline uint8_t last_byte_mask(int width)
{
    return (uint8_t)(0xFF00 >> ((width + 7) % 8 + 1));
}

/* For formats that have the leftmost dot in the lowest bit. */
static inline uint8_t mirror_byte(uint8_t byte)
{
    byte = (uint8_t)((byte & 0x55) << 1 | (byte >> 1 & 0x55));
    byte = (uint8_t)((byte & 0x33) << 2 | (byte >> 2 & 0x33));
    return (uint8_t)(byte << 4 | byte >> 4);
}

static inline uint8_t *bitmap_row(const Bitmap *bitmap, int y)
{
    return bitmap->bits + (size_t)y * bitmap->row_bytes;
}

static inline bool bitmap_dot(const Bitmap *bitmap, int x, int y)
{
    return (bitmap_row(bitmap, y)[(unsigned)x / 8] & 0x80U >> (unsigned)x % 8) != 0;
}

enum {
    /* A word read or written at any dot of a byte holds at least this many dots. */
    STEP_DOTS = 56
};

/* The first `dots` bits, 1 to 64 of them. */
static inline uint64_t leading_dots(int dots)
{
    return UINT64_MAX << (64 - dots);
}

/* The dots from `x` on, in the top bits. Past the row's end come those of the next. */
static inline uint64_t read_dots(const uint8_t *row, int x)
{
    return high_first(load_word(row + (unsigned)x / 8)) << (unsigned)x % 8;
}

static inline Rect bitmap_bounds(const Bitmap *bitmap)
{
    return (Rect){0, 0, bitmap->width, bitmap->height};
}

/* Each of these replaces what `bitmap` held, reusing its memory, and gives false when memory runs
 * out. The source must be another bitmap. */
bool bitmap_reset(Bitmap *bitmap, int width, int height); /* All white. */
/* From rows that start `source_row_bytes` apart. */
bool bitmap_from_rows(Bitmap *bitmap, const uint8_t *rows, size_t source_row_bytes, int width,
                      int height);
/* From columns of (height + 7) / 8 bytes, top dot in the top bit. */
bool bitmap_from_columns(Bitmap *bitmap, const uint8_t *columns, int width, int height);
bool bitmap_crop(Bitmap *bitmap, const Bitmap *source, Rect part);
bool bitmap_scale(Bitmap *bitmap, const Bitmap *source, int across, int down);
bool bitmap_turn(Bitmap *bitmap, const Bitmap *source, Turn turn);

/* Adds white rows, or forgets the lowest and keeps their memory. False, with the bitmap unchanged,
 * out of memory. */
bool bitmap_set_height(Bitmap *bitmap, int height);
/* Leaves the bitmap empty and usable. */
void bitmap_free(Bitmap *bitmap);

/* Drawing is clipped to the bitmap. */
void bitmap_fill(Bitmap *bitmap, Rect rect);
void bitmap_erase(Bitmap *bitmap, Rect rect);
/* Adds the ink of `part` of the source, with the part's top left corner at (x, y). */
void bitmap_draw(Bitmap *bitmap, int x, int y, const Bitmap *source, Rect part);
/* Adds `count` rows of up to 32 dots, each `down` times. Their leftmost dot is the top bit. */
void bitmap_draw_words(Bitmap *bitmap, int x, int y, const uint32_t *rows, int count, int down);

bool bitmap_has_ink(const Bitmap *bitmap, Rect rect);

#endif
