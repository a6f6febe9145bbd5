/* Rectangles of paper: those that a rule hides, and those that a changed picture would need. */

#include <stdlib.h>

#include "base/numbers.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"

enum {
    MAX_TOLD_AREAS = 8,
    JOIN_ROWS = 12, /* Differences that are nearer than this are one area. */
    JOIN_COLUMNS = 48,
    /* An area grows to the word that it lies in, since other digits will change tomorrow. */
    LETTER_GAP_DOTS = 9,
    WORD_GAP_ROWS = 1,
    LEAST_WORD_ROWS = 8,
    WORD_MARGIN_DOTS = 3, /* A 0 is wider than a 1. */
    MAX_WORD_GROWTH_ROWS = 48,
    MAX_WORD_GROWTH_DOTS = 200,
};

static Rect place_area(Rect area, const PlatenReceipt *receipt)
{
    area.y += area.y < 0 ? receipt->dots.height : 0;
    return rect_intersect(area, bitmap_bounds(&receipt->dots));
}

void areas_paint(const PlatenIgnore *rules, const PlatenReceipt *receipt,
                 void (*paint)(Bitmap *bitmap, Rect rect), Bitmap *bitmap)
{
    Rect area;
    for (const IgnoreRule *rule = NULL; ignore_next_area(rules, &rule, &area);) {
        paint(bitmap, place_area(area, receipt));
    }
}

static bool is_covered(const PlatenIgnore *rules, const PlatenReceipt *receipt, bool *covered)
{
    Bitmap open = {0};
    if (!bitmap_reset(&open, receipt->dots.width, receipt->dots.height)) {
        return false;
    }
    bitmap_fill(&open, bitmap_bounds(&open));
    areas_paint(rules, receipt, bitmap_erase, &open);
    *covered = !bitmap_has_ink(&open, bitmap_bounds(&open));
    bitmap_free(&open);
    return true;
}

bool areas_require_fit(const PlatenIgnore *rules, const PlatenReceipt *old,
                       const PlatenReceipt *new, PlatenError *error)
{
    int64_t hidden_dots = 0;
    Rect area;
    /* A receipt that only opens the drawer has nothing to hide, and shares its folder's rules. */
    for (const IgnoreRule *rule = NULL;
         ignore_next_area(rules, &rule, &area) && platen_receipt_has_ink(new);) {
        const Rect placed = place_area(area, new);
        hidden_dots += rect_is_empty(placed) ? 0 : (int64_t)placed.width * placed.height;
        if (rect_is_empty(placed) && rect_is_empty(place_area(area, old))) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "the ignored area %d,%d,%d,%d misses the paper, which is %d dots wide "
                             "and %d long; correct it, or give it only to the goldens that need it",
                             area.x, area.y, area.width, area.height, new->dots.width,
                             new->dots.height);
        }
    }
    bool covered[2] = {false, false};
    if (hidden_dots >= (int64_t)(new->dots.width) * (new->dots.height) &&
        (!is_covered(rules, old, &covered[0]) || !is_covered(rules, new, &covered[1]))) {
        return error_out_of_memory(error);
    }
    return !covered[0] || !covered[1] ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "the ignored area covers all of the paper, which is %d dots wide and %d long, "
                     "so no dot would be compared; make it smaller",
                     new->dots.width, new->dots.height);
}

/* Where a picture differs */

typedef struct AreaList {
    Rect entries[MAX_TOLD_AREAS];
    size_t count;
} AreaList;

static Rect grow_to_word(const Bitmap *ink, Rect start)
{
    Rect word = start;
    for (bool grew = true; grew;) {
        const Rect neighbours[] = {
            {word.x - LETTER_GAP_DOTS, word.y, LETTER_GAP_DOTS, word.height},
            {word.x + word.width, word.y, LETTER_GAP_DOTS, word.height},
            {word.x, word.y - WORD_GAP_ROWS, word.width, WORD_GAP_ROWS},
            {word.x, word.y + word.height, word.width, WORD_GAP_ROWS},
        };
        grew = false;
        for (size_t side = 0; side < 4; side++) {
            if (bitmap_has_ink(ink, rect_intersect(neighbours[side], bitmap_bounds(ink)))) {
                word.x -= side == 0;
                word.width += side < 2;
                word.y -= side == 2;
                word.height += side >= 2;
                grew = true;
            }
        }
        if (word.width > start.width + MAX_WORD_GROWTH_DOTS ||
            word.height > start.height + MAX_WORD_GROWTH_ROWS) {
            return start; /* It is part of a photograph or a frame. */
        }
    }
    const int margin =
        word.width > start.width && word.height >= LEAST_WORD_ROWS ? WORD_MARGIN_DOTS : 0;
    return rect_intersect(
        (Rect){word.x - margin, word.y - margin, word.width + 2 * margin, word.height + 2 * margin},
        bitmap_bounds(ink));
}

static void add_area(AreaList *areas, Rect area)
{
    for (size_t index = 0; index < areas->count; index++) {
        if (index + 1 == MAX_TOLD_AREAS ||
            !rect_is_empty(rect_intersect(areas->entries[index], area))) {
            areas->entries[index] = rect_union(areas->entries[index], area);
            return;
        }
    }
    areas->entries[areas->count++] = area;
}

/* The first run of inked rows, or of columns, in a part. Gaps up to `join` do not end it. */
static Rect first_run(const Bitmap *dots, Rect part, bool of_rows, int join)
{
    Rect run = {0};
    for (int at = 0, gap = 0; at < (of_rows ? part.height : part.width) && gap <= join; at++) {
        const Rect strip = of_rows ? (Rect){part.x, part.y + at, part.width, 1}
                                   : (Rect){part.x + at, part.y, 1, part.height};
        if (bitmap_has_ink(dots, strip)) {
            run = rect_union(run, strip);
            gap = 0;
        } else {
            gap += !rect_is_empty(run);
        }
    }
    return run;
}

static void gather_areas(const Bitmap *differing, const Bitmap *ink, AreaList *areas)
{
    Rect band;
    for (Rect rest = bitmap_bounds(differing);
         !rect_is_empty(band = first_run(differing, rest, true, JOIN_ROWS));) {
        rest =
            (Rect){0, band.y + band.height, rest.width, differing->height - band.y - band.height};
        for (Rect run; !rect_is_empty(run = first_run(differing, band, false, JOIN_COLUMNS));) {
            add_area(areas,
                     grow_to_word(ink, first_run(differing, run, true, JOIN_ROWS + run.height)));
            band.x = run.x + run.width;
            band.width = differing->width - band.x;
        }
    }
}

/* In rows of the new receipt. On paper of one length a rule compares row with row, so this does. */
static void find_differing(const PlatenComparison *comparison, Bitmap *differing)
{
    const Side *new = &comparison->new;
    const bool is_level = comparison->old.dots.height == new->dots.height;
    for (int y = 0, at = 0; y < differing->height; y++) {
        const int row = side_row(new, y);
        if (side_row(new, y + 1) == row) {
            continue;
        }
        while (comparison->rows[at].new != row) {
            at++;
        }
        const int old_row = is_level ? row : comparison->rows[at].old;
        for (size_t index = 0; index < differing->row_bytes; index++) {
            bitmap_row(differing, y)[index] = rows_byte(&comparison->old.dots, old_row, index) ^
                                              rows_byte(&new->dots, row, index);
        }
    }
}

/* Text and codes are told in words, and have rules of their own. */
static void keep_only_images(const PlatenReceipt *receipt, Bitmap *differing, Bitmap *scratch)
{
    bitmap_fill(scratch, bitmap_bounds(scratch));
    for (size_t index = 0; index < receipt->items.count; index++) {
        const PlatenItem *item = &receipt->items.entries[index];
        if (item->type == PLATEN_ITEM_IMAGE) {
            bitmap_erase(scratch, item_rect(item));
        }
    }
    for (size_t index = 0; index < differing->row_bytes * (size_t)differing->height; index++) {
        differing->bits[index] &= (uint8_t)~scratch->bits[index];
    }
    bitmap_erase(scratch, bitmap_bounds(scratch));
}

void areas_explain(const PlatenComparison *comparison, Buffer *words)
{
    const PlatenReceipt *old = comparison->old.receipt;
    const PlatenReceipt *new = comparison->new.receipt;
    Bitmap differing = {0};
    Bitmap ink = {0};
    AreaList areas = {0};
    if (old->dots.width != new->dots.width) {
        return;
    }
    if (bitmap_reset(&differing, new->dots.width, new->dots.height) &&
        bitmap_reset(&ink, new->dots.width, new->dots.height)) {
        find_differing(comparison, &differing);
        if (golden_has_record(old) && golden_has_record(new)) {
            keep_only_images(new, &differing, &ink);
        }
        bitmap_draw(&ink, 0, 0, &new->dots, bitmap_bounds(&new->dots));
        bitmap_draw(&ink, 0, 0, &differing, bitmap_bounds(&differing));
        gather_areas(&differing, &ink, &areas);
    } else {
        words->failed = true;
    }
    for (const Rect *area = areas.entries; area < areas.entries + areas.count; area++) {
        buffer_printf(words, "the picture differs in the area %d,%d,%d,%d\n", area->x, area->y,
                      area->width, area->height);
    }
    bitmap_free(&differing);
    bitmap_free(&ink);
}
