#ifndef PLATEN_BASE_BASE64_H
#define PLATEN_BASE_BASE64_H

#include "base/buffer.h"

enum {
    NOT_BASE64 = 64
};

/* From 0 to 63, or NOT_BASE64. */
unsigned base64_value(uint8_t letter);
/* Padded, and with no line breaks. */
void append_base64(Buffer *text, const uint8_t *bytes, size_t length);

#endif
