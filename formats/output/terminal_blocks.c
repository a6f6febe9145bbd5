/* Each character cell shows four patches of paper, as a quadrant block in two greys. */
#include <stdlib.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "formats/output/terminal.h"

enum {
    FULL_INK = 255,
    PLAIN_THRESHOLD = 80, /* With no greys, thin strokes have to count as ink. */
    /* Of the 256 colours: 24 greys that stop short of both black and white. */
    COLOUR_BLACK = 16,
    COLOUR_WHITE = 231,
    COLOUR_DARKEST_GREY = 232,
    GREY_COUNT = 24,
};

typedef struct Blocks {
    const Bitmap *dots;
    Rect part;
    int columns;
    bool has_colour;
    int *ink; /* Two rows of 2 * columns patches, from 0 to FULL_INK. */
    int foreground, background;
    Buffer text;
} Blocks;

static int count_dots(const Bitmap *dots, Rect patch)
{
    int count = 0;
    for (int y = patch.y; y < patch.y + patch.height; y++) {
        for (int x = patch.x; x < patch.x + patch.width; x++) {
            count += bitmap_dot(dots, x, y);
        }
    }
    return count;
}

/* A cell is about twice as tall as it is wide, so a patch is as tall as a cell is wide. */
static int patch_row_top(const Blocks *blocks, int64_t row)
{
    return (int)(row * blocks->dots->width / blocks->columns);
}

static void measure_patches(const Blocks *blocks, int row, int *ink)
{
    const int width = blocks->dots->width;
    const int count = 2 * blocks->columns;
    const int top = patch_row_top(blocks, row);
    const Rect strip = {0, blocks->part.y + top, width, patch_row_top(blocks, row + 1) - top};
    const Rect paper = rect_intersect(strip, blocks->part);
    const bool is_blank = rect_is_empty(paper) || !bitmap_has_ink(blocks->dots, paper);
    for (int index = 0; index < count; index++) {
        const int x = index * width / count;
        const Rect patch = {x, paper.y, (index + 1) * width / count - x, paper.height};
        ink[index] =
            is_blank ? 0
                     : count_dots(blocks->dots, patch) * FULL_INK / (patch.width * strip.height);
    }
}

static int colour_of(int ink)
{
    const int step = (FULL_INK - ink) * (GREY_COUNT + 1) / FULL_INK;
    if (step == 0 || step > GREY_COUNT) {
        return step == 0 ? COLOUR_BLACK : COLOUR_WHITE;
    }
    return COLOUR_DARKEST_GREY + step - 1;
}

static void choose_colour(Buffer *text, int *current, int selector, int ink_sum, int count)
{
    if (count > 0 && colour_of(ink_sum / count) != *current) {
        *current = colour_of(ink_sum / count);
        buffer_printf(text, "\033[%d;5;%dm", selector, *current);
    }
}

/* The patches are top left, top right, bottom left, bottom right. */
static void append_cell(Blocks *blocks, const int patches[4])
{
    static const uint16_t quadrants[16] = {0x0020, 0x2598, 0x259D, 0x2580, 0x2596, 0x258C,
                                           0x259E, 0x259B, 0x2597, 0x259A, 0x2590, 0x259C,
                                           0x2584, 0x2599, 0x259F, 0x2588};
    const int threshold = blocks->has_colour
                              ? (patches[0] + patches[1] + patches[2] + patches[3]) / 4
                              : PLAIN_THRESHOLD;
    unsigned shape = 0;
    int sums[2] = {0};
    int counts[2] = {0};
    for (int index = 0; index < 4; index++) {
        const bool is_dark = patches[index] > threshold;
        shape |= (unsigned)is_dark << index;
        sums[is_dark] += patches[index];
        counts[is_dark]++;
    }
    if (blocks->has_colour) {
        choose_colour(&blocks->text, &blocks->background, 48, sums[0], counts[0]);
        choose_colour(&blocks->text, &blocks->foreground, 38, sums[1], counts[1]);
    }
    utf8_append(&blocks->text, quadrants[shape]);
}

static void append_line(Blocks *blocks, int line)
{
    int *upper = blocks->ink;
    int *lower = upper + 2 * blocks->columns;
    measure_patches(blocks, 2 * line, upper);
    measure_patches(blocks, 2 * line + 1, lower);
    blocks->foreground = blocks->background = -1;
    for (int x = 0; x < 2 * blocks->columns; x += 2) {
        append_cell(blocks, (const int[]){upper[x], upper[x + 1], lower[x], lower[x + 1]});
    }
    buffer_append_text(&blocks->text, blocks->has_colour ? "\033[0m\n" : "\n");
}

bool show_blocks(const Bitmap *dots, Rect part, const PlatenTerminal *terminal, PlatenSink sink,
                 PlatenError *error)
{
    Blocks blocks = {dots, part, min_int(terminal->columns, dots->width / 2), terminal->has_colour};
    blocks.ink = calloc(4 * (size_t)blocks.columns, sizeof *blocks.ink);
    bool done = blocks.ink != NULL || error_out_of_memory(error);
    for (int line = 0; done && patch_row_top(&blocks, 2 * (int64_t)line) < part.height; line++) {
        append_line(&blocks, line);
        done = sink_drain(sink, &blocks.text, error);
    }
    free(blocks.ink);
    buffer_free(&blocks.text);
    return done;
}
