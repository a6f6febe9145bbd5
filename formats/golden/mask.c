#include "formats/golden/compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "formats/golden/golden.h"

/* Steps through two lines with the same key. A space that only one has is paired with NULL. */
typedef struct MaskWalk {
    Side *old_side, *new_side;
    const TextLine *old_line, *new_line;
    size_t old_next, new_next;
    Piece *old, *new;
    int growth_before; /* Dots that ignored pieces have gained before this pair... */
    int growth_after;  /* ...and with it. */
    int line_growth;
    bool resized; /* Gains and losses may cancel out. */
} MaskWalk;

static Extent piece_extent(const Piece *piece)
{
    return extent_of(piece->rect, piece->item->rotation);
}

static bool walk_next(MaskWalk *walk)
{
    const bool has_old = walk->old_next < walk->old_line->pieces.count;
    const bool has_new = walk->new_next < walk->new_line->pieces.count;
    Piece *old = has_old ? line_piece(walk->old_side, walk->old_line, walk->old_next) : NULL;
    Piece *new = has_new ? line_piece(walk->new_side, walk->new_line, walk->new_next) : NULL;
    const bool old_space = has_old && old->is_space;
    const bool new_space = has_new && new->is_space;
    walk->old = new_space && !old_space ? NULL : old;
    walk->new = old_space && !new_space ? NULL : new;
    walk->old_next += walk->old != NULL;
    walk->new_next += walk->new != NULL;
    walk->growth_before = walk->growth_after;
    if (walk->old != NULL && walk->new != NULL && old->ignored) {
        /* Past the longest line, a sum can only come from a damaged record. */
        const int sum = walk->growth_after + piece_extent(new).length - piece_extent(old).length;
        walk->growth_after = abs(sum) <= PROFILE_MAX_PAGE_HEIGHT ? sum : 0;
    }
    return has_old || has_new;
}

static bool is_ignored_symbol(const MaskWalk *walk)
{
    const Piece *old = walk->old;
    return old != NULL && old->ignored && old->item->type == PLATEN_ITEM_SYMBOL &&
           walk->new != NULL;
}

/* A PDF417 can gain rows and keep its width. */
static bool is_resized_symbol(const MaskWalk *walk)
{
    const Piece *old = walk->old;
    const Piece *new = walk->new;
    return is_ignored_symbol(walk) &&
           (old->rect.width != new->rect.width || old->rect.height != new->rect.height);
}

static MaskWalk walk_start(PlatenComparison *comparison, const Hunk *hunk)
{
    MaskWalk start = {.old_side = &comparison->old,
                      .new_side = &comparison->new,
                      .old_line = &comparison->old.lines[hunk->old.first],
                      .new_line = &comparison->new.lines[hunk->new.first]};
    for (MaskWalk walk = start; walk_next(&walk);) {
        start.line_growth = walk.growth_after;
        start.resized = start.resized || walk.growth_after != 0 || is_resized_symbol(&walk);
    }
    return start;
}

/* Whether a place moves so far in a column of its own, or in a line that is set to the left, to the
 * right or in the centre, when what precedes it grows. */
static bool is_explained(int shift, int growth_before, int line_growth)
{
    const int line_shift = shift - growth_before;
    return shift == 0 || line_shift == 0 || line_shift == -line_growth ||
           abs(2 * line_shift + line_growth) <= 1;
}

static bool belongs_in_old_place(const MaskWalk *walk)
{
    if (walk->old == NULL || walk->new == NULL ||
        walk->old->item->rotation != walk->new->item->rotation) {
        return false;
    }
    const Extent old = piece_extent(walk->old);
    const Extent new = piece_extent(walk->new);
    const int start_shift = new.start - old.start;
    const int end_shift = start_shift + new.length - old.length;
    return is_explained(start_shift, walk->growth_before, walk->line_growth) ||
           (is_explained(end_shift, walk->growth_after, walk->line_growth) && walk->new->ignored);
}

/* Leaves text that has changed its style in sight, so that its dots differ. */
static void reveal_restyled(MaskWalk walk)
{
    while (walk_next(&walk)) {
        if (walk.old != NULL && walk.new != NULL &&
            (walk.old->styles != walk.new->styles ||
             walk.old->item->rotation != walk.new->item->rotation)) {
            walk.old->ignored = false;
            walk.new->ignored = false;
        }
    }
}

/* Spaces have ink when they are underlined or reversed, and padding gives way to a longer match. */
static void erase_moving(MaskWalk walk)
{
    while (walk_next(&walk)) {
        if (walk.old != NULL && (walk.new == NULL || walk.old->ignored)) {
            bitmap_erase(&walk.old_side->dots, walk.old->rect);
        }
        if (walk.new != NULL && (walk.old == NULL || belongs_in_old_place(&walk))) {
            bitmap_erase(&walk.new_side->dots, walk.new->rect);
        }
    }
}

/* A symbol also grows across its line. The boxes keep what both have. */
static void trim_to_common_depth(Piece *old, Piece *new)
{
    const int across = (old->item->rotation + 90) % 180;
    Extent extents[] = {extent_of(old->rect, across), extent_of(new->rect, across)};
    const int depth = min_int(extents[0].length, extents[1].length);
    const bool hang_from_end = old->item->rotation != 0 && extents[0].start + extents[0].length ==
                                                               extents[1].start + extents[1].length;
    for (size_t index = 0; index < 2; index++) {
        extents[index].start += hang_from_end ? extents[index].length - depth : 0;
        extents[index].length = depth;
    }
    old->rect = extent_apply(old->rect, across, extents[0]);
    new->rect = extent_apply(new->rect, across, extents[1]);
}

static void move_to_old_places(MaskWalk walk)
{
    while (walk_next(&walk)) {
        if (!belongs_in_old_place(&walk)) {
            continue;
        }
        Piece *piece = walk.new;
        Extent extent = piece_extent(walk.old);
        extent.length = piece->ignored ? extent.length : piece_extent(piece).length;
        const Rect place = extent_apply(piece->rect, piece->item->rotation, extent);
        if (!piece->ignored) {
            bitmap_draw(&walk.new_side->dots, place.x, place.y, &walk.new_side->receipt->dots,
                        piece->rect);
        }
        piece->rect = place;
        if (piece->ignored && piece->item->type == PLATEN_ITEM_SYMBOL) {
            trim_to_common_depth(walk.old, piece);
        }
    }
}

static void excuse_encoders(PlatenComparison *comparison, MaskWalk walk)
{
    while (walk_next(&walk)) {
        if (walk.old != NULL && walk.new != NULL) {
            excuse_other_encoder(comparison, walk.old, walk.new);
        }
    }
}

static void settle_what_is_ignored(PlatenComparison *comparison)
{
    for (Hunk hunk = {0}; alignment_next(&comparison->lines, &hunk);) {
        if (hunk.equal) {
            excuse_encoders(comparison, walk_start(comparison, &hunk));
            reveal_restyled(walk_start(comparison, &hunk));
        }
    }
}

static void reset_lines(PlatenComparison *comparison)
{
    for (Hunk hunk = {0}; alignment_next(&comparison->lines, &hunk);) {
        if (!hunk.equal) {
            continue;
        }
        const MaskWalk walk = walk_start(comparison, &hunk);
        if (walk.resized) {
            erase_moving(walk);
            move_to_old_places(walk);
        }
    }
}

/* A bare picture has no text to match, so it is masked where the other side is. */
static void cover_ignored(const Side *own, const Side *other, Bitmap *target)
{
    const Side *side = golden_has_record(own->receipt) ? own : other;
    for (size_t index = 0; index < side->piece_count; index++) {
        if (side->pieces[index].ignored) {
            bitmap_fill(target, side->pieces[index].rect);
        }
    }
}

/* Rows */

static int blank_rows_from(const Bitmap *dots, int y)
{
    int count = 0;
    while (y >= 0 && y + count < dots->height &&
           !bitmap_has_ink(dots, (Rect){0, y + count, dots->width, 1})) {
        count++;
    }
    return count;
}

/* Notes that rows are to go, with a 1 in the entry after each. */
static bool doom_rows(Side *side, int first, int count)
{
    if (side->rows_removed == NULL) {
        side->rows_removed = calloc((size_t)side->dots.height + 1, sizeof *side->rows_removed);
    }
    for (int y = first; side->rows_removed != NULL && y < first + count; y++) {
        side->rows_removed[y + 1] = 1;
    }
    return side->rows_removed != NULL;
}

/* A symbol that has pushed the rest down leaves, below its box, just so many more blank rows. On a
 * page, where nothing is pushed, it does not. */
static bool doom_grown_rows(const MaskWalk *walk)
{
    const int old_end = walk->old->rect.y + walk->old->rect.height;
    const int new_end = walk->new->rect.y + walk->new->rect.height;
    const int growth = walk->new->item->height - walk->old->item->height;
    if (growth == 0 || blank_rows_from(&walk->new_side->dots, new_end) !=
                           blank_rows_from(&walk->old_side->dots, old_end) + growth) {
        return true;
    }
    return growth > 0 ? doom_rows(walk->new_side, new_end, growth)
                      : doom_rows(walk->old_side, old_end, -growth);
}

static void remove_doomed_rows(Side *side)
{
    if (side->rows_removed == NULL) {
        return;
    }
    int kept = 0;
    for (int y = 0; y < side->dots.height; y++) {
        if (side->rows_removed[y + 1] == 0) {
            memmove(bitmap_row(&side->dots, kept), bitmap_row(&side->dots, y),
                    side->dots.row_bytes);
            kept++;
        }
        side->rows_removed[y + 1] += side->rows_removed[y];
    }
    /* Shrinking cannot fail. */
    (void)bitmap_set_height(&side->dots, kept);
}

static bool remove_grown_rows(PlatenComparison *comparison)
{
    for (Hunk hunk = {0}; alignment_next(&comparison->lines, &hunk);) {
        if (!hunk.equal) {
            continue;
        }
        for (MaskWalk walk = walk_start(comparison, &hunk); walk_next(&walk);) {
            if (is_ignored_symbol(&walk) && !doom_grown_rows(&walk)) {
                return false;
            }
        }
    }
    remove_doomed_rows(&comparison->old);
    remove_doomed_rows(&comparison->new);
    return true;
}

bool mask_ignored(PlatenComparison *comparison, const PlatenIgnore *rules)
{
    Side *const sides[] = {&comparison->old, &comparison->new};
    settle_what_is_ignored(comparison);
    for (size_t index = 0; index < 2; index++) {
        cover_ignored(sides[index], sides[1 - index], &sides[index]->masks);
    }
    reset_lines(comparison);
    for (size_t index = 0; index < 2; index++) {
        cover_ignored(sides[index], sides[1 - index], &sides[index]->dots);
        /* Again, since boxes and moved pieces may have brought ink there. */
        areas_paint(rules, sides[index]->receipt, bitmap_erase, &sides[index]->dots);
    }
    return remove_grown_rows(comparison);
}
