#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_format(PlatenError *error, PlatenStatus status, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    error->status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_prefix(PlatenError *error, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    const PlatenError inner = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    const size_t used = strlen(error->message);
    const size_t kept = strnlen(inner.message, sizeof error->message - 1 - used);
    memcpy(error->message + used, inner.message, kept);
    error->message[used + kept] = '\0';
}
