#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"

enum {
    MAX_LINES = 60 /* Of each part of an explanation. */
};

static void cut_short(Buffer *words, size_t start)
{
    size_t lines = 0;
    size_t kept = words->length;
    for (size_t at = start; at < words->length; at++) {
        if (words->data[at] == '\n' && ++lines == MAX_LINES) {
            kept = at + 1;
        }
    }
    if (lines > MAX_LINES + 1) {
        buffer_truncate(words, kept);
        buffer_printf(words, "... and %zu more lines of changes\n", lines - MAX_LINES);
    }
}

static void append_printable(Buffer *words, const char *text)
{
    utf8_append_printable(words, text, strlen(text));
}

/* Appends the lines of a profile's changes that the other's lack. */
static void list_settings(const char *changes, const char *other, const char *heading,
                          Buffer *words)
{
    for (const char *line = changes; *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        const char *found = other;
        while (*found != '\0' && strncmp(found, line, length + 1) != 0) {
            found += strcspn(found, "\n");
            found += *found != '\0';
        }
        /* Without changes, the name alone says which model it is. */
        if (*found == '\0' && (line != changes || *other != '\0')) {
            buffer_append_text(words, heading);
            utf8_append_printable(words, line, length);
            buffer_append_byte(words, '\n');
        }
        line += length + (line[length] != '\0');
    }
}

void explain_printer(const PlatenReceipt *old, const PlatenReceipt *new, Buffer *words)
{
    if (old->face != new->face) {
        buffer_printf(words,
                      "the typeface changed from %s to %s, which changes the dots of all text; to "
                      "keep the old one, print with text.face=%s\n",
                      typeface_name(old->face), typeface_name(new->face), typeface_name(old->face));
    }
    if (strcmp(old->profile_name, new->profile_name) != 0) {
        buffer_append_text(words, "the profile changed from ");
        append_printable(words, old->profile_name);
        buffer_append_text(words, " to ");
        append_printable(words, new->profile_name);
        buffer_append_byte(words, '\n');
    }
    if (golden_knows_origin(old) && golden_knows_origin(new)) {
        const char *before = buffer_text(&old->profile_changes);
        const char *after = buffer_text(&new->profile_changes);
        const size_t start = words->length;
        list_settings(before, after, "the profile no longer has ", words);
        list_settings(after, before, "the profile now has ", words);
        cut_short(words, start);
    }
}

bool glyphs_differ(const PlatenReceipt *old, const PlatenReceipt *new)
{
    return old->face != new->face || (golden_knows_origin(old) && golden_knows_origin(new) &&
                                      old->font_fingerprint != new->font_fingerprint);
}

static void explain_paper(const PlatenReceipt *old, const PlatenReceipt *new, Buffer *words)
{
    if (golden_has_record(old) && golden_has_record(new)) {
        explain_printer(old, new, words);
    }
    if (old->dots.width != new->dots.width) {
        buffer_printf(words, "the paper's width changed from %d to %d dots\n", old->dots.width,
                      new->dots.width);
    }
}

static void explain_dots(const PlatenComparison *comparison, Buffer *words)
{
    int64_t dots = 0;
    int first_row = 0;
    for (int index = 0; index < comparison->row_count; index++) {
        first_row += dots == 0 && index > 0 && comparison->rows[index - 1].new != NO_ROW;
        dots += rows_distance(comparison, comparison->rows[index]);
    }
    if (dots > 0) {
        buffer_printf(words, "%" PRId64 " %s, from row %d on\n", dots,
                      dots == 1 ? "dot differs" : "dots differ", first_row);
    }
    if (comparison->old.dots.height != comparison->new.dots.height) {
        buffer_printf(words, "the paper's length changed from %d to %d dots\n",
                      comparison->old.receipt->dots.height, comparison->new.receipt->dots.height);
    }
}

/* Beside a bare picture, only one side has words: lists its lines whose rows differ. */
static void list_differing_lines(const PlatenComparison *comparison, bool of_new, Buffer *words)
{
    const Side *side = of_new ? &comparison->new : &comparison->old;
    int *differing_above = calloc((size_t)side->dots.height + 1, sizeof *differing_above);
    if (differing_above == NULL) {
        words->failed = true;
        return;
    }
    for (int index = 0; index < comparison->row_count; index++) {
        const RowPair pair = comparison->rows[index];
        const int y = of_new ? pair.new : pair.old;
        if (y != NO_ROW) {
            differing_above[y + 1] = differing_above[y] + (rows_distance(comparison, pair) > 0);
        }
    }
    for (size_t index = 0; index < side->line_count; index++) {
        const Rect rect = rect_intersect(side->lines[index].rect, bitmap_bounds(&side->dots));
        if (!rect_is_empty(rect) &&
            differing_above[rect.y + rect.height] > differing_above[rect.y]) {
            buffer_append_text(words, of_new ? "+ " : "- ");
            explain_append_words(words, side, side->lines[index].words);
            buffer_append_byte(words, '\n');
        }
    }
    free(differing_above);
}

static void explain_pictures(const PlatenComparison *comparison, Buffer *words)
{
    const size_t start = words->length;
    const bool new_has_record = golden_has_record(comparison->new.receipt);
    list_differing_lines(comparison, new_has_record, words);
    cut_short(words, start);
    explain_dots(comparison, words);
    areas_explain(comparison, words);
    if (new_has_record || golden_has_record(comparison->old.receipt)) {
        buffer_printf(words, "the %s picture carries no text, so only dots were compared\n",
                      new_has_record ? "old" : "new");
    }
}

static void explain_records(const PlatenComparison *comparison, Buffer *words)
{
    const size_t start = words->length;
    if (comparison->same_dots) {
        events_explain_places(&comparison->old, &comparison->new, words);
    } else {
        const LineCauses causes = explain_lines(comparison, words);
        cut_short(words, start);
        if (causes.image) {
            areas_explain(comparison, words);
        }
        if (causes.glyph && comparison->old.receipt->face == comparison->new.receipt->face) {
            buffer_append_text(words,
                               "the fonts changed: the same text has other dots, because "
                               "another build of Platen drew the golden with other glyphs\n");
        } else if (!causes.glyph && words->length == start) {
            explain_dots(comparison, words);
        }
    }
    const size_t events_start = words->length;
    events_explain(&comparison->old, &comparison->new, words);
    cut_short(words, events_start);
}

void platen_comparison_explain(const PlatenComparison *comparison, Buffer *words)
{
    if (comparison->same) {
        return;
    }
    const PlatenReceipt *old = comparison->old.receipt;
    const PlatenReceipt *new = comparison->new.receipt;
    explain_paper(old, new, words);
    if (golden_has_record(old) && golden_has_record(new)) {
        explain_records(comparison, words);
    } else {
        explain_pictures(comparison, words);
    }
}
