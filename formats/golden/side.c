#include "formats/golden/side.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"
#include "formats/output/transcript.h"

typedef struct Builder {
    Side *side;
    const PlatenIgnore *rules;
    PlatenError *error;
    const TranscriptLine *source;
    size_t indent; /* Bytes of the source that `line` leaves out. */
    TextLine line;
} Builder;

Extent extent_of(Rect rect, int rotation)
{
    const Extent extent =
        rotation % 180 == 0 ? (Extent){rect.x, rect.width} : (Extent){rect.y, rect.height};
    return rotation < 180 ? extent : (Extent){-extent.start - extent.length, extent.length};
}

Rect extent_apply(Rect rect, int rotation, Extent extent)
{
    const int start = rotation < 180 ? extent.start : -extent.start - extent.length;
    return rotation % 180 == 0 ? (Rect){start, rect.y, extent.length, rect.height}
                               : (Rect){rect.x, start, rect.width, extent.length};
}

static bool add_piece(Side *side, Piece piece)
{
    Piece *pieces =
        array_grow(side->pieces, &side->piece_capacity, side->piece_count + 1, sizeof *pieces);
    if (pieces == NULL) {
        return false;
    }
    side->pieces = pieces;
    pieces[side->piece_count++] = piece;
    return true;
}

/* Where a character of a span is among the line's words. A transcript drops some spaces: these
 * share the one before the next span, or have no words. */
static Slice character_words(const Builder *builder, size_t span, size_t at, bool is_space)
{
    const TranscriptLine *source = builder->source;
    if (is_space && span + 1 < source->span_count &&
        source->spans[span + 1].start > source->spans[span].start) {
        at = min_size(at, source->spans[span + 1].start - 1);
    }
    if (at < builder->indent || at >= source->length || is_space != (source->text[at] == ' ')) {
        return (Slice){builder->line.words.first, 0};
    }
    return (Slice){builder->line.words.first + at - builder->indent,
                   utf8_sequence_length((uint8_t)source->text[at])};
}

static bool add_characters(const Builder *builder, size_t span)
{
    const PlatenItem *item = builder->source->spans[span].item;
    const size_t start = builder->source->spans[span].start;
    Buffer printed = {0};
    bool done = true;
    int index = 0;
    for (size_t at = 0; done && at < item->data_length; index++) {
        uint32_t character = REPLACEMENT_CHARACTER;
        const uint8_t *bytes = (const uint8_t *)item->data + at;
        const size_t length = max_size(utf8_decode(bytes, item->data_length - at, &character), 1);
        const Slice words =
            character_words(builder, span, start + printed.length, character == ' ');
        utf8_append_printable(&printed, bytes, length);
        at += length;
        done =
            !printed.failed && add_piece(builder->side, (Piece){.item = item,
                                                                .rect = item_cells(item, index, 1),
                                                                .words = words,
                                                                .content = character,
                                                                .is_space = character == ' '});
    }
    buffer_free(&printed);
    return done;
}

static bool add_image(Side *side, Piece piece)
{
    const Rect part = rect_intersect(piece.rect, bitmap_bounds(&side->dots));
    Bitmap dots = {0};
    const bool done = rect_is_empty(part) || bitmap_crop(&dots, &side->dots, part);
    piece.content = key_add_bytes(0, dots.bits, dots.row_bytes * (size_t)dots.height);
    bitmap_free(&dots);
    return done && add_piece(side, piece);
}

static bool add_code(const Builder *builder, Piece piece)
{
    const PlatenItem *item = piece.item;
    Buffer data = {0};
    utf8_append_printable(&data, item->data, item->data_length);
    data.failed |=
        !ignore_mark_code(builder->rules, buffer_text(&data), &piece.ignored, builder->error);
    piece.content = key_add_bytes(item->type, item->symbology, strlen(item->symbology));
    if (!piece.ignored) {
        piece.content = key_add_bytes(piece.content, item->data, item->data_length);
    }
    const bool done = !data.failed && add_piece(builder->side, piece);
    buffer_free(&data);
    return done;
}

static bool add_span(const Builder *builder, size_t span)
{
    const PlatenItem *item = builder->source->spans[span].item;
    if (item->type == PLATEN_ITEM_TEXT) {
        return add_characters(builder, span);
    }
    const Piece piece = {.item = item, .rect = item_rect(item), .words = builder->line.words};
    return item->type == PLATEN_ITEM_IMAGE ? add_image(builder->side, piece)
                                           : add_code(builder, piece);
}

/* Kanji and user-defined glyphs come with the characters, so they count as content. */
uint64_t text_style_key(const PlatenTextStyle *style)
{
    const uint8_t parts[] = {style->font == PLATEN_FONT_KANJI ? 0 : (uint8_t)style->font,
                             style->width_factor,
                             style->height_factor,
                             style->underline_dots,
                             style->emphasis,
                             style->reverse,
                             style->sideways};
    return key_add_bytes(0, parts, sizeof parts);
}

static bool all_marked(const bool *marks, size_t from, size_t to)
{
    while (from < to && marks[from]) {
        from++;
    }
    return from == to;
}

/* Joins each run of marked characters into one piece. `marks` starts with the line's words. */
static void join_marked(Side *side, const TextLine *line, const bool *marks)
{
    Piece *stretch = NULL;
    uint64_t last_style = 0;
    size_t last_at = 0;
    size_t kept = line->pieces.first;
    for (size_t index = kept; index < side->piece_count; index++) {
        const Piece piece = side->pieces[index];
        const size_t at = piece.words.first - line->words.first;
        if (piece.item->type != PLATEN_ITEM_TEXT || piece.words.count == 0 || !marks[at]) {
            side->pieces[kept++] = piece;
            stretch = NULL;
            continue;
        }
        if (stretch == NULL || !all_marked(marks, last_at, at)) {
            stretch = &side->pieces[kept++];
            *stretch = (Piece){piece.item, piece.rect, piece.words, .ignored = true};
            last_style = 0;
        }
        const uint64_t style = text_style_key(&piece.item->style);
        stretch->styles = style != last_style ? key_add(stretch->styles, style) : stretch->styles;
        last_style = style;
        stretch->rect = rect_union(stretch->rect, piece.rect);
        stretch->words.count = piece.words.first + piece.words.count - stretch->words.first;
        last_at = at;
    }
    side->piece_count = kept;
}

static bool find_ignored_text(Side *side, const TextLine *line, const PlatenIgnore *rules,
                              PlatenError *error)
{
    bool *marks = calloc(line->words.count + 1, sizeof *marks);
    if (marks == NULL) {
        return false;
    }
    const bool done =
        ignore_mark_text(rules, buffer_text(&side->text) + line->words.first, marks, error);
    join_marked(side, line, marks);
    free(marks);
    return done;
}

/* Characters and codes whose ink is all in ignored areas are no part of what a line says. */
static void drop_hidden_pieces(Side *side, size_t first)
{
    size_t kept = first;
    for (size_t index = first; index < side->piece_count; index++) {
        const Piece piece = side->pieces[index];
        const Rect rect = rect_intersect(piece.rect, bitmap_bounds(&side->dots));
        if (piece.ignored || piece.item->type == PLATEN_ITEM_IMAGE ||
            !bitmap_has_ink(&side->masks, rect) || bitmap_has_ink(&side->dots, rect)) {
            side->pieces[kept++] = piece;
        }
    }
    side->piece_count = kept;
}

static void keep_line(Side *side, TextLine line)
{
    uint64_t key = 0;
    drop_hidden_pieces(side, line.pieces.first);
    line.pieces.count = side->piece_count - line.pieces.first;
    for (size_t index = 0; index < line.pieces.count; index++) {
        const Piece *piece = line_piece(side, &line, index);
        key = piece->is_space ? key : key_add(key, piece->content);
        line.rect = rect_union(line.rect, piece->rect);
    }
    if (key != 0) {
        side->line_keys[side->line_count] = key;
        side->lines[side->line_count++] = line;
    }
}

static bool add_line(void *context, const TranscriptLine *source, PlatenError *error)
{
    if (source->span_count == 0) {
        return true;
    }
    Builder *builder = context;
    Side *side = builder->side;
    builder->source = source;
    /* Without it, ^ in a rule also means the start of a centred line. */
    builder->indent = strspn(source->text, " ");
    builder->line = (TextLine){.pieces.first = side->piece_count,
                               .words = {side->text.length, source->length - builder->indent}};
    buffer_append(&side->text, source->text + builder->indent, builder->line.words.count + 1);
    bool done = !side->text.failed;
    for (size_t span = 0; done && span < source->span_count; span++) {
        done = add_span(builder, span);
    }
    if (!done || (builder->rules != NULL &&
                  !find_ignored_text(side, &builder->line, builder->rules, error))) {
        return false;
    }
    keep_line(side, builder->line);
    return true;
}

static bool add_lines(Side *side, const PlatenIgnore *rules, PlatenError *error)
{
    const size_t most = side->receipt->items.count + 1;
    side->lines = calloc(most, sizeof *side->lines);
    side->line_keys = calloc(most, sizeof *side->line_keys);
    Builder builder = {.side = side, .rules = rules, .error = error};
    return side->lines != NULL && side->line_keys != NULL &&
           (!golden_has_record(side->receipt) ||
            transcript_walk(side->receipt, &(PlatenOutput){0}, add_line, &builder, error));
}

bool side_build(Side *side, const PlatenReceipt *receipt, const PlatenIgnore *rules, int width,
                PlatenError *error)
{
    *side = (Side){.receipt = receipt};
    if (!bitmap_reset(&side->dots, width, receipt->dots.height) ||
        !bitmap_reset(&side->masks, width, receipt->dots.height)) {
        return false;
    }
    bitmap_draw(&side->dots, 0, 0, &receipt->dots, bitmap_bounds(&receipt->dots));
    areas_paint(rules, receipt, bitmap_erase, &side->dots);
    areas_paint(rules, receipt, bitmap_fill, &side->masks);
    return add_lines(side, rules, error);
}

void side_free(Side *side)
{
    buffer_free(&side->text);
    free(side->pieces);
    free(side->lines);
    free(side->line_keys);
    bitmap_free(&side->dots);
    bitmap_free(&side->masks);
    free(side->rows_removed);
    *side = (Side){0};
}

int side_row(const Side *side, int receipt_y)
{
    if (side->rows_removed == NULL) {
        return receipt_y;
    }
    const int row = max_int(0, min_int(receipt_y, side->receipt->dots.height));
    return receipt_y - side->rows_removed[row];
}
