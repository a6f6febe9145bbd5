#ifndef PLATEN_BASE_BASE64_H
#define PLATEN_BASE_BASE64_H

#include "base/buffer.h"

/* Padded, and with no line breaks. */
void append_base64(Buffer *text, const uint8_t *bytes, size_t length);

#endif
