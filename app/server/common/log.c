#include "app/server/common/log.h"

#include <stdio.h>
#include <string.h>

#include "base/utf8.h"

enum {
    LINE_SIZE = 8192
};

void log_line(const char *format, ...)
{
    char message[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    char line[LINE_SIZE];
    utf8_copy_printable(line, sizeof line, message, strlen(message));
    fprintf(stderr, "platen: %s\n", line);
}
