#include "endpoint/common/json.h"

#include "base/utf8.h"

static int append_piece(const char *piece, size_t length, void *text)
{
    buffer_append(text, piece, length);
    return 0;
}

/* Not json_dumps, which leaves out part of a key when memory runs out. */
void json_append_as(Buffer *text, const json_t *value, size_t flags)
{
    if (value == NULL || json_dump_callback(value, append_piece, text, flags) != 0) {
        text->failed = true;
    }
}

void json_append(Buffer *text, json_t *value)
{
    json_append_as(text, value, JSON_COMPACT | JSON_ENCODE_ANY);
    json_decref(value);
}

static json_t *take_string(Buffer *text)
{
    json_t *string = text->failed ? NULL : json_stringn(buffer_text(text), text->length);
    buffer_free(text);
    return string;
}

json_t *json_printable(const void *bytes, size_t length)
{
    Buffer text = {0};
    utf8_append_printable(&text, bytes, length);
    return take_string(&text);
}

json_t *json_hex(const uint8_t *bytes, size_t length)
{
    Buffer text = {0};
    for (size_t index = 0; index < length; index++) {
        buffer_printf(&text, "%02x", bytes[index]);
    }
    return take_string(&text);
}
