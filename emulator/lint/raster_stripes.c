/* A picture sent as bands of rows, with a feed between them. Separate pictures are fed apart too,
 * so this asks for bands of one size at even gaps, whose ink goes on across the gap. */

#include <string.h>

#include "emulator/lint/review.h"

enum {
    WIDEST_GAP = 64,
    TALLEST_THIN_BAND = 48,
    LEAST_TALL_BAND = 128,
};

static bool is_band(const PlatenItem *item)
{
    return item->type == PLATEN_ITEM_IMAGE &&
           (strcmp(item->data, "raster") == 0 || strcmp(item->data, "graphics") == 0);
}

static const uint8_t *row_of(const Review *review, const PlatenItem *item, int row)
{
    return platen_receipt_row(review->receipt, item->y + row);
}

/* By bytes and not by dots, since grey has its dots in other places in each row. */
static bool ink_goes_on(const Review *review, const PlatenItem *upper, const PlatenItem *lower)
{
    const uint8_t *above = row_of(review, upper, upper->height - 1);
    const uint8_t *below = row_of(review, lower, 0);
    int in_both = 0;
    int in_either = 0;
    for (int at = 0; above != NULL && below != NULL && at < review->receipt->dots.width / 8; at++) {
        in_both += above[at] != 0 && below[at] != 0;
        in_either += above[at] != 0 || below[at] != 0;
    }
    return in_both > 0 && 4 * in_both >= 3 * in_either;
}

/* The white rows between two bands of one picture; 0 if they are not that. */
static int gap_between(const Review *review, const PlatenItem *upper, const PlatenItem *lower)
{
    const int gap = lower->y - upper->y - upper->height;
    return is_band(upper) && is_band(lower) && upper->x == lower->x &&
                   upper->width == lower->width && gap > 0 && gap <= WIDEST_GAP &&
                   ink_goes_on(review, upper, lower)
               ? gap
               : 0;
}

/* Tall ones may be copies of one picture, or framed symbols, which begin alike. */
static bool has_height_of_band(const Review *review, const PlatenItem *band)
{
    if (band->height <= TALLEST_THIN_BAND) {
        return band->height % 8 == 0 || band->height == 1;
    }
    return band->height >= LEAST_TALL_BAND &&
           memcmp(row_of(review, band, 0), row_of(review, band + 1, 0),
                  (size_t)review->receipt->dots.width / 8) != 0;
}

void review_raster_stripes(Review *review)
{
    const ItemList *items = &review->receipt->items;
    for (size_t index = 0; index + 2 < items->count; index++) {
        const PlatenItem *band = &items->entries[index];
        const int gap = band->type == PLATEN_ITEM_IMAGE && band[1].height == band->height &&
                                band[2].height <= band->height
                            ? gap_between(review, band, band + 1)
                            : 0;
        if (gap > 0 && gap_between(review, band + 1, band + 2) == gap &&
            has_height_of_band(review, band)) {
            review_add(review, DIAGNOSTIC_IMAGE_STRIPES, (Span){band[1].offset, band[1].length},
                       "white stripes of %d dots cross the image, because the paper is fed between "
                       "its bands\nA raster image feeds by its own height. Leave out the LF, ESC J "
                       "or ESC d between the bands.",
                       gap);
            return;
        }
    }
}
