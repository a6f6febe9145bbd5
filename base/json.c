#include "base/json.h"

#include <string.h>

#include "base/saved_text.h"
#include "base/utf8.h"

bool read_json(const uint8_t *bytes, size_t length, json_t **value, json_error_t *problem,
               PlatenError *error)
{
    Buffer text = {0};
    saved_text_decode(bytes, length, &text);
    const bool has_memory = buffer_ok(&text, error);
    *value = has_memory
                 ? json_loadb(buffer_text(&text), text.length, JSON_REJECT_DUPLICATES, problem)
                 : NULL;
    buffer_free(&text);
    return has_memory;
}

static json_t *take_string(Buffer *text)
{
    json_t *string = text->failed ? NULL : json_stringn_nocheck(buffer_text(text), text->length);
    buffer_free(text);
    return string;
}

json_t *bytes_to_json(const void *bytes, size_t length)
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

json_t *hex_to_json(const uint8_t *bytes, size_t length)
{
    static const uint8_t digits[] = "0123456789abcdef";
    Buffer text = {0};
    for (size_t index = 0; index < length; index++) {
        buffer_append_byte(&text, digits[bytes[index] >> 4]);
        buffer_append_byte(&text, digits[bytes[index] & 0x0F]);
    }
    return take_string(&text);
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

json_t *printable_to_json(const void *bytes, size_t length)
{
    Buffer text = {0};
    utf8_append_printable(&text, bytes, length);
    return take_string(&text);
}

json_t *with_member(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new_nocheck(object, key, value) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

void append_json_as(Buffer *text, const json_t *value, size_t flags)
{
    if (value == NULL || json_dump_callback(value, append_dumped, text, flags) != 0) {
        text->failed = true;
    }
}

void append_json(Buffer *text, json_t *value)
{
    append_json_as(text, value, JSON_ENCODE_ANY);
    json_decref(value);
}

void append_compact_json(Buffer *text, json_t *value)
{
    append_json_as(text, value, JSON_COMPACT | JSON_ENCODE_ANY);
    json_decref(value);
}

json_t *with_entry(json_t *array, json_t *entry)
{
    if (json_array_append_new(array, entry) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

json_t *lines_to_json(const char *text)
{
    json_t *lines = json_array();
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        if (json_array_append_new(lines, bytes_to_json(text, length)) != 0) {
            json_decref(lines);
            return NULL;
        }
        text += length + (text[length] != '\0');
    }
    return lines;
}
