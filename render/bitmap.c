#include "render/bitmap.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum {
    WORD_BYTES = 8,
};

Rect rect_intersect(Rect a, Rect b)
{
    const int x = max_int(a.x, b.x);
    const int y = max_int(a.y, b.y);
    return (Rect){x, y, max_int(0, min_int(a.x + a.width, b.x + b.width) - x),
                  max_int(0, min_int(a.y + a.height, b.y + b.height) - y)};
}

Rect rect_union(Rect a, Rect b)
{
    if (rect_is_empty(a) || rect_is_empty(b)) {
        return rect_is_empty(a) ? b : a;
    }
    const int x = min_int(a.x, b.x);
    const int y = min_int(a.y, b.y);
    return (Rect){x, y, max_int(a.x + a.width, b.x + b.width) - x,
                  max_int(a.y + a.height, b.y + b.height) - y};
}

Rect rect_turn(Rect rect, int width, int height, Turn turn)
{
    const int from_right = width - rect.x - rect.width;
    const int from_bottom = height - rect.y - rect.height;
    switch (turn) {
    case TURN_QUARTER:
        return (Rect){from_bottom, rect.x, rect.height, rect.width};
    case TURN_HALF:
        return (Rect){from_right, from_bottom, rect.width, rect.height};
    case TURN_THREE_QUARTERS:
        return (Rect){rect.y, from_right, rect.height, rect.width};
    case TURN_NONE:
        break;
    }
    return rect;
}

static inline void add_dots(uint8_t *row, int x, uint64_t dots)
{
    uint8_t *at = row + (unsigned)x / 8;
    store_word(at, load_word(at) | high_first(dots >> (unsigned)x % 8));
}

bool bitmap_set_height(Bitmap *bitmap, int height)
{
    const size_t kept = bitmap->row_bytes * (size_t)min_int(bitmap->height, height);
    const size_t needed = bitmap->row_bytes * (size_t)height + WORD_BYTES;
    if (needed > bitmap->capacity) {
        const size_t capacity = max_size(needed, 2 * bitmap->capacity);
        uint8_t *bits = realloc(bitmap->bits, capacity);
        if (bits == NULL) {
            return false;
        }
        bitmap->bits = bits;
        bitmap->capacity = capacity;
    }
    memset(bitmap->bits + kept, 0, needed - kept);
    bitmap->height = height;
    return true;
}

bool bitmap_reset(Bitmap *bitmap, int width, int height)
{
    bitmap->width = width;
    bitmap->height = 0;
    bitmap->row_bytes = ((size_t)width + 7) / 8;
    return bitmap_set_height(bitmap, height);
}

void bitmap_free(Bitmap *bitmap)
{
    free(bitmap->bits);
    *bitmap = (Bitmap){0};
}

void bitmap_fill(Bitmap *bitmap, Rect rect)
{
    rect = rect_intersect(rect, bitmap_bounds(bitmap));
    for (int done = 0; done < rect.width; done += STEP_DOTS) {
        const uint64_t dots = leading_dots(min_int(STEP_DOTS, rect.width - done));
        for (int y = rect.y; y < rect.y + rect.height; y++) {
            add_dots(bitmap_row(bitmap, y), rect.x + done, dots);
        }
    }
}

void bitmap_erase(Bitmap *bitmap, Rect rect)
{
    rect = rect_intersect(rect, bitmap_bounds(bitmap));
    if (rect.width == bitmap->width && !rect_is_empty(rect)) {
        memset(bitmap_row(bitmap, rect.y), 0, bitmap->row_bytes * (size_t)rect.height);
        return;
    }
    for (int done = 0; done < rect.width; done += STEP_DOTS) {
        const int x = rect.x + done;
        const uint64_t kept = ~(leading_dots(min_int(STEP_DOTS, rect.width - done)) >> x % 8);
        for (int y = rect.y; y < rect.y + rect.height; y++) {
            uint8_t *at = bitmap_row(bitmap, y) + x / 8;
            store_word(at, load_word(at) & high_first(kept));
        }
    }
}

bool bitmap_has_ink(const Bitmap *bitmap, Rect rect)
{
    rect = rect_intersect(rect, bitmap_bounds(bitmap));
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        for (int done = 0; done < rect.width; done += STEP_DOTS) {
            const uint64_t mask = leading_dots(min_int(STEP_DOTS, rect.width - done));
            if ((read_dots(bitmap_row(bitmap, y), rect.x + done) & mask) != 0) {
                return true;
            }
        }
    }
    return false;
}

/* Goes down a strip of rows for each word: the words of one row overlap, and a load that overlaps
 * the store before it stalls the processor. */
static void draw_strip(Bitmap *bitmap, Rect target, const Bitmap *source, int from_x, int from_y)
{
    const size_t target_step = bitmap->row_bytes;
    const size_t source_step = source->row_bytes;
    for (int done = 0; done < target.width; done += STEP_DOTS) {
        const uint64_t mask = leading_dots(min_int(STEP_DOTS, target.width - done));
        const uint8_t *from = bitmap_row(source, from_y);
        uint8_t *to = bitmap_row(bitmap, target.y);
        for (int row = 0; row < target.height; row++, from += source_step, to += target_step) {
            add_dots(to, target.x + done, read_dots(from, from_x + done) & mask);
        }
    }
}

void bitmap_draw(Bitmap *bitmap, int x, int y, const Bitmap *source, Rect part)
{
    enum {
        STRIP_ROWS = 64
    };
    const int shift_x = x - part.x;
    const int shift_y = y - part.y;
    Rect target = rect_intersect(part, bitmap_bounds(source));
    target.x += shift_x;
    target.y += shift_y;
    target = rect_intersect(target, bitmap_bounds(bitmap));
    for (int done = 0; done < target.height; done += STRIP_ROWS) {
        const Rect strip = {target.x, target.y + done, target.width,
                            min_int(STRIP_ROWS, target.height - done)};
        draw_strip(bitmap, strip, source, strip.x - shift_x, strip.y - shift_y);
    }
}

void bitmap_draw_words(Bitmap *bitmap, int x, int y, const uint32_t *rows, int count, int down)
{
    const Rect target = rect_intersect((Rect){x, y, 32, count * down}, bitmap_bounds(bitmap));
    if (rect_is_empty(target)) {
        return;
    }
    const uint64_t mask = leading_dots(target.width);
    const int shift = 32 + target.x - x;
    const size_t step = bitmap->row_bytes;
    uint8_t *top = bitmap_row(bitmap, target.y);
    for (int copy = 0; copy < down; copy++) {
        const uint32_t *from = rows + (target.y - y + copy) / down;
        for (int row = copy; row < target.height; row += down) {
            add_dots(top + (size_t)row * step, target.x, (uint64_t)*from++ << shift & mask);
        }
    }
}

bool bitmap_from_rows(Bitmap *bitmap, const uint8_t *rows, size_t source_row_bytes, int width,
                      int height)
{
    if (!bitmap_reset(bitmap, width, height)) {
        return false;
    }
    for (int y = 0; y < height && width > 0; y++) {
        uint8_t *row = bitmap_row(bitmap, y);
        memcpy(row, rows + (size_t)y * source_row_bytes, bitmap->row_bytes);
        row[bitmap->row_bytes - 1] &= last_byte_mask(width);
    }
    return true;
}

bool bitmap_crop(Bitmap *bitmap, const Bitmap *source, Rect part)
{
    if (!bitmap_reset(bitmap, part.width, part.height)) {
        return false;
    }
    bitmap_draw(bitmap, 0, 0, source, part);
    return true;
}

/* Mirrors eight rows of eight dots in their diagonal, by swapping ever larger corners. */
static inline uint64_t transpose_block(uint64_t block)
{
    uint64_t swapped = (block ^ block >> 7) & 0x00AA00AA00AA00AAULL;
    block ^= swapped ^ swapped << 7;
    swapped = (block ^ block >> 14) & 0x0000CCCC0000CCCCULL;
    block ^= swapped ^ swapped << 14;
    swapped = (block ^ block >> 28) & 0x00000000F0F0F0F0ULL;
    return block ^ swapped ^ swapped << 28;
}

/* Byte strings that become a bitmap's columns. A negative step takes them from the last. */
typedef struct Columns {
    const uint8_t *first;
    ptrdiff_t step;
    bool bottom_up;
} Columns;

static void fill_from_columns(Bitmap *bitmap, Columns columns)
{
    const int height = bitmap->height;
    const ptrdiff_t row_step = (ptrdiff_t)bitmap->row_bytes * (columns.bottom_up ? -1 : 1);
    for (int x = 0; x < bitmap->width; x += 8) {
        const int count = min_int(8, bitmap->width - x);
        const uint8_t *from = columns.first + x * columns.step;
        for (int y = 0; y < height; y += 8, from++) {
            uint64_t block = 0;
            for (int column = 0; column < count; column++) {
                block |= (uint64_t)from[column * columns.step] << (56 - 8 * column);
            }
            if (block == 0) {
                continue;
            }
            block = transpose_block(block);
            uint8_t *to = bitmap_row(bitmap, columns.bottom_up ? height - 1 - y : y) + x / 8;
            for (int row = 0; row < min_int(8, height - y); row++, block <<= 8) {
                to[row * row_step] = (uint8_t)(block >> 56);
            }
        }
    }
}

bool bitmap_from_columns(Bitmap *bitmap, const uint8_t *columns, int width, int height)
{
    if (!bitmap_reset(bitmap, width, height)) {
        return false;
    }
    fill_from_columns(bitmap, (Columns){columns, (height + 7) / 8, false});
    return true;
}

static inline uint64_t mirror_word(uint64_t word)
{
    word = (word & 0x5555555555555555ULL) << 1 | (word >> 1 & 0x5555555555555555ULL);
    word = (word & 0x3333333333333333ULL) << 2 | (word >> 2 & 0x3333333333333333ULL);
    word = (word & 0x0F0F0F0F0F0F0F0FULL) << 4 | (word >> 4 & 0x0F0F0F0F0F0F0F0FULL);
    word = (word & 0x00FF00FF00FF00FFULL) << 8 | (word >> 8 & 0x00FF00FF00FF00FFULL);
    word = (word & 0x0000FFFF0000FFFFULL) << 16 | (word >> 16 & 0x0000FFFF0000FFFFULL);
    return word << 32 | word >> 32;
}

static void fill_upside_down(Bitmap *bitmap, const Bitmap *source)
{
    for (int x = 0; x < source->width; x += STEP_DOTS) {
        const int dots = min_int(STEP_DOTS, source->width - x);
        for (int y = 0; y < source->height; y++) {
            add_dots(bitmap_row(bitmap, source->height - 1 - y), source->width - x - dots,
                     mirror_word(read_dots(bitmap_row(source, y), x)) << (64 - dots));
        }
    }
}

bool bitmap_turn(Bitmap *bitmap, const Bitmap *source, Turn turn)
{
    const Rect turned = rect_turn(bitmap_bounds(source), source->width, source->height, turn);
    if (!bitmap_reset(bitmap, turned.width, turned.height)) {
        return false;
    }
    if (rect_is_empty(turned)) {
        return true;
    }
    const ptrdiff_t step = (ptrdiff_t)source->row_bytes;
    switch (turn) {
    case TURN_NONE:
        memcpy(bitmap->bits, source->bits, source->row_bytes * (size_t)source->height);
        break;
    case TURN_QUARTER:
        fill_from_columns(bitmap, (Columns){bitmap_row(source, source->height - 1), -step, false});
        break;
    case TURN_HALF:
        fill_upside_down(bitmap, source);
        break;
    case TURN_THREE_QUARTERS:
        fill_from_columns(bitmap, (Columns){source->bits, step, true});
        break;
    }
    return true;
}

/* Factors up to 7 widen a whole byte within one word; larger ones go by runs of ink. */
static void widen_row(Bitmap *bitmap, int y, const Bitmap *source, int source_y, int across,
                      const uint64_t wide_nibbles[16])
{
    const uint8_t *from = bitmap_row(source, source_y);
    if (across * 8 <= STEP_DOTS) {
        for (size_t index = 0; index < source->row_bytes; index++) {
            const uint8_t byte = from[index];
            add_dots(bitmap_row(bitmap, y), (int)index * 8 * across,
                     wide_nibbles[byte >> 4] | wide_nibbles[byte & 15] >> 4 * across);
        }
        return;
    }
    for (int x = 0; x < source->width; x++) {
        const int start = x;
        while (x < source->width && bitmap_dot(source, x, source_y)) {
            x++;
        }
        if (x > start) {
            bitmap_fill(bitmap, (Rect){start * across, y, (x - start) * across, 1});
        }
    }
}

bool bitmap_scale(Bitmap *bitmap, const Bitmap *source, int across, int down)
{
    if (!bitmap_reset(bitmap, source->width * across, source->height * down)) {
        return false;
    }
    uint64_t wide_nibbles[16] = {0};
    for (int nibble = 1; nibble < 16 && across * 8 <= STEP_DOTS; nibble++) {
        for (int bit = 0; bit < 4; bit++) {
            wide_nibbles[nibble] |= (nibble & 8 >> bit) ? leading_dots(across) >> bit * across : 0;
        }
    }
    for (int y = 0; y < source->height; y++) {
        uint8_t *row = bitmap_row(bitmap, y * down);
        if (across == 1) {
            memcpy(row, bitmap_row(source, y), source->row_bytes);
        } else {
            widen_row(bitmap, y * down, source, y, across, wide_nibbles);
        }
        for (int copy = 1; copy < down; copy++) {
            memcpy(row + (size_t)copy * bitmap->row_bytes, row, bitmap->row_bytes);
        }
    }
    return true;
}
