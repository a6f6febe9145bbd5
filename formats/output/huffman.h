#ifndef PLATEN_FORMATS_OUTPUT_HUFFMAN_H
#define PLATEN_FORMATS_OUTPUT_HUFFMAN_H

#include <stdint.h>

enum {
    HUFFMAN_SYMBOLS = 286, /* Deflate's bytes, end of block and lengths. */
    LONGEST_CODE = 15,
};

/* Bits in the order of sending, from the lowest. */
typedef struct BitString {
    uint64_t bits;
    unsigned length;
} BitString;

/* A number that is sent from its highest bit, as Huffman codes are. */
BitString code_from_top(unsigned number, unsigned length);

/* The codes of RFC 1951, 3.2.2, short for heavy symbols and empty for those of weight 0. At least
 * two must have a weight, and the sum must be below 2^20. */
void huffman_make(const uint32_t weights[HUFFMAN_SYMBOLS], BitString codes[HUFFMAN_SYMBOLS]);

#endif
