#include "endpoint/common/log.h"

#include <stdio.h>

#include "base/utf8.h"

void log_line(const char *format, ...)
{
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);

    Buffer line = {0};
    buffer_append_text(&line, "platen: ");
    utf8_append_printable(&line, message.data, message.length);
    buffer_append_byte(&line, '\n');
    fputs(message.failed || line.failed ? "platen: out of memory\n" : buffer_text(&line), stderr);
    buffer_free(&line);
    buffer_free(&message);
}
