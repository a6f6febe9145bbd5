#ifndef PLATEN_RENDER_CODE128_H
#define PLATEN_RENDER_CODE128_H

#include <stddef.h>
#include <stdint.h>

typedef enum Code128Set {
    CODE128_SET_A,
    CODE128_SET_B,
    CODE128_SET_C,
} Code128Set;

/* Symbol values. */
enum {
    CODE128_NONE = -1,
    CODE128_FNC3 = 96,
    CODE128_FNC2 = 97,
    CODE128_SHIFT = 98,
    CODE128_FNC1 = 102,
    CODE128_CHECK_MODULUS = 103,
};

static inline uint8_t code128_start(Code128Set set)
{
    return (uint8_t)(103 + set);
}

/* From another set, this changes to `set`. Within set A or B, its own value is FNC4. */
static inline uint8_t code128_change(Code128Set set)
{
    return (uint8_t)(101 - set);
}

/* The value of a byte, or CODE128_NONE if the set lacks it. In set C a byte is a pair of digits. */
int code128_value(Code128Set set, uint8_t byte);
uint8_t code128_check_value(const uint8_t *values, size_t count);
/* Chooses the sets for GS1-128 data. Writes up to 2 * length + 2 values, and returns how many. */
size_t code128_values_for_gs1(uint8_t *values, const uint8_t *data, size_t length);

#endif
