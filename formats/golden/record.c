#include "formats/golden/golden.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "formats/output/png.h"

enum {
    RECORD_VERSION = 2,
    /* These are beyond any paper, and small enough that sums of places fit an int. */
    MAX_ACROSS_DOTS = 1 << 16,
    MAX_DOWN_DOTS = 1 << 27,
    MAX_TEXT_BYTES = 1 << 13,
    MAX_NAME_BYTES = 255,
    MAX_CHANGES_BYTES = 1 << 16,
    MAX_FINDINGS = 100,
};

typedef enum StyleFlag {
    FLAG_EMPHASIS = 1,
    FLAG_REVERSE = 2,
    FLAG_SIDEWAYS = 4,
    FLAG_USER_DEFINED = 8,
    FLAGS_ALL = 15,
} StyleFlag;

/* Writing */

/* Seven bits a byte, lowest first; the top bit says that more follow. */
static void put_count(Buffer *record, size_t count)
{
    for (; count >= 0x80; count >>= 7) {
        buffer_append_byte(record, (uint8_t)(count | 0x80));
    }
    buffer_append_byte(record, (uint8_t)count);
}

static void put_number(Buffer *record, int number)
{
    put_count(record, (uint32_t)number);
}

static void put_string(Buffer *record, const char *bytes, size_t length)
{
    put_count(record, length);
    buffer_append(record, bytes, length);
}

static void put_text(Buffer *record, const char *text)
{
    put_string(record, text, text != NULL ? strlen(text) : 0);
}

static void put_origin(Buffer *record, const PlatenReceipt *receipt)
{
    put_text(record, buffer_text(&receipt->profile_changes));
    put_count(record, receipt->face);
    put_count(record, (uint32_t)(receipt->font_fingerprint >> 32));
    put_count(record, (uint32_t)receipt->font_fingerprint);
}

static void put_findings(Buffer *record, const DiagnosticList *list, size_t most)
{
    size_t left = 0;
    for (size_t index = 0; index < list->count && left < most; index++) {
        left += list->entries[index].severity != PLATEN_SEVERITY_NOTE;
    }
    put_count(record, left);
    for (const PlatenDiagnostic *finding = list->entries; left > 0; finding++) {
        if (finding->severity != PLATEN_SEVERITY_NOTE) {
            put_text(record, finding->code);
            put_count(record, min_size(finding->offset, INT_MAX));
            put_count(record, min_size(finding->length, INT_MAX));
            put_text(record, finding->message);
            put_text(record, finding->cure);
            left--;
        }
    }
}

static void put_events(Buffer *record, const PlatenReceipt *receipt)
{
    size_t kept = 0;
    for (size_t index = 0; index < receipt->event_count; index++) {
        kept += receipt->events[index].type != PLATEN_EVENT_BEEP;
    }
    put_count(record, kept);
    for (size_t index = 0; index < receipt->event_count; index++) {
        const PlatenEvent *event = &receipt->events[index];
        if (event->type == PLATEN_EVENT_BEEP) {
            continue;
        }
        put_count(record, event->type);
        put_number(record, event->line);
        if (event->type == PLATEN_EVENT_CUT) {
            put_count(record, event->cut);
        } else {
            put_number(record, event->pin);
            put_number(record, event->on_ms);
            put_number(record, event->off_ms);
        }
    }
}

static void put_style(Buffer *record, const PlatenTextStyle *style)
{
    put_count(record, style->font);
    put_count(record, style->width_factor);
    put_count(record, style->height_factor);
    put_count(record, style->underline_dots);
    put_number(record, (style->emphasis ? FLAG_EMPHASIS : 0) | (style->reverse ? FLAG_REVERSE : 0) |
                           (style->sideways ? FLAG_SIDEWAYS : 0) |
                           (style->user_defined ? FLAG_USER_DEFINED : 0));
}

static void put_item(Buffer *record, const PlatenItem *item)
{
    const int numbers[] = {(int)item->type,     item->x,    item->y,     item->width, item->height,
                           item->rotation / 90, item->line, item->indent};
    for (size_t index = 0; index < ARRAY_LENGTH(numbers); index++) {
        put_number(record, numbers[index]);
    }
    put_string(record, item->data, item->data_length);
    if (item->type == PLATEN_ITEM_TEXT) {
        put_number(record, item->advance);
        put_style(record, &item->style);
    } else if (item->type != PLATEN_ITEM_IMAGE) {
        put_text(record, item->symbology);
        put_text(record, item->encoding);
    }
}

bool record_write(const PlatenReceipt *receipt, bool with_findings, Buffer *record,
                  PlatenError *error)
{
    char *transcript = platen_receipt_text(receipt, error);
    if (transcript == NULL) {
        return false;
    }
    put_number(record, RECORD_VERSION);
    put_text(record, receipt->profile_name);
    put_number(record, receipt->dpi);
    put_text(record, transcript);
    platen_text_free(transcript);
    put_origin(record, receipt);
    put_findings(record, &receipt->diagnostics, with_findings ? MAX_FINDINGS : 0);
    put_events(record, receipt);
    put_count(record, receipt->sheet_count);
    for (size_t index = 0; index < receipt->sheet_count; index++) {
        const PlatenSheet *sheet = &receipt->sheets[index];
        put_number(record, sheet->height);
        put_count(record, sheet->cut);
        put_count(record, sheet->item_count);
        for (size_t item = 0; item < sheet->item_count; item++) {
            put_item(record, &receipt->items.entries[sheet->first_item + item]);
        }
    }
    return buffer_ok(record, error);
}

/* Reading */

/* After a failure every read gives its least value, so loops end and callers check once. */
typedef struct RecordReader {
    const uint8_t *bytes;
    size_t length;
    size_t at;
    int version;
    PlatenStatus status;
} RecordReader;

typedef struct String {
    const char *bytes;
    size_t length;
} String;

static bool require(RecordReader *reader, bool condition, PlatenStatus failure)
{
    if (!condition && reader->status == PLATEN_OK) {
        reader->status = failure;
    }
    return reader->status == PLATEN_OK;
}

static int get_number(RecordReader *reader, int least, int most)
{
    int64_t number = 0;
    bool more = true;
    for (int shift = 0; more; shift += 7) {
        if (!require(reader, reader->at < reader->length && shift < 32, PLATEN_ERROR_INVALID)) {
            return least;
        }
        const uint8_t byte = reader->bytes[reader->at++];
        number |= (int64_t)(byte & 0x7F) << shift;
        more = byte >= 0x80;
    }
    number -= number > INT32_MAX ? (int64_t)1 << 32 : 0;
    return require(reader, number >= least && number <= most, PLATEN_ERROR_INVALID) ? (int)number
                                                                                    : least;
}

/* Whatever is counted takes a byte or more, so a count cannot promise more than the file holds. */
static size_t get_count(RecordReader *reader, int most)
{
    const size_t count = (size_t)get_number(reader, 0, most);
    return require(reader, count <= reader->length - reader->at, PLATEN_ERROR_INVALID) ? count : 0;
}

/* Even an empty line takes a byte of the transcript. A larger number would only waste time. */
static int get_line(RecordReader *reader)
{
    return get_number(reader, 0, (int)min_size(reader->length, INT_MAX - 1));
}

static String get_string(RecordReader *reader, int most_bytes)
{
    const size_t length = get_count(reader, most_bytes);
    const String string = {(const char *)reader->bytes + reader->at, length};
    reader->at += length;
    return string;
}

static void *allocate(RecordReader *reader, size_t count, size_t size)
{
    void *entries = calloc(count + 1, size);
    require(reader, entries != NULL, PLATEN_ERROR_MEMORY);
    return entries;
}

/* Appends a string, which must be UTF-8 with no NUL. */
static void get_text(RecordReader *reader, int most_bytes, Buffer *text)
{
    const String string = get_string(reader, most_bytes);
    require(reader,
            utf8_is_valid((const uint8_t *)string.bytes, string.length) &&
                memchr(string.bytes, '\0', string.length) == NULL,
            PLATEN_ERROR_INVALID);
    if (string.length > 0) {
        buffer_append(text, string.bytes, string.length);
    }
    require(reader, !text->failed, PLATEN_ERROR_MEMORY);
}

static void get_origin(RecordReader *reader, PlatenReceipt *receipt)
{
    get_text(reader, MAX_CHANGES_BYTES, &receipt->profile_changes);
    receipt->face = (Typeface)get_number(reader, 0, TYPEFACE_COUNT - 1);
    receipt->font_fingerprint = (uint64_t)(uint32_t)get_number(reader, INT_MIN, INT_MAX) << 32;
    receipt->font_fingerprint |= (uint32_t)get_number(reader, INT_MIN, INT_MAX);
}

/* One whose code this release does not know is left out. */
static void get_finding(RecordReader *reader, DiagnosticList *list)
{
    Buffer code = {0};
    Buffer message = {0};
    Buffer cure = {0};
    Finding finding = {0};
    get_text(reader, MAX_NAME_BYTES, &code);
    finding.offset = (size_t)get_number(reader, 0, INT_MAX);
    finding.length = (size_t)get_number(reader, 0, INT_MAX);
    get_text(reader, MAX_TEXT_BYTES, &message);
    get_text(reader, MAX_TEXT_BYTES, &cure);
    finding.message = buffer_text(&message);
    finding.cure = buffer_text(&cure);
    if (reader->status == PLATEN_OK && diagnostic_find(buffer_text(&code), &finding.code)) {
        require(reader, diagnostic_list_add(list, &finding, SIZE_MAX), PLATEN_ERROR_MEMORY);
    }
    buffer_free(&code);
    buffer_free(&message);
    buffer_free(&cure);
}

static void get_events(RecordReader *reader, PlatenReceipt *receipt)
{
    const size_t count = get_count(reader, INT_MAX);
    receipt->events = allocate(reader, count, sizeof *receipt->events);
    while (receipt->event_count < count && reader->status == PLATEN_OK) {
        PlatenEvent *event = &receipt->events[receipt->event_count++];
        event->type = (PlatenEventType)get_number(reader, PLATEN_EVENT_CUT, PLATEN_EVENT_PULSE);
        event->line = get_line(reader);
        if (event->type == PLATEN_EVENT_CUT) {
            event->cut = (PlatenCut)get_number(reader, PLATEN_CUT_NONE, PLATEN_CUT_PARTIAL);
        } else {
            event->pin = get_number(reader, 0, UINT8_MAX);
            event->on_ms = get_number(reader, 0, INT_MAX);
            event->off_ms = get_number(reader, 0, INT_MAX);
        }
    }
}

static void get_style(RecordReader *reader, PlatenTextStyle *style)
{
    style->font = (PlatenFont)get_number(reader, PLATEN_FONT_A, PLATEN_FONT_E);
    style->width_factor = (uint8_t)get_number(reader, 0, UINT8_MAX);
    style->height_factor = (uint8_t)get_number(reader, 0, UINT8_MAX);
    style->underline_dots = (uint8_t)get_number(reader, 0, UINT8_MAX);
    const int flags = get_number(reader, 0, FLAGS_ALL);
    style->emphasis = (flags & FLAG_EMPHASIS) != 0;
    style->reverse = (flags & FLAG_REVERSE) != 0;
    style->sideways = (flags & FLAG_SIDEWAYS) != 0;
    style->user_defined = (flags & FLAG_USER_DEFINED) != 0;
}

/* An item owns only its data, so its other strings live behind that. */
static void keep_item(RecordReader *reader, PlatenItem *item, String data, String symbology,
                      String encoding, ItemList *items)
{
    char *strings = allocate(reader, data.length + 1 + symbology.length + 1 + encoding.length, 1);
    if (reader->status == PLATEN_OK) {
        item->data = memcpy(strings, data.bytes, data.length);
        item->data_length = data.length;
        char *behind = strings + data.length + 1;
        if (symbology.bytes != NULL) {
            item->symbology = memcpy(behind, symbology.bytes, symbology.length);
        }
        if (encoding.length > 0) {
            item->encoding = memcpy(behind + symbology.length + 1, encoding.bytes, encoding.length);
        }
    }
    if (reader->status != PLATEN_OK || !item_list_move(items, item)) {
        require(reader, false, PLATEN_ERROR_MEMORY);
        free(strings);
    }
}

/* It goes into messages and transcripts as it is. */
static String get_plain_name(RecordReader *reader)
{
    const String name = get_string(reader, MAX_NAME_BYTES);
    for (size_t at = 0; at < name.length; at++) {
        require(reader, name.bytes[at] >= ' ' && name.bytes[at] <= '~', PLATEN_ERROR_INVALID);
    }
    return name;
}

static void get_item(RecordReader *reader, ItemList *items)
{
    PlatenItem item = {0};
    item.type = (PlatenItemType)get_number(reader, PLATEN_ITEM_TEXT, PLATEN_ITEM_SYMBOL);
    item.x = get_number(reader, -MAX_ACROSS_DOTS, MAX_ACROSS_DOTS);
    item.y = get_number(reader, -MAX_DOWN_DOTS, MAX_DOWN_DOTS);
    item.width = get_number(reader, 0, MAX_ACROSS_DOTS);
    item.height = get_number(reader, 0, MAX_DOWN_DOTS);
    item.rotation = 90 * get_number(reader, TURN_NONE, TURN_THREE_QUARTERS);
    item.line = get_line(reader);
    item.indent = get_number(reader, -MAX_ACROSS_DOTS, MAX_ACROSS_DOTS);
    const String data =
        get_string(reader, item.type == PLATEN_ITEM_TEXT ? MAX_TEXT_BYTES : INT_MAX);
    String symbology = {0};
    String encoding = {0};
    if (item.type == PLATEN_ITEM_TEXT) {
        require(reader, utf8_is_valid((const uint8_t *)data.bytes, data.length),
                PLATEN_ERROR_INVALID);
        item.advance = get_number(reader, 0, MAX_ACROSS_DOTS);
        get_style(reader, &item.style);
    } else if (item.type != PLATEN_ITEM_IMAGE) {
        symbology = get_plain_name(reader);
        encoding = reader->version >= 2 ? get_plain_name(reader) : encoding;
    }
    keep_item(reader, &item, data, symbology, encoding, items);
}

static void get_sheets(RecordReader *reader, PlatenReceipt *receipt)
{
    const size_t count = get_count(reader, INT_MAX);
    require(reader, count > 0, PLATEN_ERROR_INVALID);
    receipt->sheets = allocate(reader, count, sizeof *receipt->sheets);
    for (int y = 0; receipt->sheet_count < count && reader->status == PLATEN_OK;) {
        PlatenSheet *sheet = &receipt->sheets[receipt->sheet_count++];
        sheet->y = y;
        sheet->height = get_number(reader, 0, MAX_DOWN_DOTS - y);
        sheet->cut = (PlatenCut)get_number(reader, PLATEN_CUT_NONE, PLATEN_CUT_PARTIAL);
        sheet->first_item = receipt->items.count;
        sheet->item_count = get_count(reader, INT_MAX);
        for (size_t index = 0; index < sheet->item_count && reader->status == PLATEN_OK; index++) {
            get_item(reader, &receipt->items);
        }
        y += sheet->height;
    }
}

bool record_read(const uint8_t *bytes, size_t length, PlatenReceipt *receipt, PlatenError *error)
{
    RecordReader reader = {.bytes = bytes, .length = length};
    reader.version = get_number(&reader, 1, INT_MAX);
    if (reader.version > RECORD_VERSION) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the golden has format version %d, and this Platen reads up to version "
                         "%d; install a newer Platen",
                         reader.version, RECORD_VERSION);
    }
    const String profile = get_string(&reader, PROFILE_NAME_SIZE - 1);
    memcpy(receipt->profile_name, profile.bytes, profile.length);
    receipt->profile_name[profile.length] = '\0';
    receipt->dpi = get_number(&reader, 1, INT_MAX);
    get_string(&reader, INT_MAX); /* The transcript is for other tools: the items say more. */
    receipt->face = TYPEFACE_CLASSIC;
    if (reader.version >= 2) {
        get_origin(&reader, receipt);
        for (size_t left = get_count(&reader, MAX_FINDINGS); left > 0; left--) {
            get_finding(&reader, &receipt->diagnostics);
        }
    }
    get_events(&reader, receipt);
    get_sheets(&reader, receipt);
    if (require(&reader, reader.at == length, PLATEN_ERROR_INVALID)) {
        return true;
    }
    if (reader.status == PLATEN_ERROR_MEMORY) {
        return error_out_of_memory(error);
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "its " PNG_GOLDEN_CHUNK " chunk is damaged near byte %zu", reader.at);
}
