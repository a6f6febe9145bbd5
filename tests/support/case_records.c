#include "tests/support/case_expect.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/utf8.h"
#include "emulator/paper/receipt.h"

enum {
    MOST_SHOWN = 20
};

#define ITEM_KEYS " x y width height rotation line indent offset length "

typedef struct Kind {
    const char *name;
    const char *keys;
    bool is_item;
} Kind;

/* The first four are in the order of PlatenItemType. */
static const Kind kinds[] = {
    {"text", ITEM_KEYS "font size underline emphasis reverse sideways user-defined red advance ",
     true},
    {"image", ITEM_KEYS, true},
    {"barcode", ITEM_KEYS "type ", true},
    {"symbol", ITEM_KEYS "type ", true},
    {"item", ITEM_KEYS},
    {"paper", " width height sheets "},
    {"sheet", " y height items cut "},
    {"ink", " x y width height dots "},
    {"event", " offset line cut pin on off count "},
    {"diagnostic", " offset length severity repeats says "},
};

static const char *const cut_names[] = {"none", "full", "partial"};
static const char *const event_names[] = {"cut", "pulse", "beep"};

static void take_quoted(TextSpan *line, Buffer *value)
{
    while (!span_is_empty(*line) && !span_take(line, "\"")) {
        int64_t byte = 0;
        if (span_take(line, "\\x")) {
            span_to_number(span_take_digits(line, 16, 2), 16, 2, &byte);
        } else if (span_take(line, "\\\"") || span_take(line, "\\\\")) {
            byte = (uint8_t)line->at[-1];
        } else {
            byte = (uint8_t)*line->at++;
        }
        buffer_append_byte(value, (uint8_t)byte);
    }
}

bool field_take(TextSpan *line, Field *field)
{
    span_skip_blanks(line);
    if (span_is_empty(*line) || *line->at == '#') {
        return false;
    }
    buffer_truncate(&field->value, 0);
    TextSpan word = span_take_word(line, "=\"");
    field->key = (TextSpan){word.at, word.at};
    if (span_take(line, "=")) {
        field->key = word;
        word = span_take_word(line, "\"");
    }
    buffer_append(&field->value, word.at, span_length(word));
    if (span_take(line, "\"")) {
        take_quoted(line, &field->value);
    }
    return true;
}

static void append_quoted(Buffer *records, const char *text, size_t length)
{
    Buffer escaped = {0};
    for (size_t index = 0; index < length; index++) {
        buffer_append_text(&escaped, is_one_of(text[index], "\"\\") ? "\\" : "");
        buffer_append_byte(&escaped, (uint8_t)text[index]);
    }
    buffer_append_byte(records, '"');
    utf8_append_printable(records, escaped.data, escaped.length);
    buffer_append_byte(records, '"');
    buffer_free(&escaped);
}

static void describe_item(const PlatenItem *item, Buffer *records)
{
    buffer_printf(records, "%s ", kinds[item->type].name);
    append_quoted(records, item->data, item->data_length);
    buffer_printf(
        records,
        " x=%d y=%d width=%d height=%d rotation=%d line=%d indent=%d offset=%zu length=%zu",
        item->x, item->y, item->width, item->height, item->rotation, item->line, item->indent,
        item->offset, item->length);
    if (item->symbology != NULL) {
        buffer_printf(records, " type=\"%s\"", item->symbology);
    }
    if (item->type == PLATEN_ITEM_TEXT) {
        const PlatenTextStyle *style = &item->style;
        buffer_printf(records,
                      " font=%s size=%dx%d underline=%d emphasis=%d reverse=%d sideways=%d"
                      " user-defined=%d red=%d advance=%d",
                      font_name(style->font), style->width_factor, style->height_factor,
                      style->underline_dots, style->emphasis, style->reverse, style->sideways,
                      style->user_defined, style->red, item->advance);
    }
    buffer_append_byte(records, '\n');
}

static void describe_event(const PlatenEvent *event, Buffer *records)
{
    buffer_printf(records, "event %s offset=%zu line=%d ", event_names[event->type], event->offset,
                  event->line);
    if (event->type == PLATEN_EVENT_CUT) {
        buffer_printf(records, "cut=%s\n", cut_names[event->cut]);
    } else if (event->type == PLATEN_EVENT_PULSE) {
        buffer_printf(records, "pin=%d on=%d off=%d\n", event->pin, event->on_ms, event->off_ms);
    } else {
        buffer_printf(records, "count=%d\n", event->count);
    }
}

static void describe_diagnostic(const PlatenDiagnostic *diagnostic, Buffer *records)
{
    Buffer words = {0};
    buffer_printf(&words, "%s %s", diagnostic->message, diagnostic->cure);
    buffer_printf(records, "diagnostic %s offset=%zu length=%zu severity=%s repeats=%zu says=",
                  diagnostic->code, diagnostic->offset, diagnostic->length,
                  platen_severity_name(diagnostic->severity), diagnostic->repeats);
    append_quoted(records, buffer_text(&words), words.length);
    buffer_append_byte(records, '\n');
    buffer_free(&words);
}

static void describe_ink(const Bitmap *dots, Buffer *records)
{
    Rect box = {0};
    size_t count = 0;
    for (int y = 0; y < dots->height; y++) {
        const bool has_ink = bitmap_has_ink(dots, (Rect){0, y, dots->width, 1});
        for (int x = 0; has_ink && x < dots->width; x++) {
            if (bitmap_dot(dots, x, y)) {
                box = rect_union(box, (Rect){x, y, 1, 1});
                count++;
            }
        }
    }
    if (count > 0) {
        buffer_printf(records, "ink x=%d y=%d width=%d height=%d dots=%zu\n", box.x, box.y,
                      box.width, box.height, count);
    }
}

void records_describe(const PlatenReceipt *receipt, Buffer *records)
{
    buffer_printf(records, "paper width=%d height=%d sheets=%zu\n", receipt->dots.width,
                  receipt->dots.height, receipt->sheet_count);
    describe_ink(&receipt->dots, records);
    for (size_t index = 0; index < receipt->sheet_count; index++) {
        const PlatenSheet *sheet = &receipt->sheets[index];
        buffer_printf(records, "sheet %zu y=%d height=%d items=%zu cut=%s\n", index + 1, sheet->y,
                      sheet->height, sheet->item_count, cut_names[sheet->cut]);
    }
    for (size_t index = 0; index < receipt->items.count; index++) {
        describe_item(&receipt->items.entries[index], records);
    }
    for (size_t index = 0; index < receipt->event_count; index++) {
        describe_event(&receipt->events[index], records);
    }
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        describe_diagnostic(&receipt->diagnostics.entries[index], records);
    }
}

static const Kind *find_kind(TextSpan name)
{
    for (size_t index = 0; index < ARRAY_LENGTH(kinds); index++) {
        if (span_equals(name, kinds[index].name)) {
            return &kinds[index];
        }
    }
    return NULL;
}

static bool is_event_name(const char *name)
{
    for (size_t index = 0; index < ARRAY_LENGTH(event_names); index++) {
        if (strcmp(name, event_names[index]) == 0) {
            return true;
        }
    }
    return false;
}

/* A misspelt word would match nothing, and so make "expect no ..." pass for ever. */
static bool check_field(const Kind *kind, const Field *field, PlatenError *error)
{
    const char *value = buffer_text(&field->value);
    if (span_is_empty(field->key)) {
        DiagnosticCode code = DIAGNOSTIC_CODE_COUNT;
        const bool known = strcmp(kind->name, "diagnostic") == 0
                               ? diagnostic_find(value, &code)
                               : strcmp(kind->name, "event") != 0 || is_event_name(value);
        return known || error_set(error, PLATEN_ERROR_INVALID, "unknown %s %s", kind->name, value);
    }
    char key[64];
    snprintf(key, sizeof key, " %.*s ", (int)span_length(field->key), field->key.at);
    return strstr(kind->keys, key) != NULL ||
           error_set(error, PLATEN_ERROR_INVALID, "unknown field%sof %s; it has%s", key, kind->name,
                     kind->keys);
}

bool records_check_pattern(TextSpan kind, TextSpan fields, PlatenError *error)
{
    const Kind *found = find_kind(kind);
    bool ok = found != NULL || error_set(error, PLATEN_ERROR_INVALID, "unknown expectation '%s'",
                                         span_excerpt(kind).text);
    Field field = {0};
    while (ok && field_take(&fields, &field)) {
        ok = check_field(found, &field, error);
    }
    buffer_free(&field.value);
    return ok;
}

static bool fields_agree(const Field *wanted, const Field *actual)
{
    if (span_length(wanted->key) != span_length(actual->key) ||
        memcmp(wanted->key.at, actual->key.at, span_length(wanted->key)) != 0) {
        return false;
    }
    const char *part = buffer_text(&wanted->value);
    const char *whole = buffer_text(&actual->value);
    if (span_equals(wanted->key, "says")) {
        return strstr(whole, part) != NULL;
    }
    return wanted->value.length == actual->value.length &&
           memcmp(part, whole, wanted->value.length) == 0;
}

static bool has_fields(TextSpan record, TextSpan fields)
{
    Field wanted = {0};
    Field actual = {0};
    bool found = true;
    while (found && field_take(&fields, &wanted)) {
        found = false;
        for (TextSpan rest = record; !found && field_take(&rest, &actual);) {
            found = fields_agree(&wanted, &actual);
        }
    }
    buffer_free(&wanted.value);
    buffer_free(&actual.value);
    return found;
}

size_t records_count(const Buffer *records, TextSpan kind, TextSpan fields, Buffer *seen)
{
    size_t matches = 0;
    size_t shown = 0;
    for (TextSpan rest = span_of(buffer_text(records)); !span_is_empty(rest);) {
        TextSpan record = span_take_line(&rest);
        const TextSpan whole = record;
        const Kind *own = find_kind(span_take_word(&record, ""));
        if (own == find_kind(kind) || (own->is_item && span_equals(kind, "item"))) {
            matches += has_fields(record, fields);
            if (shown++ < MOST_SHOWN) {
                buffer_printf(seen, "\n            %.*s", (int)span_length(whole), whole.at);
            }
        }
    }
    return matches;
}
