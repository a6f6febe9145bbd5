#ifndef PLATEN_FONTS_MULTIBYTE_H
#define PLATEN_FONTS_MULTIBYTE_H

#include <stddef.h>
#include <stdint.h>

typedef enum Encoding {
    ENCODING_GB18030,
    ENCODING_BIG5,
    ENCODING_EUC_KR,
    ENCODING_SHIFT_JIS,
    ENCODING_JIS, /* Pairs of bytes from 0x21 to 0x7E. */
    ENCODING_UTF8,
} Encoding;

typedef enum SequenceKind {
    SEQUENCE_SINGLE,     /* The first byte starts no sequence: ASCII, or half-width Katakana. */
    SEQUENCE_WHOLE,      /* `length` bytes make `character`, which is 0 for an unassigned code. */
    SEQUENCE_UNFINISHED, /* More bytes are needed to tell. */
    SEQUENCE_BROKEN,     /* The first byte starts a sequence, and what follows does not fit. */
} SequenceKind;

typedef struct Sequence {
    SequenceKind kind;
    size_t length;      /* 1 unless the sequence is whole. */
    uint32_t character; /* For a single byte, 0 unless it is ASCII or half-width Katakana. */
} Sequence;

/* Reads one character from at least one byte. */
Sequence multibyte_decode(Encoding encoding, const uint8_t *bytes, size_t available);

enum {
    PLANE_CHARACTERS = 0x10000
};

/* Each of those characters' two bytes, or 0, for the caller to free. NULL when memory runs out. */
uint16_t *multibyte_invert(Encoding encoding);

#endif
