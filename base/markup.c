#include "base/markup.h"

#include <string.h>

#include "base/utf8.h"

void markup_append_text(Buffer *markup, const char *text, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        if (strchr("&<>\"", text[at]) != NULL) {
            buffer_printf(markup, "&#%d;", text[at]);
        } else if (length - at >= 3 && (memcmp(text + at, "\xEF\xBF\xBE", 3) == 0 ||
                                        memcmp(text + at, "\xEF\xBF\xBF", 3) == 0)) {
            utf8_append(markup, REPLACEMENT_CHARACTER); /* XML forbids U+FFFE and U+FFFF. */
            at += 2;
        } else {
            buffer_append_byte(markup, (uint8_t)text[at]);
        }
    }
}

void markup_append_name(Buffer *markup, const char *name)
{
    Buffer printable = {0};
    utf8_append_printable(&printable, name, strlen(name));
    markup_append_text(markup, buffer_text(&printable), printable.length);
    markup->failed |= printable.failed;
    buffer_free(&printable);
}
