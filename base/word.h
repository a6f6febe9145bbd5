/* Eight bytes at a time, from any address. */
#ifndef PLATEN_BASE_WORD_H
#define PLATEN_BASE_WORD_H

#include <stdint.h>
#include <string.h>

static inline uint64_t load_word(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static inline void store_word(uint8_t *bytes, uint64_t word)
{
    memcpy(bytes, &word, sizeof word);
}

/* These two turn such a word into a number, and back. */

static inline uint64_t high_first(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? word : __builtin_bswap64(word);
}

static inline uint64_t low_first(uint64_t word)
{
    return __builtin_bswap64(high_first(word));
}

#endif
