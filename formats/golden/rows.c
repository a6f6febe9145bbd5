/* Single rows align badly: a changed line shares some with any other. So whole bands of ink, such
 * as lines of text, are aligned first, and what lies between equal bands is then laid side by side
 * with one gap. */

#include "formats/golden/compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum {
    SPLIT_BAND_DOTS = 64 /* What a gap must save to be put through a line of text. */
};

typedef struct RowBand {
    int top, end;
} RowBand;

typedef struct Bands {
    RowBand *entries;
    uint64_t *keys;
    size_t count;
} Bands;

uint8_t rows_byte(const Bitmap *dots, int y, size_t index)
{
    return y != NO_ROW ? bitmap_row(dots, y)[index] : 0;
}

int rows_distance(const PlatenComparison *comparison, RowPair pair)
{
    int distance = 0;
    for (size_t index = 0; index < comparison->old.dots.row_bytes; index++) {
        const unsigned differing = rows_byte(&comparison->old.dots, pair.old, index) ^
                                   rows_byte(&comparison->new.dots, pair.new, index);
        distance += count_bits(differing);
    }
    return distance;
}

/* Between the lines of a framed table, rows are not blank but repeat. */
static bool separates_bands(const Bitmap *dots, int y)
{
    return !bitmap_has_ink(dots, (Rect){0, y, dots->width, 1}) ||
           (y >= 2 &&
            memcmp(bitmap_row(dots, y - 2), bitmap_row(dots, y - 1), 2 * dots->row_bytes) == 0);
}

static bool find_bands(const Bitmap *dots, Bands *bands)
{
    const size_t most = (size_t)dots->height / 2 + 1;
    bands->entries = calloc(most, sizeof *bands->entries);
    bands->keys = calloc(most, sizeof *bands->keys);
    if (bands->entries == NULL || bands->keys == NULL) {
        return false;
    }
    for (int y = 0; y < dots->height; y++) {
        const int top = y;
        while (y < dots->height && !separates_bands(dots, y)) {
            y++;
        }
        if (y > top) {
            bands->keys[bands->count] =
                key_add_bytes(0, bitmap_row(dots, top), (size_t)(y - top) * dots->row_bytes);
            bands->entries[bands->count++] = (RowBand){top, y};
        }
    }
    return true;
}

/* What it costs to lay a row of the shorter part beside one of the longer, over leaving that one
 * alone. */
static int pairing_cost(const PlatenComparison *comparison, RowPair pair, bool old_is_longer)
{
    const RowPair alone = old_is_longer ? (RowPair){pair.old, NO_ROW} : (RowPair){NO_ROW, pair.new};
    return rows_distance(comparison, pair) - rows_distance(comparison, alone);
}

/* How many rows to pair from the top, the others being paired from the bottom, so that the fewest
 * dots differ. */
static int rows_before_gap(const PlatenComparison *comparison, RowPair from, RowPair to)
{
    const int common = min_int(to.old - from.old, to.new - from.new);
    const bool old_is_longer = to.old - from.old > common;
    if (to.old - from.old == to.new - from.new) {
        return common;
    }
    const Bitmap *shorter = old_is_longer ? &comparison->new.dots : &comparison->old.dots;
    int best = 0;
    int64_t cost = 0;
    int64_t least_cost = 0;
    for (int row = 0; row < common; row++) {
        const RowPair above = {from.old + row, from.new + row};
        const RowPair below = {to.old - common + row, to.new - common + row};
        cost += pairing_cost(comparison, above, old_is_longer) -
                pairing_cost(comparison, below, old_is_longer);
        const bool splits_band = !separates_bands(shorter, old_is_longer ? above.new : above.old);
        const int64_t total = cost + (splits_band ? SPLIT_BAND_DOTS : 0);
        if (total <= least_cost) {
            least_cost = total;
            best = row + 1;
        }
    }
    return best;
}

/* Pairs the rows from `*at` up to `to`. */
static void pair_rows(PlatenComparison *comparison, RowPair *at, RowPair to)
{
    for (int above = rows_before_gap(comparison, *at, to); at->old < to.old || at->new < to.new;
         above--) {
        const int surplus = above > 0 ? 0 : (to.old - at->old) - (to.new - at->new);
        comparison->rows[comparison->row_count++] =
            (RowPair){surplus >= 0 ? at->old++ : NO_ROW, surplus <= 0 ? (at->new)++ : NO_ROW};
    }
}

bool rows_align(PlatenComparison *comparison)
{
    const RowPair end = {comparison->old.dots.height, comparison->new.dots.height};
    comparison->rows = calloc((size_t)end.old + (size_t)end.new + 1, sizeof *comparison->rows);
    Bands old = {0};
    Bands new = {0};
    Alignment alignment = {0};
    const bool done = comparison->rows != NULL && find_bands(&comparison->old.dots, &old) &&
                      find_bands(&comparison->new.dots, &new) &&
                      align_keys(&alignment, old.keys, old.count, new.keys, new.count);
    if (done) {
        RowPair at = {0, 0};
        for (Hunk hunk = {0}; alignment_next(&alignment, &hunk);) {
            if (hunk.equal) {
                const RowBand old_band = old.entries[hunk.old.first];
                const RowBand new_band = new.entries[hunk.new.first];
                pair_rows(comparison, &at, (RowPair){old_band.top, new_band.top});
                pair_rows(comparison, &at, (RowPair){old_band.end, new_band.end});
            }
        }
        pair_rows(comparison, &at, end);
    }
    alignment_free(&alignment);
    free(old.entries);
    free(old.keys);
    free(new.entries);
    free(new.keys);
    return done;
}

bool rows_shared(const Bitmap *old, const Bitmap *new, size_t *count)
{
    const size_t old_count = (size_t)old->height;
    const size_t new_count = (size_t)(new->height);
    uint64_t *keys = calloc(old_count + new_count + 1, sizeof *keys);
    for (int y = 0; keys != NULL && y < old->height + new->height; y++) {
        const Bitmap *dots = y < old->height ? old : new;
        const int row = y < old->height ? y : y - old->height;
        keys[y] = key_add_bytes(0, bitmap_row(dots, row), dots->row_bytes);
    }
    Alignment alignment = {0};
    const bool done =
        keys != NULL && align_keys(&alignment, keys, old_count, keys + old_count, new_count);
    for (size_t index = 0; done && index < old_count; index++) {
        *count += alignment.partners[index] != 0;
    }
    alignment_free(&alignment);
    free(keys);
    return done;
}
