#include "output/report.h"

#include <string.h>

#include "base/utf8.h"

static json_t *take_string(Buffer *text)
{
    json_t *string = text->failed ? NULL : json_stringn_nocheck(buffer_text(text), text->length);
    buffer_free(text);
    return string;
}

json_t *report_string(const void *bytes, size_t length)
{
    if (utf8_is_valid(bytes, length)) {
        return json_stringn_nocheck(length > 0 ? bytes : "", length);
    }
    Buffer text = {0};
    for (size_t index = 0; index < length; index++) {
        utf8_append(&text, ((const uint8_t *)bytes)[index]);
    }
    return take_string(&text);
}

static json_t *report_text(const char *text)
{
    return report_string(text, text != NULL ? strlen(text) : 0);
}

json_t *report_hex(const uint8_t *bytes, size_t length)
{
    static const uint8_t digits[] = "0123456789abcdef";
    Buffer text = {0};
    for (size_t index = 0; index < length; index++) {
        buffer_append_byte(&text, digits[bytes[index] >> 4]);
        buffer_append_byte(&text, digits[bytes[index] & 0x0F]);
    }
    return take_string(&text);
}

json_t *report_cut(PlatenCut cut)
{
    return cut == PLATEN_CUT_NONE ? json_null()
                                  : json_string(cut == PLATEN_CUT_FULL ? "full" : "partial");
}

static json_t *report_style(const PlatenTextStyle *style)
{
    static const char fonts[][6] = {"A", "B", "kanji"};
    return json_pack("{ss si si sb si sb sb sb}", "font", fonts[style->font], "width",
                     style->width_factor, "height", style->height_factor, "emphasis",
                     style->emphasis, "underline", style->underline_dots, "reverse", style->reverse,
                     "sideways", style->sideways, "user_defined", style->user_defined);
}

static json_t *report_content(const PlatenItem *item)
{
    json_t *data = report_string(item->data, item->data_length);
    if (item->type == PLATEN_ITEM_TEXT) {
        return json_pack("{ss so}", "type", "text", "text", data);
    }
    if (item->type == PLATEN_ITEM_IMAGE) {
        return json_pack("{ss so}", "type", "image", "source", data);
    }
    return json_pack("{ss ss so so}", "type",
                     item->type == PLATEN_ITEM_BARCODE ? "barcode" : "symbol", "symbology",
                     item->symbology, "data", data, "data_hex",
                     report_hex((const uint8_t *)item->data, item->data_length));
}

/* Takes both references. */
static json_t *with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new_nocheck(object, key, value) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

static json_t *with_number(json_t *object, const char *key, json_int_t number)
{
    return with(object, key, json_integer(number));
}

json_t *report_item(const PlatenItem *item, int top)
{
    json_t *object = report_content(item);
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
        object = with(object, "style", report_style(&item->style));
    }
    return object;
}

json_t *report_event(const PlatenEvent *event)
{
    static const char types[][6] = {"cut", "pulse", "beep"};
    json_t *object =
        json_pack("{ss sI}", "type", types[event->type], "offset", (json_int_t)event->offset);
    if (event->type == PLATEN_EVENT_CUT) {
        return with(object, "cut", report_cut(event->cut));
    }
    if (event->type == PLATEN_EVENT_BEEP) {
        return with_number(object, "count", event->count);
    }
    object = with_number(object, "pin", event->pin);
    object = with_number(object, "on_ms", event->on_ms);
    return with_number(object, "off_ms", event->off_ms);
}

json_t *report_diagnostic(const PlatenDiagnostic *diagnostic)
{
    json_t *object = json_pack("{ss ss}", "code", diagnostic->code, "severity",
                               severity_name(diagnostic->severity));
    object = with_number(object, "offset", (json_int_t)diagnostic->offset);
    object = with_number(object, "length", (json_int_t)diagnostic->length);
    object = with(object, "message", report_text(diagnostic->message));
    object = with(object, "cure", report_text(diagnostic->cure));
    return with_number(object, "repeats", (json_int_t)diagnostic->repeats);
}

json_t *report_diagnostics(const DiagnosticList *diagnostics)
{
    json_t *array = json_array();
    for (size_t index = 0; index < diagnostics->count; index++) {
        if (json_array_append_new(array, report_diagnostic(&diagnostics->entries[index])) != 0) {
            json_decref(array);
            return NULL;
        }
    }
    return array;
}

/* jansson lets DEL and U+0080 to U+009F pass, and a terminal may obey those. */
static int append_dumped(const char *bytes, size_t length, void *context)
{
    const uint8_t *text = (const uint8_t *)bytes;
    size_t start = 0;
    for (size_t at = 0; at < length; at++) {
        const bool is_c1 = text[at] == 0xC2 && at + 1 < length && text[at + 1] < 0xA0;
        if (is_c1 || text[at] == 0x7F) {
            buffer_append(context, text + start, at - start);
            at += is_c1;
            buffer_printf(context, "\\u%04x", text[at]);
            start = at + 1;
        }
    }
    buffer_append(context, text + start, length - start);
    return 0;
}

void report_append(Buffer *text, json_t *value)
{
    if (value == NULL || json_dump_callback(value, append_dumped, text, JSON_ENCODE_ANY) != 0) {
        text->failed = true;
    }
    json_decref(value);
}

/* The document is written entry by entry, one a line: a roll's tree would dwarf its paper. */
typedef struct Report {
    const PlatenReceipt *receipt;
    const OutputOptions *options;
    Sink sink;
    PlatenError *error;
    Buffer text;
} Report;

static bool write_entry(Report *report, bool is_first, size_t indent, json_t *entry)
{
    buffer_append_text(&report->text, is_first ? "\n" : ",\n");
    buffer_append_repeated(&report->text, ' ', indent);
    report_append(&report->text, entry);
    return sink_drain_if_full(report->sink, &report->text, report->error);
}

static bool write_sheet(Report *report, const PlatenSheet *sheet)
{
    buffer_printf(&report->text, "\n  {\"height\": %d, \"cut\": ", sheet->height);
    report_append(&report->text, report_cut(sheet->cut));
    buffer_append_text(&report->text, ", \"items\": [");
    for (size_t index = 0; index < sheet->item_count; index++) {
        const PlatenItem *item = &report->receipt->items.entries[sheet->first_item + index];
        if (!write_entry(report, index == 0, 3, report_item(item, sheet->y))) {
            return false;
        }
    }
    buffer_append_text(&report->text, "]}");
    return sink_drain_if_full(report->sink, &report->text, report->error);
}

static bool write_sheets(Report *report)
{
    const IndexRange sheets = output_sheets(report->receipt, report->options);
    buffer_append_text(&report->text, ",\n \"sheets\": [");
    for (size_t index = sheets.first; index < sheets.end; index++) {
        buffer_append_text(&report->text, index > sheets.first ? "," : "");
        if (!write_sheet(report, &report->receipt->sheets[index])) {
            return false;
        }
    }
    buffer_append_text(&report->text, "]");
    return true;
}

static bool write_events(Report *report)
{
    const IndexRange events = output_events(report->receipt, report->options);
    buffer_append_text(&report->text, ",\n \"events\": [");
    for (size_t index = events.first; index < events.end; index++) {
        if (!write_entry(report, index == events.first, 2,
                         report_event(&report->receipt->events[index]))) {
            return false;
        }
    }
    buffer_append_text(&report->text, "]");
    return true;
}

/* These belong to the job and not to a sheet, so they go with the first one only. */
static bool write_replies_and_diagnostics(Report *report)
{
    const PlatenReceipt *receipt = report->receipt;
    const bool wanted = report->options->sheet <= 1;
    buffer_append_text(&report->text, ",\n \"replies\": ");
    report_append(&report->text,
                  report_hex(receipt->replies.data, wanted ? receipt->replies.length : 0));
    buffer_append_text(&report->text, ",\n \"diagnostics\": [");
    for (size_t index = 0; wanted && index < receipt->diagnostics.count; index++) {
        if (!write_entry(report, index == 0, 2,
                         report_diagnostic(&receipt->diagnostics.entries[index]))) {
            return false;
        }
    }
    buffer_append_text(&report->text, "]");
    return true;
}

bool report_write(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                  PlatenError *error)
{
    Report report = {.receipt = receipt, .options = options, .sink = sink, .error = error};
    buffer_printf(&report.text, "{\"version\": %d, \"profile\": ", REPORT_VERSION);
    report_append(&report.text, report_text(receipt->profile_name));
    buffer_printf(&report.text, ", \"width\": %d, \"dpi\": %d", receipt->dots.width, receipt->dpi);
    bool done =
        write_sheets(&report) && write_events(&report) && write_replies_and_diagnostics(&report);
    buffer_append_text(&report.text, "}\n");
    done = done && sink_drain(sink, &report.text, error);
    buffer_free(&report.text);
    return done;
}
