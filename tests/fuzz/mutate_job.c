/* Blind changes seldom make a whole command, so half of the changes to a job insert one. */

#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/random_job.h"

/* NOLINTBEGIN(readability-identifier-naming): libFuzzer chooses the names. */
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t capacity, unsigned seed);
/* NOLINTEND(readability-identifier-naming) */

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t capacity, unsigned seed)
{
    Chance chance = {seed};
    Buffer piece = {0};
    if (length > 0 && chance_below(&chance, 2) == 0) {
        random_piece(&chance, quick_profile(0), &piece);
    }
    if (piece.length == 0 || length + piece.length > capacity) {
        buffer_free(&piece);
        return LLVMFuzzerMutate(bytes, length, capacity);
    }
    /* The ends are sure to lie between commands. The last byte is the choice of profile. */
    const size_t places[] = {0, length - 1, (size_t)chance_below(&chance, (int)length)};
    const size_t at = places[chance_below(&chance, 3)];
    memmove(bytes + at + piece.length, bytes + at, length - at);
    memcpy(bytes + at, piece.data, piece.length);
    length += piece.length;
    buffer_free(&piece);
    return length;
}
