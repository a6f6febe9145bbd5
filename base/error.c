#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"

/* Messages quote files and paths, which may hold any bytes. */
PRINTF_LIKE(3, 0)
static void set_message(PlatenError *error, const char *ending, const char *format,
                        va_list arguments)
{
    char raw[sizeof error->message + 4]; /* A character that this splits does not fit anyway. */
    vsnprintf(raw, sizeof raw, format, arguments);
    const size_t used = strlen(raw);
    snprintf(raw + used, sizeof raw - used, "%s", ending);
    utf8_copy_printable(error->message, sizeof error->message, raw, strlen(raw));
}

void error_format(PlatenError *error, PlatenStatus status, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    error->status = status;
    va_list arguments;
    va_start(arguments, format);
    set_message(error, "", format, arguments);
    va_end(arguments);
}

void error_prefix(PlatenError *error, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    set_message(error, error->message, format, arguments);
    va_end(arguments);
}
