#include "formats/output/format.h"

#include <string.h>

#include "base/json.h"
#include "base/utf8.h"

enum {
    JSON_FORMAT_VERSION = 1
};

static json_t *text_to_json(const char *text)
{
    return bytes_to_json(text, text != NULL ? strlen(text) : 0);
}

static json_t *cut_to_json(PlatenCut cut)
{
    return cut == PLATEN_CUT_NONE ? json_null()
                                  : json_string(cut == PLATEN_CUT_FULL ? "full" : "partial");
}

static json_t *style_to_json(const PlatenTextStyle *style)
{
    return json_pack("{ss si si sb si sb sb sb sb}", "font", font_name(style->font), "width",
                     style->width_factor, "height", style->height_factor, "emphasis",
                     style->emphasis, "underline", style->underline_dots, "reverse", style->reverse,
                     "sideways", style->sideways, "user_defined", style->user_defined, "red",
                     style->red);
}

static json_t *content_to_json(const PlatenItem *item)
{
    json_t *data = bytes_to_json(item->data, item->data_length);
    if (item->type == PLATEN_ITEM_TEXT) {
        return json_pack("{ss so}", "type", "text", "text", data);
    }
    if (item->type == PLATEN_ITEM_IMAGE) {
        return json_pack("{ss so}", "type", "image", "source", data);
    }
    return json_pack("{ss ss so so}", "type",
                     item->type == PLATEN_ITEM_BARCODE ? "barcode" : "symbol", "symbology",
                     item->symbology, "data", data, "data_hex",
                     hex_to_json((const uint8_t *)item->data, item->data_length));
}

static json_t *with_number(json_t *object, const char *key, json_int_t number)
{
    return with_member(object, key, json_integer(number));
}

static json_t *item_to_json(const PlatenItem *item, int top)
{
    json_t *object = content_to_json(item);
    object = with_number(object, "x", item->x);
    object = with_number(object, "y", item->y - top);
    object = with_number(object, "width", item->width);
    object = with_number(object, "height", item->height);
    object = with_number(object, "offset", (json_int_t)item->offset);
    object = with_number(object, "length", (json_int_t)item->length);
    object = with_number(object, "line", item->line);
    object = with_number(object, "rotation", item->rotation);
    if (item->type == PLATEN_ITEM_TEXT) {
        object = with_number(object, "advance", item->advance);
        object = with_member(object, "style", style_to_json(&item->style));
    }
    return object;
}

static json_t *paper_event_to_json(const PlatenEvent *event)
{
    static const char types[][6] = {"cut", "pulse", "beep"};
    json_t *object =
        json_pack("{ss sI}", "type", types[event->type], "offset", (json_int_t)event->offset);
    if (event->type == PLATEN_EVENT_CUT) {
        return with_member(object, "cut", cut_to_json(event->cut));
    }
    if (event->type == PLATEN_EVENT_BEEP) {
        return with_number(object, "count", event->count);
    }
    object = with_number(object, "pin", event->pin);
    object = with_number(object, "on_ms", event->on_ms);
    return with_number(object, "off_ms", event->off_ms);
}

static json_t *diagnostic_to_json(const PlatenDiagnostic *diagnostic)
{
    json_t *object = json_pack("{ss ss}", "code", diagnostic->code, "severity",
                               platen_severity_name(diagnostic->severity));
    object = with_number(object, "offset", (json_int_t)diagnostic->offset);
    object = with_number(object, "length", (json_int_t)diagnostic->length);
    object = with_member(object, "message", text_to_json(diagnostic->message));
    object = with_member(object, "cure", text_to_json(diagnostic->cure));
    return with_number(object, "repeats", (json_int_t)diagnostic->repeats);
}

/* The document is written entry by entry, one a line: a roll's tree would dwarf its paper. */
typedef struct JsonWriter {
    const PlatenReceipt *receipt;
    const PlatenOutput *options;
    PlatenSink sink;
    PlatenError *error;
    Buffer text;
} JsonWriter;

static bool write_entry(JsonWriter *writer, bool is_first, size_t indent, json_t *entry)
{
    buffer_append_text(&writer->text, is_first ? "\n" : ",\n");
    buffer_append_repeated(&writer->text, ' ', indent);
    append_json(&writer->text, entry);
    return sink_drain_if_full(writer->sink, &writer->text, writer->error);
}

static bool write_sheet(JsonWriter *writer, const PlatenSheet *sheet)
{
    buffer_printf(&writer->text, "\n  {\"height\": %d, \"cut\": ", sheet->height);
    append_json(&writer->text, cut_to_json(sheet->cut));
    buffer_append_text(&writer->text, ", \"items\": [");
    for (size_t index = 0; index < sheet->item_count; index++) {
        const PlatenItem *item = &writer->receipt->items.entries[sheet->first_item + index];
        if (!write_entry(writer, index == 0, 3, item_to_json(item, sheet->y))) {
            return false;
        }
    }
    buffer_append_text(&writer->text, "]}");
    return sink_drain_if_full(writer->sink, &writer->text, writer->error);
}

static bool write_sheets(JsonWriter *writer)
{
    const IndexRange sheets = output_sheets(writer->receipt, writer->options);
    buffer_append_text(&writer->text, ",\n \"sheets\": [");
    for (size_t index = sheets.first; index < sheets.end; index++) {
        buffer_append_text(&writer->text, index > sheets.first ? "," : "");
        if (!write_sheet(writer, &writer->receipt->sheets[index])) {
            return false;
        }
    }
    buffer_append_text(&writer->text, "]");
    return true;
}

static bool write_events(JsonWriter *writer)
{
    const IndexRange events = output_events(writer->receipt, writer->options);
    buffer_append_text(&writer->text, ",\n \"events\": [");
    for (size_t index = events.first; index < events.end; index++) {
        if (!write_entry(writer, index == events.first, 2,
                         paper_event_to_json(&writer->receipt->events[index]))) {
            return false;
        }
    }
    buffer_append_text(&writer->text, "]");
    return true;
}

/* These belong to the job and not to a sheet, so they go with the first one only. */
static bool write_replies_and_diagnostics(JsonWriter *writer)
{
    const PlatenReceipt *receipt = writer->receipt;
    const bool wanted = writer->options->sheet <= 1;
    buffer_append_text(&writer->text, ",\n \"replies\": ");
    append_json(&writer->text,
                hex_to_json(receipt->replies.data, wanted ? receipt->replies.length : 0));
    buffer_append_text(&writer->text, ",\n \"diagnostics\": [");
    for (size_t index = 0; wanted && index < receipt->diagnostics.count; index++) {
        if (!write_entry(writer, index == 0, 2,
                         diagnostic_to_json(&receipt->diagnostics.entries[index]))) {
            return false;
        }
    }
    buffer_append_text(&writer->text, "]");
    return true;
}

bool receipt_json_write(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                        PlatenError *error)
{
    JsonWriter writer = {.receipt = receipt, .options = options, .sink = sink, .error = error};
    buffer_printf(&writer.text, "{\"version\": %d, \"profile\": ", JSON_FORMAT_VERSION);
    append_json(&writer.text, text_to_json(receipt->profile_name));
    buffer_printf(&writer.text, ", \"width\": %d, \"dpi\": %d", receipt->dots.width, receipt->dpi);
    bool done =
        write_sheets(&writer) && write_events(&writer) && write_replies_and_diagnostics(&writer);
    buffer_append_text(&writer.text, "}\n");
    done = done && sink_drain(sink, &writer.text, error);
    buffer_free(&writer.text);
    return done;
}

void platen_diagnostic_json(const PlatenDiagnostic *diagnostic, const char *file,
                            PlatenBuffer *json)
{
    json_t *object = diagnostic_to_json(diagnostic);
    append_json(json, file != NULL ? with_member(object, "file", text_to_json(file)) : object);
}
