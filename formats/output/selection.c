/* The part of a receipt that PlatenOutput select. */
#include "formats/output/format.h"

IndexRange output_sheets(const PlatenReceipt *receipt, const PlatenOutput *options)
{
    return options->sheet == 0 ? (IndexRange){0, receipt->sheet_count}
                               : (IndexRange){options->sheet - 1, options->sheet};
}

IndexRange output_items(const PlatenReceipt *receipt, const PlatenOutput *options)
{
    if (options->sheet == 0) {
        return (IndexRange){0, receipt->items.count};
    }
    const PlatenSheet *sheet = &receipt->sheets[options->sheet - 1];
    return (IndexRange){sheet->first_item, sheet->first_item + sheet->item_count};
}

/* How many events came before an item. Those before the very first item go with it. */
static size_t events_before(const PlatenReceipt *receipt, size_t item)
{
    if (item == 0 || item == receipt->items.count) {
        return item == 0 ? 0 : receipt->event_count;
    }
    size_t low = 0;
    for (size_t high = receipt->event_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (receipt->events[middle].line <= receipt->items.entries[item].line) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

IndexRange output_events(const PlatenReceipt *receipt, const PlatenOutput *options)
{
    if (receipt->items.count == 0) {
        return (IndexRange){0, options->sheet <= 1 ? receipt->event_count : 0};
    }
    const IndexRange items = output_items(receipt, options);
    return (IndexRange){events_before(receipt, items.first), events_before(receipt, items.end)};
}

Rect output_area(const PlatenReceipt *receipt, const PlatenOutput *options)
{
    if (options->sheet == 0) {
        return bitmap_bounds(&receipt->dots);
    }
    const PlatenSheet *sheet = &receipt->sheets[options->sheet - 1];
    return (Rect){0, sheet->y, receipt->dots.width, sheet->height};
}
