#ifndef PLATEN_BASE_SAVED_TEXT_H
#define PLATEN_BASE_SAVED_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

/* Appends a text file's content without what editors add: byte-order marks are dropped, UTF-16
 * and UTF-32 become UTF-8, and CR LF and CR become LF. Other bytes pass as they are, so the result
 * need not be valid UTF-8. Every file that people type is read through this. */
void saved_text_decode(const uint8_t *bytes, size_t length, Buffer *text);

#endif
