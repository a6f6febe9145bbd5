/* Two versions of an encoder may choose other modules for the same symbol. Such a symbol is then
 * treated as an ignored one: it must keep its kind, data, settings and place. */

#include <string.h>

#include "formats/golden/compare.h"
#include "formats/golden/golden.h"

/* Guess: what drew a golden of format 1. The programs that wrote it were built with this. */
static const char format_1_zint[] = "zint 2.11.";

const char *encoding_settings(const PlatenItem *item)
{
    const char *colon = item->encoding != NULL ? strstr(item->encoding, ": ") : NULL;
    return colon != NULL ? colon + 2 : NULL;
}

static bool same_modules(const Side *old_side, Rect old, const Side *new_side, Rect new)
{
    bool same = (old.width == new.width) && (old.height == new.height);
    for (int y = 0; same && y < old.height; y++) {
        for (int x = 0; same && x < old.width; x++) {
            same = bitmap_dot(&old_side->dots, old.x + x, old.y + y) ==
                   bitmap_dot(&new_side->dots, new.x + x, new.y + y);
        }
    }
    return same;
}

/* The greatest common divisor of the runs across the middle. */
static int module_dots(const Bitmap *dots, Rect rect)
{
    const int y = rect.y + rect.height / 2;
    int module = 0;
    for (int x = 1; x < rect.width; x++) {
        const bool is_edge = bitmap_dot(dots, rect.x + x, y) != bitmap_dot(dots, rect.x + x - 1, y);
        for (int rest = is_edge ? x : 0; rest != 0;) {
            const int next = module % rest;
            module = rest;
            rest = next;
        }
    }
    return module;
}

void excuse_other_encoder(PlatenComparison *comparison, Piece *old, Piece *new)
{
    const char *settings = encoding_settings(new->item);
    const char *old_settings = encoding_settings(old->item);
    const Rect old_rect = rect_intersect(old->rect, bitmap_bounds(&comparison->old.dots));
    const Rect new_rect = rect_intersect(new->rect, bitmap_bounds(&comparison->new.dots));
    if (settings == NULL || new->ignored || old->item->type != new->item->type ||
        rect_is_empty(old_rect) || rect_is_empty(new_rect) ||
        old->item->data_length != new->item->data_length ||
        memcmp(old->item->data, new->item->data, new->item->data_length) != 0 ||
        same_modules(&comparison->old, old_rect, &comparison->new, new_rect)) {
        return;
    }
    const char *encoder = new->item->encoding;
    if (golden_knows_origin(comparison->old.receipt)) {
        new->ignored = (old_settings != NULL) && strcmp(old_settings, settings) == 0 &&
                       strcmp(old->item->encoding, encoder) != 0;
    } else {
        /* Of the settings, only the size of a module can be read from the dots. */
        new->ignored = strncmp(encoder, format_1_zint, strlen("zint ")) == 0 &&
                       strncmp(encoder, format_1_zint, strlen(format_1_zint)) != 0 &&
                       module_dots(&comparison->old.dots, old_rect) ==
                           module_dots(&comparison->new.dots, new_rect);
        comparison->has_unproven_symbol |= new->ignored;
    }
    old->ignored = new->ignored;
}
