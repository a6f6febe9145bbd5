#ifndef PLATEN_EMULATOR_STATE_RANGE_H
#define PLATEN_EMULATOR_STATE_RANGE_H

/* Manuals and programs mix decimal and hex, so a value and its range are told in both. */

typedef struct RangeWords {
    char text[640];
} RangeWords;

enum {
    NO_SINGLE_VALUE = -1
};

/* Makes the end of a sentence from `allowed`, such as "0 to 2, or 48 to 50", with hex added. If
 * `value` would fit in the other radix, a second sentence says so. */
RangeWords range_words(const char *allowed, int value);

#endif
