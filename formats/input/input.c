#include "platen.h"

#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/saved_text.h"
#include "formats/epos/epos.h"
#include "formats/input/capture.h"
#include "formats/input/listing.h"
#include "formats/input/reading.h"

enum {
    LONGEST_TITLE_WORD = 60,
    MOST_BYTES_PER_TITLE_WORD = 8, /* A date and a time may read as that many. */
    BYTES_TO_GLANCE_AT = 64,
    END_OF_FILE_MARK = 0x1A, /* Old DOS and Windows tools end a text with it. */
};

struct PlatenInputForm {
    const char *name;
    Reader *read; /* NULL unless it is a text form. */
    /* Whether a first line may be passed over as a title. NULL if the reader sees to that. */
    bool (*allows_title)(TextSpan line);
    bool nests; /* It is met inside strings too, as base64 is in JSON. */
};

static bool allows_any_title(TextSpan line)
{
    (void)line;
    return true;
}

static bool has_no_bracket(TextSpan line)
{
    return !span_has_one_of(line, "[{\"=") && !is_one_of(line.end[-1], "(,;");
}

static bool has_no_percent(TextSpan line)
{
    return !span_has_one_of(line, "%");
}

/* In the order of recognition. A dump's offsets, and most numbers, would also pass for hex. */
static const PlatenInputForm forms[] = {
    {"raw"},
    {"listing", read_listing, may_head_listing},
    {"dump", read_any_dump, allows_any_title},
    {"tags", read_tags},
    {"array", read_numbers, has_no_bracket},
    {"string", read_string, NULL, true},
    {"hex", read_hex, allows_any_title, true},
    {"url", read_url, has_no_percent, true},
    {"base64", read_base64, allows_any_title, true},
    {"epos"},
    {"pcap"},
};
static const PlatenInputForm *const raw_form = &forms[0];
static const PlatenInputForm *const listing_form = &forms[1];
static const PlatenInputForm *const epos_form = &forms[ARRAY_LENGTH(forms) - 2];
static const PlatenInputForm *const capture_form = &forms[ARRAY_LENGTH(forms) - 1];

const PlatenInputForm *platen_input_form(size_t index)
{
    return index < ARRAY_LENGTH(forms) ? &forms[index] : NULL;
}

const char *platen_input_form_name(const PlatenInputForm *form)
{
    return form->name;
}

const PlatenInputForm *platen_input_form_of_path(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension != NULL && strcasecmp(extension, ".listing") == 0 ? listing_form : NULL;
}

bool platen_input_form_find(const char *name, const PlatenInputForm **form, PlatenError *error)
{
    static const char aliases[][2][10] = {
        {"xxd", "dump"},    {"hexdump", "dump"}, {"od", "dump"}, {"wireshark", "dump"},
        {"pcapng", "pcap"}, {"btsnoop", "pcap"}, {"bin", "raw"},
    };
    *form = NULL;
    for (size_t index = 0; index < ARRAY_LENGTH(aliases); index++) {
        name = strcasecmp(name, aliases[index][0]) == 0 ? aliases[index][1] : name;
    }
    for (size_t index = 0; index < ARRAY_LENGTH(forms); index++) {
        *form = strcasecmp(name, forms[index].name) == 0 ? &forms[index] : *form;
    }
    if (*form != NULL || strcasecmp(name, "auto") == 0) {
        return true;
    }
    Buffer names = {0};
    for (size_t index = 0; index < ARRAY_LENGTH(forms); index++) {
        buffer_printf(&names, ", %s", forms[index].name);
    }
    error_format(error, PLATEN_ERROR_INVALID, "unknown input form '%s'; use one of auto%s",
                 span_excerpt(span_of(name)).text, buffer_text(&names));
    buffer_free(&names);
    return false;
}

/* Titles */

static Reading read_as(const PlatenInputForm *form, const char *file, TextSpan text,
                       bool is_asked_for)
{
    Reading reading = {.text = file, .is_asked_for = is_asked_for};
    form->read(text, &reading);
    return reading;
}

/* Has a word that is no mistyped number, and nothing as long as data. */
static bool has_prose(TextSpan line)
{
    bool found = false;
    for (; !span_is_empty(line); span_skip_blanks(&line)) {
        TextSpan word = span_take_word(&line, "");
        if (span_length(word) > LONGEST_TITLE_WORD) {
            return false;
        }
        for (size_t letters = 0, not_hex = 0; !span_is_empty(word); word.at++) {
            const bool is_prose =
                is_letter(*word.at) || (*word.at & 0x80) != 0 || is_one_of(*word.at, "=-");
            letters = is_prose ? letters + 1 : 0;
            not_hex = is_prose ? not_hex + (digit_value(*word.at) >= 16) : 0;
            found |= letters >= 3 && not_hex > 0;
        }
    }
    return found;
}

static bool is_ascii_text(const Buffer *bytes)
{
    for (size_t at = 0; at < bytes->length; at++) {
        if (bytes->data[at] > '~' || (bytes->data[at] < ' ' && bytes->data[at] != '\n')) {
            return false;
        }
    }
    return true;
}

/* Any word is base64 of something, but of nothing that a job starts with. */
static bool holds_data(const PlatenInputForm *form, const Reading *line)
{
    const Buffer *bytes = &line->bytes;
    if (command_score(bytes) > 0) {
        return true;
    }
    if (form->read == read_base64) {
        return line->faults == 0 && is_ascii_text(bytes);
    }
    return bytes->length > MOST_BYTES_PER_TITLE_WORD * line->faults;
}

static TextSpan without_comment(TextSpan line)
{
    static const char marks[][3] = {"#", "//", "/*"};
    for (size_t index = 0; index < ARRAY_LENGTH(marks); index++) {
        const char *mark = span_find(line, marks[index]);
        line.end = mark != NULL ? mark : line.end;
    }
    return line;
}

/* A damaged first line of data must never be dropped as a title. */
static bool is_title(const PlatenInputForm *form, TextSpan line, bool *out_of_memory)
{
    if (form->allows_title == NULL || !has_prose(without_comment(line)) ||
        !form->allows_title(line)) {
        return false;
    }
    Reading alone = read_as(form, line.at, line, form->read != read_url);
    const bool is_data = holds_data(form, &alone);
    *out_of_memory = alone.bytes.failed;
    buffer_free(&alone.bytes);
    return !is_data;
}

static bool is_accepted(const Reading *reading)
{
    return reading->is_asked_for || reading->bytes.failed || reading_is_job(reading) ||
           is_capture(&reading->bytes) ||
           (reading->faults == 0 && reading->likeness >= LIKENESS_FAIR &&
            (is_printing_frame(&reading->bytes) || !require_not_foreign(&reading->bytes, NULL)));
}

static Reading read_under_title(const PlatenInputForm *form, TextSpan text, bool is_asked_for)
{
    TextSpan rest = {span_trim(text).at, text.end};
    const TextSpan first_line = span_trim(span_take_line(&rest));
    bool out_of_memory = false;
    const bool has_title =
        !span_is_empty(span_trim(rest)) && is_title(form, first_line, &out_of_memory);
    if (out_of_memory) {
        return (Reading){.bytes.failed = true};
    }
    if (has_title) {
        Reading reading = read_as(form, text.at, rest, is_asked_for);
        if (is_accepted(&reading)) {
            return reading;
        }
        buffer_free(&reading.bytes);
    }
    return read_as(form, text.at, text, is_asked_for);
}

/* Recognition */

/* Replaces a string's characters with the job that they spell in another form, if they do. */
static bool read_nested(Reading *outer)
{
    const TextSpan text = {buffer_text(&outer->bytes),
                           buffer_text(&outer->bytes) + outer->bytes.length};
    for (size_t index = 0; index < ARRAY_LENGTH(forms); index++) {
        if (!forms[index].nests) {
            continue;
        }
        Reading inner = read_as(&forms[index], text.at, text, false);
        if (is_accepted(&inner)) {
            inner.text = outer->text;
            inner.fault_place = span_trim(span_of(outer->text)).at;
            if (outer->faults > 0) {
                inner.faults = outer->faults;
                inner.fault = outer->fault;
                inner.fault_place = outer->fault_place;
            }
            buffer_free(&outer->bytes);
            *outer = inner;
            return true;
        }
        buffer_free(&inner.bytes);
    }
    return false;
}

static bool recognise(TextSpan text, Reading *reading)
{
    for (size_t index = 0; index < ARRAY_LENGTH(forms); index++) {
        const PlatenInputForm *form = &forms[index];
        if (form->read == NULL) {
            continue;
        }
        *reading = read_under_title(form, text, false);
        if (is_accepted(reading) ||
            (form->read == read_string &&
             (reading->faults == 0 || reading->likeness == LIKENESS_CERTAIN) &&
             read_nested(reading))) {
            return true;
        }
        buffer_free(&reading->bytes);
    }
    return false;
}

/* No text form holds control bytes, and nearly every raw job starts with one. */
static bool holds_control(const uint8_t *bytes, size_t length, bool allow_nul)
{
    for (size_t at = 0; at < length; at++) {
        if (bytes[at] < ' ' && !is_one_of((char)bytes[at], "\t\n\r\f") &&
            !(allow_nul && bytes[at] == 0)) {
            return true;
        }
    }
    return false;
}

static bool may_be_text(const Buffer *content)
{
    const uint8_t *bytes = content->data;
    size_t length = content->length;
    /* In UTF-16, half of a letter may be any byte. */
    if (length >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0)) {
        return true;
    }
    if (length >= 4 && (bytes[0] == 0 || bytes[1] == 0)) {
        return (bytes[2] | bytes[3]) != 0 &&
               !holds_control(bytes, min_size(length, BYTES_TO_GLANCE_AT), true);
    }
    length -= length > 0 && bytes[length - 1] == END_OF_FILE_MARK;
    return length > 0 && !holds_control(bytes, length, false);
}

/* Blanks out the ``` lines that come with text copied from a chat or an issue. */
static void blank_fences(Buffer *text)
{
    TextSpan rest = {buffer_text(text), buffer_text(text) + text->length};
    while (!span_is_empty(rest)) {
        const TextSpan line = span_take_line(&rest);
        if (span_starts_with(line, "```") &&
            !span_has_one_of((TextSpan){line.at + 3, line.end}, "` ")) {
            memset(text->data + (line.at - buffer_text(text)), ' ', span_length(line));
        }
    }
}

static TextSpan prepare_text(const Buffer *content, Buffer *text)
{
    saved_text_decode(content->data, content->length, text);
    if (text->length > 0 && text->data[text->length - 1] == END_OF_FILE_MARK) {
        buffer_truncate(text, text->length - 1);
    }
    blank_fences(text);
    return (TextSpan){buffer_text(text), buffer_text(text) + text->length};
}

/* Decoding */

static bool unwrap(Buffer *content, StreamChoice *choice, PlatenError *error)
{
    Buffer job = {0};
    const bool ok = capture_read(content, choice, &job, error);
    buffer_free(ok ? content : &job);
    *content = ok ? job : *content;
    return ok;
}

static bool require_reading(const Reading *reading, PlatenError *error)
{
    if (!buffer_ok(&reading->bytes, error)) {
        return false;
    }
    if (reading->faults == 0) {
        return true;
    }
    error_format(error, reading->fault.status, "%s (read as %s)", reading->fault.message,
                 reading->description);
    if (reading->fault_place != NULL) {
        error_prefix(error, "line %zu: ", line_number(reading->text, reading->fault_place));
    }
    return false;
}

/* A listing says exactly what to send. Other forms may spell something that is not yet a job. */
static bool finish_reading(Reading *reading, StreamChoice *choice, PlatenError *error)
{
    if (!require_reading(reading, error)) {
        return false;
    }
    if (reading->likeness == LIKENESS_DECLARED) {
        return true;
    }
    if (is_capture(&reading->bytes) || is_printing_frame(&reading->bytes)) {
        reading->description = "a dump of packets";
        return unwrap(&reading->bytes, choice, error);
    }
    if (!reading->is_asked_for && !require_not_foreign(&reading->bytes, error)) {
        error_prefix(error, "read as %s, ", reading->description);
        return false;
    }
    return true;
}

static bool decode_text(Buffer *content, const PlatenInputForm *form, StreamChoice *choice,
                        const char **recognised, PlatenError *error)
{
    Buffer saved = {0};
    const TextSpan text = prepare_text(content, &saved);
    Reading reading = {0};
    bool ok = buffer_ok(&saved, error);
    if (ok && form != NULL) {
        reading = read_under_title(form, text, true);
    }
    if (ok && (form != NULL ||
               (!holds_control(saved.data, saved.length, false) && recognise(text, &reading)))) {
        ok = finish_reading(&reading, choice, error);
        if (ok) {
            const Buffer old = *content;
            *content = reading.bytes;
            reading.bytes = old;
            *recognised = reading.description;
        }
    }
    buffer_free(&reading.bytes);
    buffer_free(&saved);
    return ok;
}

bool platen_input_is_epos(const Buffer *content, const PlatenInputForm *form)
{
    return form == epos_form || (form == NULL && epos_is_document(content));
}

bool platen_input_decode_stream(Buffer *content, const PlatenInputForm *form, const char *stream,
                                const char **recognised, Buffer *streams, PlatenError *error)
{
    StreamChoice choice = {stream, streams};
    *recognised = NULL;
    if (form == raw_form) {
        return true;
    }
    if (platen_input_is_epos(content, form)) {
        *recognised = "ePOS-Print XML";
        return platen_epos_translate(content, NULL, NULL, error);
    }
    if (form == capture_form || (form == NULL && is_capture(content))) {
        const bool ok = unwrap(content, &choice, error);
        *recognised = choice.description;
        return ok;
    }
    if (form == NULL &&
        strncmp(buffer_text(content), LISTING_HEADING, strlen(LISTING_HEADING)) == 0) {
        form = listing_form; /* Whatever has got into its comments. */
    }
    if (form == NULL && !require_not_foreign(content, error)) {
        return false;
    }
    return (form == NULL && !may_be_text(content)) ||
           decode_text(content, form, &choice, recognised, error);
}

bool platen_input_decode(Buffer *content, const PlatenInputForm *form, const char **recognised,
                         PlatenError *error)
{
    return platen_input_decode_stream(content, form, NULL, recognised, NULL, error);
}

bool platen_assemble(const void *listing, size_t length, PlatenBuffer *job, PlatenError *error)
{
    Buffer content = {0};
    const char *recognised = NULL;
    const bool done = platen_buffer_append(&content, listing, length, error) &&
                      platen_input_decode(&content, listing_form, &recognised, error) &&
                      platen_buffer_append(job, content.data, content.length, error);
    buffer_free(&content);
    return done;
}
