/* Ink so near a symbol that a scanner cannot find its edge. The standards ask for more room than
 * scanners need, and receipts seldom give it, so this warns only where scans really fail. */

#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "emulator/lint/review.h"

typedef struct Zone {
    const char *symbology;
    int side_modules;
    bool all_round; /* Ink that touches its top or bottom spoils it too. */
} Zone;

static Zone zone_of(const PlatenItem *item)
{
    static const Zone zones[] = {
        {"QR", 1, true}, {"Micro QR", 1, true}, {"Data Matrix", 1, true}, {"PDF417", 2, false}};
    for (size_t index = 0; index < ARRAY_LENGTH(zones); index++) {
        if (strcmp(zones[index].symbology, item->symbology) == 0) {
            return zones[index];
        }
    }
    /* DataBar, Aztec and the rest are found by patterns inside them. */
    const bool needs_room =
        item->type == PLATEN_ITEM_BARCODE && strncmp(item->symbology, "DataBar", 7) != 0;
    return (Zone){item->symbology, needs_room ? 5 : 0, false};
}

static bool is_sideways(const PlatenItem *item)
{
    return item->rotation % 180 != 0;
}

/* The narrowest bar along the item's middle. */
static int module_dots(const Bitmap *dots, Rect rect, bool sideways)
{
    const int length = sideways ? rect.height : rect.width;
    int narrowest = length;
    int run = 0;
    for (int at = 0; at <= length; at++) {
        if (at < length && (sideways ? bitmap_dot(dots, rect.x + rect.width / 2, rect.y + at)
                                     : bitmap_dot(dots, rect.x + at, rect.y + rect.height / 2))) {
            run++;
        } else if (run > 0) {
            narrowest = min_int(narrowest, run);
            run = 0;
        }
    }
    return narrowest;
}

static bool has_ink_beside(const Bitmap *dots, Rect rect, int room, bool above_and_below)
{
    if (above_and_below) {
        return bitmap_has_ink(dots, (Rect){rect.x, rect.y - room, rect.width, room}) ||
               bitmap_has_ink(dots, (Rect){rect.x, rect.y + rect.height, rect.width, room});
    }
    return bitmap_has_ink(dots, (Rect){rect.x - room, rect.y, room, rect.height}) ||
           bitmap_has_ink(dots, (Rect){rect.x + rect.width, rect.y, room, rect.height});
}

static void review_symbol(Review *review, const PlatenItem *item, const PlatenSheet *sheet)
{
    const Bitmap *dots = &review->receipt->dots;
    const Rect rect = rect_intersect(item_rect(item), bitmap_bounds(dots));
    const Zone zone = zone_of(item);
    if (zone.side_modules == 0 || rect_is_empty(rect)) {
        return;
    }
    const int module = module_dots(dots, rect, is_sideways(item));
    /* Ink across a cut is on other paper. */
    const bool at_cut = rect.y <= sheet->y || rect.y + rect.height >= sheet->y + sheet->height;
    const bool crowded =
        has_ink_beside(dots, rect, zone.side_modules * module, is_sideways(item)) ||
        (zone.all_round && (!at_cut || review->receipt->sheet_count == 1) &&
         has_ink_beside(dots, rect, 1, !is_sideways(item)));
    if (crowded) {
        review_add(review, DIAGNOSTIC_QUIET_ZONE, (Span){item->offset, item->length},
                   "other ink stands so near this %s that it may not scan\n"
                   "The printer adds no margin. Leave %d blank dots %s.",
                   item->symbology, module * (item->type == PLATEN_ITEM_BARCODE ? 10 : 4),
                   zone.all_round ? "on every side" : "before and after it");
    }
}

void review_quiet_zones(Review *review)
{
    const PlatenReceipt *receipt = review->receipt;
    for (size_t number = 0; number < receipt->sheet_count; number++) {
        const PlatenSheet *sheet = &receipt->sheets[number];
        for (size_t index = 0; index < sheet->item_count; index++) {
            const PlatenItem *item = &receipt->items.entries[sheet->first_item + index];
            if (item->symbology != NULL) {
                review_symbol(review, item, sheet);
            }
        }
    }
}
