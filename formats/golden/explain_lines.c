#include "formats/golden/compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "formats/golden/golden.h"

enum {
    MAX_QUOTED_BYTES = 400,
};

typedef struct LineChanges {
    const Side *old, *new;
    Buffer *words;
    /* How far down the last line was found, unless lines have come, gone or grown since. */
    int shift;
    bool shift_is_known;
    LineCauses causes;
} LineChanges;

/* Two lines with the same key, and a place in each. */
typedef struct PieceCursor {
    const TextLine *old_line, *new_line;
    size_t old_at, new_at;
} PieceCursor;

/* One way in which a piece can differ from its old self. */
typedef struct Aspect {
    /* 0 if it does not. Neighbours with the same value are told of together. */
    uint64_t (*measure)(const Piece *old, const Piece *new);
    void (*describe)(Buffer *words, const Piece *old, const Piece *new);
} Aspect;

void explain_append_words(Buffer *words, const Side *side, Slice span)
{
    const uint8_t *text = side->text.data + span.first;
    size_t length = min_size(span.count, MAX_QUOTED_BYTES);
    while (length > 0 && length < span.count && utf8_sequence_length(text[length]) == 0) {
        length--;
    }
    buffer_append(words, text, length);
    buffer_append_text(words, length < span.count ? "..." : "");
}

static void quote(const LineChanges *explanation, Slice new_words)
{
    const char *mark = explanation->new->text.data[new_words.first] == '[' ? "" : "\"";
    buffer_append_text(explanation->words, mark);
    explain_append_words(explanation->words, explanation->new, new_words);
    buffer_printf(explanation->words, "%s ", mark);
}

static void list_lines(Buffer *words, char sign, const Side *side, Slice lines)
{
    for (size_t index = lines.first; index < lines.first + lines.count; index++) {
        buffer_printf(words, "%c ", sign);
        explain_append_words(words, side, side->lines[index].words);
        buffer_append_byte(words, '\n');
    }
}

static void append_distance(Buffer *words, int dots, const char *forward, const char *back)
{
    buffer_printf(words, "%d dot%s %s", abs(dots), abs(dots) == 1 ? "" : "s",
                  dots > 0 ? forward : back);
}

/* Aspects */

static uint64_t style_key(const PlatenItem *item)
{
    const PlatenTextStyle *style = &item->style;
    const int parts[] = {(int)style->font,      style->width_factor, style->height_factor,
                         style->underline_dots, style->emphasis,     style->reverse,
                         style->sideways,       style->user_defined, item->advance};
    return key_add_bytes((uint64_t)item->rotation, parts,
                         item->type == PLATEN_ITEM_TEXT ? sizeof parts : 0);
}

static uint64_t measure_style(const Piece *old, const Piece *new)
{
    if (new->ignored) {
        return 0;
    }
    return (style_key(old->item) - style_key(new->item)) + (old->styles - new->styles);
}

static void append_trait(Buffer *words, size_t start, bool has, const char *trait)
{
    if (has) {
        buffer_printf(words, "%s%s", words->length > start ? ", " : "", trait);
    }
}

static void append_style(Buffer *words, const PlatenItem *item, const PlatenItem *other)
{
    const PlatenTextStyle *style = &item->style;
    const size_t start = words->length;
    if (style->width_factor > 1 || style->height_factor > 1) {
        buffer_printf(words, "size %dx%d", style->width_factor, style->height_factor);
    }
    append_trait(words, start, style->font == PLATEN_FONT_B, "font B");
    append_trait(words, start, style->font == PLATEN_FONT_C, "font C");
    append_trait(words, start, style->font == PLATEN_FONT_D, "font D");
    append_trait(words, start, style->font == PLATEN_FONT_E, "font E");
    append_trait(words, start, style->font == PLATEN_FONT_KANJI, "Kanji font");
    append_trait(words, start, style->emphasis, "bold");
    append_trait(words, start, style->underline_dots == 1, "underlined");
    append_trait(words, start, style->underline_dots > 1, "thickly underlined");
    append_trait(words, start, style->reverse, "reversed");
    append_trait(words, start, style->sideways, "sideways");
    append_trait(words, start, style->user_defined, "user-defined");
    append_trait(words, start, item->rotation == 90, "turned right");
    append_trait(words, start, item->rotation == 180, "upside down");
    append_trait(words, start, item->rotation == 270, "turned left");
    append_trait(words, start, words->length == start, "plain");
    if (item->advance != other->advance && style->font == other->style.font &&
        style->width_factor == other->style.width_factor &&
        style->sideways == other->style.sideways) {
        buffer_printf(words, " at %d dots a character", item->advance);
    }
}

static void describe_style(Buffer *words, const Piece *old, const Piece *new)
{
    if (style_key(old->item) == style_key(new->item)) {
        buffer_append_text(words, "changed style in part");
        return;
    }
    buffer_append_text(words, "changed style from ");
    append_style(words, old->item, new->item);
    buffer_append_text(words, " to ");
    append_style(words, new->item, old->item);
}

static uint64_t measure_size(const Piece *old, const Piece *new)
{
    return new->item->type != PLATEN_ITEM_TEXT &&
           (old->rect.width != new->rect.width || old->rect.height != new->rect.height);
}

static void describe_size(Buffer *words, const Piece *old, const Piece *new)
{
    buffer_printf(words, "changed size from %dx%d to %dx%d dots", old->item->width,
                  old->item->height, new->item->width, new->item->height);
}

static uint64_t measure_settings(const Piece *old, const Piece *new)
{
    const char *before = encoding_settings(old->item);
    const char *after = encoding_settings(new->item);
    return before != NULL && after != NULL && strcmp(before, after) != 0 && !new->ignored;
}

static void describe_settings(Buffer *words, const Piece *old, const Piece *new)
{
    buffer_printf(words, "changed settings from (%s) to (%s)", encoding_settings(old->item),
                  encoding_settings(new->item));
}

static uint64_t measure_move(const Piece *old, const Piece *new)
{
    return (uint64_t)(new->rect.x - old->rect.x);
}

static void describe_move(Buffer *words, const Piece *old, const Piece *new)
{
    buffer_append_text(words, "moved ");
    append_distance(words, new->rect.x - old->rect.x, "right", "left");
}

/* Lines that say the same */

static const Piece *next_piece(const Side *side, const TextLine *line, size_t *at)
{
    while (*at < line->pieces.count) {
        const Piece *piece = line_piece(side, line, (*at)++);
        if (!piece->is_space) {
            return piece;
        }
    }
    return NULL;
}

static bool next_pair(const LineChanges *explanation, PieceCursor *cursor, const Piece **old,
                      const Piece **new)
{
    *old = next_piece(explanation->old, cursor->old_line, &cursor->old_at);
    *new = next_piece(explanation->new, cursor->new_line, &cursor->new_at);
    return *old != NULL && *new != NULL;
}

/* Tells of each run of pieces that differs in one aspect. False if there is none. */
static bool explain_aspect(const LineChanges *explanation, PieceCursor cursor, Aspect aspect)
{
    bool found = false;
    const Piece *old = NULL;
    const Piece *new = NULL;
    for (bool more = next_pair(explanation, &cursor, &old, &new); more;) {
        const Piece *first_old = old;
        const Piece *first = new;
        const uint64_t change = aspect.measure(old, new);
        Slice run = first->words;
        while ((more = next_pair(explanation, &cursor, &old, &new)) &&
               aspect.measure(old, new) == change) {
            const size_t end = max_size(new->words.first + new->words.count, run.first);
            run.count = max_size(run.count, end - run.first);
        }
        if (change != 0) {
            quote(explanation, run);
            aspect.describe(explanation->words, first_old, first);
            buffer_append_byte(explanation->words, '\n');
            found = true;
        }
    }
    return found;
}

static bool same_words(const LineChanges *explanation, const TextLine *old, const TextLine *new)
{
    return (old->words.count == new->words.count) &&
           memcmp(explanation->old->text.data + old->words.first,
                  explanation->new->text.data + new->words.first, new->words.count) == 0;
}

/* Whether the rows of two lines differ, as far across as either line reaches. */
static bool dots_differ(const LineChanges *explanation, const TextLine *old, const TextLine *new)
{
    const Bitmap *old_dots = &explanation->old->dots;
    const Bitmap *new_dots = &explanation->new->dots;
    const int old_top = side_row(explanation->old, old->rect.y);
    const int new_top = side_row(explanation->new, new->rect.y);
    const Rect part = rect_intersect(rect_union(old->rect, new->rect),
                                     (Rect){0, new->rect.y, new_dots->width, 1});
    const int height = min_int(min_int(old->rect.height, new->rect.height),
                               min_int(old_dots->height - old_top, new_dots->height - new_top));
    for (int row = max_int(0, -min_int(old_top, new_top)); row < height; row++) {
        for (int x = part.x; x < part.x + part.width; x++) {
            if (bitmap_dot(old_dots, x, old_top + row) != bitmap_dot(new_dots, x, new_top + row)) {
                return true;
            }
        }
    }
    return false;
}

static bool has_ignored(const Side *side, const TextLine *line)
{
    for (size_t index = 0; index < line->pieces.count; index++) {
        if (line_piece(side, line, index)->ignored) {
            return true;
        }
    }
    return false;
}

/* A change of style or size moves things too, so only the first cause found is told. */
static void explain_kept_line(LineChanges *explanation, const Hunk *hunk)
{
    const TextLine *old = &explanation->old->lines[hunk->old.first];
    const TextLine *new = &explanation->new->lines[hunk->new.first];
    const PieceCursor start = {old, new};
    if (explain_aspect(explanation, start, (Aspect){measure_style, describe_style}) ||
        explain_aspect(explanation, start, (Aspect){measure_size, describe_size}) ||
        explain_aspect(explanation, start, (Aspect){measure_settings, describe_settings})) {
        return;
    }
    const bool differs = dots_differ(explanation, old, new);
    const bool respaced =
        differs && !same_words(explanation, old, new) && !has_ignored(explanation->new, new);
    if (respaced) {
        list_lines(explanation->words, '-', explanation->old, hunk->old);
        list_lines(explanation->words, '+', explanation->new, hunk->new);
    }
    if (explain_aspect(explanation, start, (Aspect){measure_move, describe_move}) || !differs ||
        respaced) {
        return;
    }
    const PlatenItem *item = line_piece(explanation->new, new, 0)->item;
    const PlatenReceipt *golden = explanation->old->receipt;
    /* Another face changes a barcode's HRI, whichever encoder drew its bars. */
    const bool bars_explain =
        item->encoding != NULL && golden->face == explanation->new->receipt->face;
    if (item->type != PLATEN_ITEM_IMAGE && item->type != PLATEN_ITEM_SYMBOL && !bars_explain &&
        glyphs_differ(golden, explanation->new->receipt)) {
        explanation->causes.glyph = true;
        return;
    }
    quote(explanation, new->words);
    buffer_printf(explanation->words, "reads the same, but its dots differ%s\n",
                  item->encoding != NULL && !golden_knows_origin(golden)
                      ? ": its settings or its encoder changed, which format 1 does not record"
                      : "");
}

/* Lines that have taken each other's place */

static void explain_replaced_line(const LineChanges *explanation, size_t old_index,
                                  size_t new_index)
{
    const TextLine *old_line = &explanation->old->lines[old_index];
    const TextLine *new_line = &explanation->new->lines[new_index];
    const PlatenItem *old = line_piece(explanation->old, old_line, 0)->item;
    const PlatenItem *new = line_piece(explanation->new, new_line, 0)->item;
    list_lines(explanation->words, '-', explanation->old, (Slice){old_index, 1});
    list_lines(explanation->words, '+', explanation->new, (Slice){new_index, 1});
    if (old->type == PLATEN_ITEM_IMAGE && new->type == PLATEN_ITEM_IMAGE) {
        buffer_printf(explanation->words, "the image at row %d changed\n", new_line->rect.y);
    } else if (old->symbology != NULL && new->symbology != NULL) {
        buffer_printf(explanation->words, "the %s's %s changed\n",
                      new->type == PLATEN_ITEM_BARCODE ? "barcode" : "symbol",
                      strcmp(old->symbology, new->symbology) == 0 ? "data" : "type");
    }
}

/* Blames the first line that has moved, and not those that it has pushed along. */
static void explain_descent(LineChanges *explanation, const TextLine *old, const TextLine *new)
{
    const Side *old_side = explanation->old;
    const Side *new_side = explanation->new;
    const int shift = side_row(new_side, new->rect.y) - side_row(old_side, old->rect.y);
    const int end_shift = side_row(new_side, new->rect.y + new->rect.height) -
                          side_row(old_side, old->rect.y + old->rect.height);
    if (explanation->shift_is_known && shift != explanation->shift && shift != 0 &&
        end_shift != 0) {
        quote(explanation, new->words);
        buffer_append_text(explanation->words, "moved ");
        append_distance(explanation->words, shift - explanation->shift, "down", "up");
        buffer_append_text(explanation->words,
                           explanation->shift != 0 ? " from the line before\n" : "\n");
    }
    explanation->shift = end_shift;
    explanation->shift_is_known = shift == end_shift;
}

static bool has_image(const Side *side, Slice lines)
{
    for (size_t index = lines.first; index < lines.first + lines.count; index++) {
        const TextLine *line = &side->lines[index];
        if (line_piece(side, line, 0)->item->type == PLATEN_ITEM_IMAGE) {
            return true;
        }
    }
    return false;
}

static void explain_hunk(LineChanges *explanation, const Hunk *hunk)
{
    explanation->causes.image |= !hunk->equal && has_image(explanation->old, hunk->old) &&
                                 has_image(explanation->new, hunk->new);
    if (hunk->old.count != hunk->new.count) {
        list_lines(explanation->words, '-', explanation->old, hunk->old);
        list_lines(explanation->words, '+', explanation->new, hunk->new);
        explanation->shift_is_known = false;
        return;
    }
    for (size_t index = 0; index < hunk->old.count; index++) {
        const TextLine *old = &explanation->old->lines[hunk->old.first + index];
        const TextLine *new = &explanation->new->lines[hunk->new.first + index];
        if (hunk->equal) {
            explain_kept_line(explanation, hunk);
        } else {
            explain_replaced_line(explanation, hunk->old.first + index, hunk->new.first + index);
        }
        explain_descent(explanation, old, new);
    }
}

LineCauses explain_lines(const PlatenComparison *comparison, Buffer *words)
{
    LineChanges explanation = {&comparison->old, &comparison->new, words, .shift_is_known = true};
    for (Hunk hunk = {0}; alignment_next(&comparison->lines, &hunk);) {
        explain_hunk(&explanation, &hunk);
    }
    const int growth = comparison->new.dots.height - comparison->old.dots.height;
    if (explanation.shift_is_known && growth != explanation.shift && growth != 0) {
        buffer_append_text(words, "the paper after the last line is ");
        append_distance(words, growth - explanation.shift, "longer", "shorter");
        buffer_append_byte(words, '\n');
    }
    return explanation.causes;
}
