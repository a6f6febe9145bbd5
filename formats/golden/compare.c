#include "formats/golden/compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "formats/golden/golden.h"

bool same_dots(const Bitmap *old, const Bitmap *new)
{
    return (old->width == new->width) && (old->height == new->height) &&
           memcmp(old->bits, new->bits, old->row_bytes * (size_t)old->height) == 0;
}

static bool same_events(const PlatenComparison *comparison)
{
    return !golden_has_record(comparison->old.receipt) ||
           !golden_has_record(comparison->new.receipt) ||
           events_are_same(&comparison->old, &comparison->new);
}

static bool compare_receipts(PlatenComparison *comparison, const PlatenReceipt *old,
                             const PlatenReceipt *new, const PlatenIgnore *rules,
                             PlatenError *error)
{
    /* Nearly every receipt of a test run is unchanged, and ends here. */
    *comparison = (PlatenComparison){.old.receipt = old, .new.receipt = new};
    comparison->same = same_dots(&old->dots, &new->dots) && same_events(comparison);
    if (comparison->same) {
        return true;
    }
    const int width = max_int(old->dots.width, new->dots.width);
    Side *old_side = &comparison->old;
    Side *new_side = &comparison->new;
    PlatenError cause;
    error_out_of_memory(&cause);
    if (!side_build(old_side, old, rules, width, &cause) ||
        !side_build(new_side, new, rules, width, &cause) ||
        !align_keys(&comparison->lines, old_side->line_keys, old_side->line_count,
                    new_side->line_keys, new_side->line_count) ||
        !mask_ignored(comparison, rules)) {
        return error_set(error, cause.status, "%s", cause.message);
    }
    comparison->same_dots =
        (old->dots.width == new->dots.width) && same_dots(&old_side->dots, &new_side->dots);
    comparison->same = comparison->same_dots && same_events(comparison);
    return comparison->same || rows_align(comparison) || error_out_of_memory(error);
}

PlatenComparison *platen_compare(const PlatenReceipt *before, const PlatenReceipt *after,
                                 const PlatenIgnore *ignore, PlatenError *error)
{
    if (!areas_require_fit(ignore, before, after, error)) {
        return NULL;
    }
    PlatenComparison *comparison = malloc(sizeof *comparison);
    if (comparison == NULL) {
        error_out_of_memory(error);
    } else if (!compare_receipts(comparison, before, after, ignore, error)) {
        platen_comparison_free(comparison);
        return NULL;
    }
    return comparison;
}

bool platen_comparison_same(const PlatenComparison *comparison)
{
    return comparison->same;
}

void platen_comparison_free(PlatenComparison *comparison)
{
    if (comparison == NULL) {
        return;
    }
    side_free(&comparison->old);
    side_free(&comparison->new);
    alignment_free(&comparison->lines);
    free(comparison->rows);
    free(comparison);
}
