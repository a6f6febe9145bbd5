/* A word holds a row of many columns, so each rule looks down all of those at once. */
#include "base/numbers.h"
#include "render/qr/qr.h"

enum {
    LONG_RUN = 5,
    RUN_PENALTY = 3, /* And 1 for each module more. */
    BLOCK_PENALTY = 3,
    FINDER_PENALTY = 40,
    IMBALANCE_PENALTY = 10, /* For each twentieth that the dark modules are from half. */
    FINDER_UNITS = 7,
    QUIET_UNITS = 4,
};

typedef struct Strip {
    int size;
    uint64_t columns;
    uint64_t dark[QR_MAX_MODULES];
    uint64_t edges[QR_MAX_MODULES + 1]; /* Against the row above. It is light all around. */
} Strip;

static int count_of(uint64_t modules)
{
    return __builtin_popcountll(modules);
}

static void read_strip(Strip *strip, const Bitmap *symbol, int x)
{
    strip->size = symbol->width;
    strip->columns = leading_dots(min_int(STEP_DOTS, symbol->width - x));
    uint64_t above = 0;
    for (int y = 0; y < strip->size; y++) {
        strip->dark[y] = read_dots(bitmap_row(symbol, y), x) & strip->columns;
        strip->edges[y] = strip->dark[y] ^ above;
        above = strip->dark[y];
    }
    strip->edges[strip->size] = above;
}

static int run_penalty(const Strip *strip)
{
    const uint64_t *edges = strip->edges;
    uint64_t were_long = 0;
    int penalty = 0;
    for (int y = LONG_RUN - 1; y < strip->size; y++) {
        const uint64_t are_long =
            strip->columns & ~(edges[y] | edges[y - 1] | edges[y - 2] | edges[y - 3]);
        penalty += count_of(are_long) + (RUN_PENALTY - 1) * count_of(are_long & ~were_long);
        were_long = are_long;
    }
    return penalty;
}

/* Those of the columns that are light in all of these rows. */
static uint64_t light_between(const Strip *strip, uint64_t columns, int first, int end)
{
    for (int y = max_int(first, 0); y < min_int(end, strip->size); y++) {
        columns &= ~strip->dark[y];
    }
    return columns;
}

/* The columns that, from `top` on, look like a finder pattern: runs as 1:1:3:1:1, the first dark,
 * with four units of light before or after. */
static uint64_t false_finders(const Strip *strip, int top, int unit)
{
    const uint64_t *edges = strip->edges + top;
    uint64_t found = strip->dark[top] & edges[0] & edges[unit] & edges[2 * unit] & edges[5 * unit] &
                     edges[6 * unit] & edges[7 * unit] & ~edges[3 * unit] & ~edges[4 * unit];
    if (found == 0) {
        return 0;
    }
    const int end = FINDER_UNITS * unit;
    for (int start = 0; start < end; start += unit) {
        for (int y = start + 1; y < start + unit; y++) {
            found &= ~edges[y];
        }
    }
    return light_between(strip, found, top - QUIET_UNITS * unit, top) |
           light_between(strip, found, top + end, top + end + QUIET_UNITS * unit);
}

static int column_penalty(const Bitmap *symbol)
{
    int penalty = 0;
    for (int x = 0; x < symbol->width; x += STEP_DOTS) {
        Strip strip;
        read_strip(&strip, symbol, x);
        penalty += run_penalty(&strip);
        for (int unit = 1; FINDER_UNITS * unit <= strip.size; unit++) {
            for (int top = 0; top + FINDER_UNITS * unit <= strip.size; top++) {
                const uint64_t found = false_finders(&strip, top, unit);
                penalty += found != 0 ? FINDER_PENALTY * count_of(found) : 0;
            }
        }
    }
    return penalty;
}

/* For squares of four like modules, and for too much of one colour. */
static int area_penalty(const Bitmap *symbol)
{
    const int size = symbol->width;
    int blocks = 0;
    int dark = 0;
    for (int x = 0; x < size; x += STEP_DOTS) {
        const uint64_t columns = leading_dots(min_int(STEP_DOTS, size - x));
        const uint64_t have_next = size - x > STEP_DOTS ? columns : columns << 1;
        uint64_t above = ~read_dots(bitmap_row(symbol, 0), x);
        for (int y = 0; y < size; y++) {
            const uint64_t row = read_dots(bitmap_row(symbol, y), x);
            const uint64_t down = row ^ above;
            blocks += count_of(have_next & ~(down | down << 1 | (row ^ row << 1)));
            dark += count_of(row & columns);
            above = row;
        }
    }
    const int percent = (100 * dark + size * size / 2) / (size * size);
    return BLOCK_PENALTY * blocks + IMBALANCE_PENALTY * (max_int(percent - 50, 50 - percent) / 5);
}

int qr_penalty(const Bitmap *symbol, const Bitmap *turned)
{
    return area_penalty(symbol) + column_penalty(symbol) + column_penalty(turned);
}

/* The two sides with no timing pattern should be dark, above all the lighter one. */
int micro_qr_penalty(const Bitmap *symbol)
{
    const int last = symbol->width - 1;
    int right = 0;
    int bottom = 0;
    for (int along = 1; along <= last; along++) {
        right += bitmap_dot(symbol, last, along);
        bottom += bitmap_dot(symbol, along, last);
    }
    return -(16 * min_int(right, bottom) + max_int(right, bottom));
}
