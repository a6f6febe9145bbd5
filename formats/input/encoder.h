#ifndef PLATEN_FORMATS_INPUT_ENCODER_H
#define PLATEN_FORMATS_INPUT_ENCODER_H

#include "base/buffer.h"
#include "formats/input/span.h"
#include "profiles/profile.h"

/* Turns characters into the bytes that a printer reads as them. `{0}` is ready to be selected. */
typedef struct Encoder {
    PageSlot slot;
    uint16_t *pairs[ENCODING_UTF8]; /* Each character's two bytes; made on first use. */
} Encoder;

/* Takes the names that profiles give code pages and encodings. */
bool encoder_select(Encoder *encoder, TextSpan name);
/* False if the encoding lacks the character. Running out of memory fails the buffer. */
bool encoder_append(Encoder *encoder, uint32_t character, Buffer *bytes);
void encoder_free(Encoder *encoder);

#endif
