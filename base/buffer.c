#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}

uint8_t *buffer_extend(Buffer *buffer, size_t count)
{
    uint8_t *data = NULL;
    if (!buffer->failed && count < SIZE_MAX - buffer->length) {
        data = array_grow(buffer->data, &buffer->capacity, buffer->length + count + 1, 1);
    }
    if (data == NULL) {
        buffer->failed = true;
        return NULL;
    }
    buffer->data = data;
    buffer->length += count;
    data[buffer->length] = '\0';
    return data + buffer->length - count;
}

void buffer_append(Buffer *buffer, const void *bytes, size_t count)
{
    uint8_t *room = count > 0 ? buffer_extend(buffer, count) : NULL;
    if (room != NULL) {
        memcpy(room, bytes, count);
    }
}

void buffer_append_byte(Buffer *buffer, uint8_t byte)
{
    if (buffer->length + 1 < buffer->capacity) {
        buffer->data[buffer->length++] = byte;
        buffer->data[buffer->length] = '\0';
    } else {
        buffer_append(buffer, &byte, 1);
    }
}

void buffer_append_text(Buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_append_repeated(Buffer *buffer, uint8_t byte, size_t count)
{
    uint8_t *room = buffer_extend(buffer, count);
    if (room != NULL) {
        memset(room, byte, count);
    }
}

void buffer_repeat_tail(Buffer *buffer, size_t start, size_t total)
{
    const size_t unit = buffer->length - start;
    if (total <= unit) {
        buffer_truncate(buffer, start + total);
    } else if (unit > 0 && buffer_extend(buffer, total - unit) != NULL) {
        uint8_t *tail = buffer->data + start;
        for (size_t done = unit; done < total; done *= 2) {
            memcpy(tail + done, tail, min_size(done, total - done));
        }
    }
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    char short_text[256];
    va_list first_try;
    va_copy(first_try, arguments);
    const int length = vsnprintf(short_text, sizeof short_text, format, first_try);
    va_end(first_try);
    if (length < 0) {
        buffer->failed = true;
    } else if ((size_t)length < sizeof short_text) {
        buffer_append(buffer, short_text, (size_t)length);
    } else {
        char *room = (char *)buffer_extend(buffer, (size_t)length);
        if (room != NULL) {
            vsnprintf(room, (size_t)length + 1, format, arguments);
        }
    }
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_truncate(Buffer *buffer, size_t length)
{
    if (length < buffer->length) {
        buffer->length = length;
        buffer->data[length] = '\0';
    }
}

void buffer_drop_front(Buffer *buffer, size_t count)
{
    if (count >= buffer->length) {
        buffer_truncate(buffer, 0);
    } else if (count > 0) {
        memmove(buffer->data, buffer->data + count, buffer->length - count);
        buffer_truncate(buffer, buffer->length - count);
    }
}

const char *buffer_text(const Buffer *buffer)
{
    return buffer->data != NULL ? (const char *)buffer->data : "";
}

char *buffer_take_text(Buffer *buffer)
{
    if (buffer_extend(buffer, 0) == NULL) {
        buffer_free(buffer);
        return NULL;
    }
    char *text = (char *)buffer->data;
    *buffer = (Buffer){0};
    return text;
}

bool platen_buffer_append(PlatenBuffer *buffer, const void *bytes, size_t length,
                          PlatenError *error)
{
    buffer_append(buffer, bytes, length);
    return buffer_ok(buffer, error);
}

void platen_buffer_free(PlatenBuffer *buffer)
{
    if (buffer != NULL) {
        buffer_free(buffer);
    }
}
