/* A comparison on a terminal. A whole receipt would scroll the words away, and two side by side
 * would be too small to read, so each side shows the rows around its changes. */

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/sink.h"
#include "formats/golden/compare.h"

enum {
    CONTEXT_ROWS = 40,
    NEAR_ROWS = 16, /* These are shown even if they are part of a line. */
    MAX_ROWS = 480,
    MARGIN_DOTS = 16,
    BAR_DOTS = 8,
    BREAK_ROWS = 16, /* Where rows are left out. */
};

/* Sets each row's distance to the nearest that differs, up to one past the context. */
static void measure_distances(const PlatenComparison *comparison, uint8_t *distances)
{
    const int count = comparison->row_count;
    for (int row = 0, since = CONTEXT_ROWS + 1; row < count; row++) {
        const RowPair pair = comparison->rows[row];
        const bool differs =
            pair.old == NO_ROW || pair.new == NO_ROW || rows_distance(comparison, pair) > 0;
        since = differs ? 0 : min_int(since + 1, CONTEXT_ROWS + 1);
        distances[row] = (uint8_t)since;
    }
    for (int row = count - 2; row >= 0; row--) {
        distances[row] = (uint8_t)min_int(distances[row], distances[row + 1] + 1);
    }
}

/* Leaves out a line of which the context would show only a slice. `step` is 1 or -1. */
static void trim_slices(const PlatenComparison *comparison, uint8_t *distances, int step)
{
    const Bitmap *dots = &comparison->new.dots;
    const int count = comparison->row_count;
    for (int row = step > 0 ? 1 : count - 2; row >= 0 && row < count; row += step) {
        if (distances[row - step] > CONTEXT_ROWS && distances[row] > NEAR_ROWS &&
            bitmap_has_ink(dots, (Rect){0, comparison->rows[row].new, dots->width, 1})) {
            distances[row] = CONTEXT_ROWS + 1;
        }
    }
}

/* Returns whether all of it fitted. */
static bool cut_excerpt(const PlatenComparison *comparison, const Side *side,
                        const uint8_t *distances, Bitmap *excerpt)
{
    const Bitmap *dots = &side->receipt->dots;
    int height = 0;
    int row = 0;
    for (int y = 0, last = -1; row < comparison->row_count && height < MAX_ROWS; row++) {
        const int own =
            side == &comparison->old ? comparison->rows[row].old : comparison->rows[row].new;
        if (own == NO_ROW || distances[row] > CONTEXT_ROWS) {
            continue;
        }
        while (side_row(side, y + 1) <= own) {
            y++;
        }
        if (last >= 0 && y > last + 1) {
            bitmap_fill(excerpt, (Rect){0, height + BREAK_ROWS / 2, excerpt->width, 1});
            height += BREAK_ROWS;
        }
        bitmap_fill(excerpt, (Rect){0, height, distances[row] == 0 ? BAR_DOTS : 0, 1});
        bitmap_draw(excerpt, MARGIN_DOTS, height++, dots, (Rect){0, y, dots->width, 1});
        last = y;
    }
    (void)bitmap_set_height(excerpt, max_int(height, 1)); /* Shrinking cannot fail. */
    return row == comparison->row_count;
}

static bool show_side(const PlatenComparison *comparison, const Side *side,
                      const uint8_t *distances, const PlatenTerminal *terminal, PlatenSink sink,
                      PlatenError *error)
{
    static const char more[] = "[only the first changes are shown]\n";
    const char *label = side == &comparison->old ? "old:\n" : "new:\n";
    PlatenReceipt picture = {0};
    if (!bitmap_reset(&picture.dots, MARGIN_DOTS + side->dots.width, MAX_ROWS + BREAK_ROWS + 1)) {
        return error_out_of_memory(error);
    }
    const bool is_whole = cut_excerpt(comparison, side, distances, &picture.dots);
    const bool done = sink_write(sink, label, strlen(label), error) &&
                      platen_receipt_show(&picture, terminal, sink, error) &&
                      sink_write(sink, more, is_whole ? 0 : sizeof more - 1, error);
    bitmap_free(&picture.dots);
    return done;
}

bool platen_comparison_show(const PlatenComparison *comparison, const PlatenTerminal *terminal,
                            PlatenSink sink, PlatenError *error)
{
    if (!require_difference(comparison, error)) {
        return false;
    }
    if (comparison->same_dots) {
        return true;
    }
    uint8_t *distances = calloc((size_t)comparison->row_count + 1, 1);
    if (distances == NULL) {
        return error_out_of_memory(error);
    }
    measure_distances(comparison, distances);
    trim_slices(comparison, distances, 1);
    trim_slices(comparison, distances, -1);
    const bool done = show_side(comparison, &comparison->old, distances, terminal, sink, error) &&
                      show_side(comparison, &comparison->new, distances, terminal, sink, error);
    free(distances);
    return done;
}
