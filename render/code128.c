#include "render/code128.h"

#include "render/symbology.h"

int code128_value(Code128Set set, uint8_t byte)
{
    if (set == CODE128_SET_C) {
        return byte < 100 ? byte : CODE128_NONE;
    }
    if (byte < ' ') {
        return set == CODE128_SET_A ? byte + 64 : CODE128_NONE;
    }
    return byte < (set == CODE128_SET_A ? 96 : 128) ? byte - ' ' : CODE128_NONE;
}

uint8_t code128_check_value(const uint8_t *values, size_t count)
{
    size_t sum = values[0];
    for (size_t index = 1; index < count; index++) {
        sum += index * values[index];
    }
    return (uint8_t)(sum % CODE128_CHECK_MODULUS);
}

/* Set A if a control character comes before any character that only set B has. */
static Code128Set text_set(const uint8_t *data, size_t length)
{
    for (size_t index = 0; index < length; index++) {
        if (data[index] < ' ' || (data[index] >= 96 && data[index] < 128)) {
            return data[index] < ' ' ? CODE128_SET_A : CODE128_SET_B;
        }
    }
    return CODE128_SET_B;
}

/* Four digits pay for a change to set C. An odd one goes first, in the set that is in use. */
static Code128Set next_set(Code128Set set, const uint8_t *data, size_t length)
{
    const size_t digits = leading_digits(data, length);
    if (data[0] == GS1_FNC1) {
        return set;
    }
    if (set == CODE128_SET_C) {
        return digits >= 2 ? set : text_set(data, length);
    }
    if (digits >= 4 && digits % 2 == 0) {
        return CODE128_SET_C;
    }
    const bool in_set = data[0] == GS1_FNC3 || code128_value(set, data[0]) != CODE128_NONE;
    return in_set ? set : text_set(data, length);
}

size_t code128_values_for_gs1(uint8_t *values, const uint8_t *data, size_t length)
{
    Code128Set set = leading_digits(data, length) >= 2 ? CODE128_SET_C : text_set(data, length);
    size_t count = 0;
    values[count++] = code128_start(set);
    values[count++] = CODE128_FNC1;
    for (size_t index = 0; index < length; index++) {
        const Code128Set wanted = next_set(set, data + index, length - index);
        if (wanted != set) {
            set = wanted;
            values[count++] = code128_change(set);
        }
        const uint8_t byte = data[index];
        if (byte == GS1_FNC1 || byte == GS1_FNC3) {
            values[count++] = byte == GS1_FNC1 ? CODE128_FNC1 : CODE128_FNC3;
        } else if (set == CODE128_SET_C) {
            values[count++] = (uint8_t)((byte - '0') * 10 + data[++index] - '0');
        } else {
            values[count++] = (uint8_t)code128_value(set, byte);
        }
    }
    return count;
}
