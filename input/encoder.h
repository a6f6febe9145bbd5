#ifndef PLATEN_INPUT_ENCODER_H
#define PLATEN_INPUT_ENCODER_H

#include "base/buffer.h"
#include "fonts/code_page.h"
#include "fonts/multibyte.h"
#include "input/span.h"

/* Turns characters into the bytes that a printer reads as them. `{0}` is ready to be selected. */
typedef struct Encoder {
    const CodePage *page; /* NULL for a multi-byte encoding. */
    Encoding encoding;
    uint16_t *pairs[ENCODING_UTF8]; /* Each character's two bytes; made on first use. */
} Encoder;

/* Takes a code page's name, utf8, gb18030, big5, euc-kr, shift-jis or jis. */
bool encoder_select(Encoder *encoder, Span name);
/* False if the encoding lacks the character. Running out of memory fails the buffer. */
bool encoder_append(Encoder *encoder, uint32_t character, Buffer *bytes);
void encoder_free(Encoder *encoder);

#endif
