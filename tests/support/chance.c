#include "tests/support/support.h"

int chance_below(Chance *chance, int bound)
{
    /* A linear congruential generator, whose high bits are the good ones. */
    chance->state = chance->state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((chance->state >> 33) % (uint64_t)bound);
}

void chance_fill(Chance *chance, uint8_t *bytes, size_t length)
{
    for (size_t index = 0; index < length; index++) {
        bytes[index] = (uint8_t)chance_below(chance, 256);
    }
}
