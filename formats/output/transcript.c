#include "formats/output/transcript.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"

enum {
    COLUMN_DOTS = 12,
    BAND_DOTS = 24,         /* The height of one ESC * band. */
    DOUBLE_STRIKE_DOTS = 2, /* Text printed again this near is only bolder. */
    FIRST_BOX_DRAWING = 0x2500,
    LAST_BOX_DRAWING = 0x257F,
};

typedef struct Walk {
    const PlatenReceipt *receipt;
    TranscriptVisitor *visit;
    void *context;
    PlatenError *error;
    TranscriptSpan *spans; /* One for each item, in reading order. */
    size_t span_count;
    IndexRange events; /* Those still to come. */
    bool skips_cuts;
    int next_line;
    Buffer text;
} Walk;

static bool is_sideways(const PlatenItem *item)
{
    return item->rotation % 180 != 0;
}

static int dots_along(const PlatenItem *item)
{
    return is_sideways(item) ? item->height : item->width;
}

static int dots_across(const PlatenItem *item, Rect rect)
{
    return is_sideways(item) ? rect.width : rect.height;
}

/* By line, with pictures before text, then from the line's start. */
static int compare_spans(const void *first, const void *second)
{
    const PlatenItem *a = ((const TranscriptSpan *)first)->item;
    const PlatenItem *b = ((const TranscriptSpan *)second)->item;
    if (a->line != b->line) {
        return a->line < b->line ? -1 : 1;
    }
    if ((a->type == PLATEN_ITEM_TEXT) != (b->type == PLATEN_ITEM_TEXT)) {
        return a->type == PLATEN_ITEM_TEXT ? 1 : -1;
    }
    if (a->indent != b->indent) {
        return a->indent < b->indent ? -1 : 1;
    }
    return (a > b) - (a < b);
}

static bool emit(Walk *walk, const TranscriptSpan *spans, size_t count, const PlatenEvent *event)
{
    const TranscriptLine line = {buffer_text(&walk->text), walk->text.length, spans, count, event};
    const bool done =
        buffer_ok(&walk->text, walk->error) && walk->visit(walk->context, &line, walk->error);
    buffer_truncate(&walk->text, 0);
    return done;
}

/* Text */

/* The characters that take two columns, as they take two cells on the paper. */
static bool is_wide(uint32_t character)
{
    static const uint32_t ranges[][2] = {
        {0x1100, 0x115F},   {0x2E80, 0xA4CF},   {0xAC00, 0xD7A3}, {0xF900, 0xFAFF},
        {0xFE10, 0xFE19},   {0xFE30, 0xFE6F},   {0xFF00, 0xFF60}, {0xFFE0, 0xFFE6},
        {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(ranges) && character >= ranges[index][0]; index++) {
        if (character <= ranges[index][1]) {
            return true;
        }
    }
    return false;
}

static size_t count_columns(const Buffer *text, size_t from)
{
    size_t columns = 0;
    while (from < text->length) {
        uint32_t character = 0;
        from += max_size(utf8_decode(text->data + from, text->length - from, &character), 1);
        columns += is_wide(character) ? 2 : 1;
    }
    return columns;
}

/* Returns how many went. */
static size_t trim_spaces(Buffer *text)
{
    const size_t before = text->length;
    size_t length = before;
    while (length > 0 && text->data[length - 1] == ' ') {
        length--;
    }
    buffer_truncate(text, length);
    return before - length;
}

static bool is_double_strike(const PlatenItem *item, const PlatenItem *before)
{
    return item->indent - before->indent <= DOUBLE_STRIKE_DOTS &&
           item->data_length == before->data_length &&
           memcmp(item->data, before->data, item->data_length) == 0;
}

/* Pads to the item's own column, or to `least` if that is further. Returns the new column. */
static size_t pad_to(Buffer *text, size_t column, size_t least, const PlatenItem *item)
{
    const size_t target = max_size((size_t)max_int(item->indent, 0) / COLUMN_DOTS, least);
    buffer_append_repeated(text, ' ', target - column);
    return target;
}

/* Where small or overprinted text has gone past the column, one space keeps the words apart. */
static size_t cross_gap(Buffer *text, size_t column, const PlatenItem *item)
{
    column -= trim_spaces(text);
    return pad_to(text, column, column + (text->length > 0 && item->data[0] != ' '), item);
}

/* Whether two runs that touch are cells of a table, parted by padding or by a rule. Only then may
 * spaces make up for the columns that wide text has lost. */
static bool starts_cell(const Buffer *text, const PlatenItem *item)
{
    size_t spaces = strspn(item->data, " ");
    for (size_t at = text->length; at > 0 && spaces < 2 && text->data[at - 1] == ' '; at--) {
        spaces++;
    }
    uint32_t first = 0;
    utf8_decode((const uint8_t *)item->data, item->data_length, &first);
    return spaces >= 2 || (first >= FIRST_BOX_DRAWING && first <= LAST_BOX_DRAWING);
}

static bool emit_text(Walk *walk, TranscriptSpan *spans, size_t count)
{
    Buffer *text = &walk->text;
    size_t column = 0;
    int end_dots = 0;
    for (size_t index = 0; index < count; index++) {
        const PlatenItem *item = spans[index].item;
        if (index > 0 && is_double_strike(item, spans[index - 1].item)) {
            spans[index].start = spans[index - 1].start;
            continue;
        }
        const int gap = item->indent - end_dots;
        if (index == 0 || gap > 0 || gap < -DOUBLE_STRIKE_DOTS) {
            column = cross_gap(text, column, item);
        } else if (starts_cell(text, item)) {
            column = pad_to(text, column, column, item);
        }
        spans[index].start = text->length;
        utf8_append_printable(text, item->data, item->data_length);
        column += index + 1 < count ? count_columns(text, spans[index].start) : 0;
        end_dots = item->indent + dots_along(item);
    }
    trim_spaces(text);
    for (size_t index = 0; index < count; index++) {
        spans[index].start = min_size(spans[index].start, text->length);
    }
    return emit(walk, spans, count, NULL);
}

/* Pictures and events */

static bool is_band(const PlatenItem *item)
{
    return item->type == PLATEN_ITEM_IMAGE && dots_across(item, item_rect(item)) <= BAND_DOTS;
}

/* White stripes from too wide a line spacing still leave it one picture. */
static bool continues_picture(const PlatenItem *band, const PlatenItem *above)
{
    return is_band(band) && is_band(above) && band->line - 1 == above->line &&
           band->indent == above->indent && band->rotation == above->rotation &&
           strcmp(band->data, above->data) == 0 &&
           dots_across(band, rect_union(item_rect(band), item_rect(above))) < 3 * BAND_DOTS;
}

static bool emit_picture(Walk *walk, const TranscriptSpan *spans, size_t count)
{
    const PlatenItem *item = spans[0].item;
    if (item->type == PLATEN_ITEM_IMAGE) {
        Rect whole = item_rect(item);
        for (size_t index = 1; index < count; index++) {
            whole = rect_union(whole, item_rect(spans[index].item));
        }
        buffer_printf(&walk->text, "[image %dx%d]", whole.width, whole.height);
    } else {
        buffer_printf(&walk->text, "[%s %s ",
                      item->type == PLATEN_ITEM_BARCODE ? "barcode" : "symbol", item->symbology);
        utf8_append_printable(&walk->text, item->data, item->data_length);
        buffer_append_byte(&walk->text, ']');
    }
    return emit(walk, spans, count, NULL);
}

static bool emit_event(Walk *walk, const PlatenEvent *event)
{
    switch (event->type) {
    case PLATEN_EVENT_CUT:
        buffer_append_text(&walk->text, "[cut]");
        break;
    case PLATEN_EVENT_PULSE:
        buffer_printf(&walk->text, "[drawer pin %d, %d ms on, %d ms off]", event->pin, event->on_ms,
                      event->off_ms);
        break;
    case PLATEN_EVENT_BEEP:
        buffer_printf(&walk->text, "[beep x%d]", event->count);
        break;
    }
    return emit(walk, NULL, 0, event);
}

/* The order of lines */

static bool emit_empty_lines_before(Walk *walk, int line)
{
    for (; walk->next_line < line; walk->next_line++) {
        if (!emit(walk, NULL, 0, NULL)) {
            return false;
        }
    }
    return true;
}

static bool emit_events_up_to(Walk *walk, int line)
{
    for (; walk->events.first < walk->events.end; walk->events.first++) {
        const PlatenEvent *event = &walk->receipt->events[walk->events.first];
        if (event->line > line) {
            break;
        }
        const bool skipped = walk->skips_cuts && event->type == PLATEN_EVENT_CUT;
        if (!skipped && !(emit_empty_lines_before(walk, event->line) && emit_event(walk, event))) {
            return false;
        }
    }
    return true;
}

/* How many spans from `first` make one line of the transcript. */
static size_t count_group(const Walk *walk, size_t first)
{
    const TranscriptSpan *spans = walk->spans;
    const bool is_text = spans[first].item->type == PLATEN_ITEM_TEXT;
    size_t end = first + 1;
    while (end < walk->span_count &&
           (is_text ? spans[end].item->line == spans[first].item->line
                    : continues_picture(spans[end].item, spans[end - 1].item))) {
        end++;
    }
    return end - first;
}

static bool emit_all(Walk *walk)
{
    for (size_t first = 0; first < walk->span_count;) {
        TranscriptSpan *group = &walk->spans[first];
        const size_t count = count_group(walk, first);
        const PlatenItem *item = group->item;
        if (!emit_events_up_to(walk, item->line) || !emit_empty_lines_before(walk, item->line) ||
            !(item->type == PLATEN_ITEM_TEXT ? emit_text(walk, group, count)
                                             : emit_picture(walk, group, count))) {
            return false;
        }
        walk->next_line = group[count - 1].item->line + 1;
        first += count;
    }
    return emit_events_up_to(walk, INT_MAX);
}

static bool order_items(Walk *walk, IndexRange items)
{
    walk->span_count = items.end - items.first;
    walk->spans = calloc(walk->span_count + 1, sizeof *walk->spans);
    if (walk->spans == NULL) {
        return error_out_of_memory(walk->error);
    }
    for (size_t index = 0; index < walk->span_count; index++) {
        walk->spans[index].item = &walk->receipt->items.entries[items.first + index];
    }
    qsort(walk->spans, walk->span_count, sizeof *walk->spans, compare_spans);
    return true;
}

/* The blade is past the head, so a cut's place among the commands is not its place on the paper.
 * A single sheet therefore ends with its own cut, and shows no other. */
static bool emit_sheet(Walk *walk, size_t index)
{
    const PlatenEvent cut = {.type = PLATEN_EVENT_CUT, .cut = walk->receipt->sheets[index].cut};
    walk->skips_cuts = true;
    if (index > 0 && walk->span_count > 0) {
        walk->next_line = walk->spans[0].item->line;
    }
    return emit_all(walk) && (cut.cut == PLATEN_CUT_NONE || emit_event(walk, &cut));
}

bool transcript_walk(const PlatenReceipt *receipt, const PlatenOutput *options,
                     TranscriptVisitor *visit, void *context, PlatenError *error)
{
    Walk walk = {.receipt = receipt, .visit = visit, .context = context, .error = error};
    walk.events = output_events(receipt, options);
    const bool done =
        order_items(&walk, output_items(receipt, options)) &&
        (options->sheet == 0 ? emit_all(&walk) : emit_sheet(&walk, options->sheet - 1));
    free(walk.spans);
    buffer_free(&walk.text);
    return done;
}

typedef struct TextWriter {
    PlatenSink sink;
    Buffer gathered;
} TextWriter;

static bool write_line(void *context, const TranscriptLine *line, PlatenError *error)
{
    TextWriter *writer = context;
    buffer_append(&writer->gathered, line->text, line->length);
    buffer_append_byte(&writer->gathered, '\n');
    return sink_drain_if_full(writer->sink, &writer->gathered, error);
}

bool transcript_write(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                      PlatenError *error)
{
    TextWriter writer = {.sink = sink};
    const bool done = transcript_walk(receipt, options, write_line, &writer, error) &&
                      sink_drain(sink, &writer.gathered, error);
    buffer_free(&writer.gathered);
    return done;
}
