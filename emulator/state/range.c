#include "emulator/state/range.h"

#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/utf8.h"

PRINTF_LIKE(2, 3) static void add(RangeWords *words, const char *format, ...)
{
    const size_t used = strlen(words->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, arguments);
    va_end(arguments);
}

typedef struct ValueRange {
    int first, last;
} ValueRange;

static int take_number(const char **text)
{
    int number = 0;
    for (; is_ascii_digit((uint8_t) * *text); (*text)++) {
        number = number * 10 + **text - '0';
    }
    return number;
}

/* Moves past the next "48" or "48 to 50" that can be a byte's, if there is one. */
static bool take_range(const char **text, ValueRange *range)
{
    while (*(*text += strcspn(*text, "0123456789")) != '\0') {
        range->first = range->last = take_number(text);
        if (strncmp(*text, " to ", 4) == 0 && is_ascii_digit((uint8_t)(*text)[4])) {
            *text += 4;
            range->last = take_number(text);
        }
        if (range->last <= UINT8_MAX) {
            return true;
        }
    }
    return false;
}

/* A value a little past a range's end is only too large, whatever its digits are. */
static bool allows(const char *allowed, int value, bool nearly)
{
    for (ValueRange range; take_range(&allowed, &range);) {
        const int slack = nearly && range.last > range.first ? 1 + range.last / 8 : 0;
        if (value >= range.first && value <= range.last + slack) {
            return true;
        }
    }
    return false;
}

static void add_radix_slip(RangeWords *words, const char *allowed, int value)
{
    const int as_decimal = value / 16 * 10 + value % 16;
    const int as_hex = value / 10 * 16 + value % 10;
    if (value < 10 || allows(allowed, value, true)) {
        return;
    }
    if (value % 16 < 10 && value / 16 < 10 && allows(allowed, as_decimal, false)) {
        add(words, " It looks as if 0x%02X was written for the decimal %d, which is 0x%02X.", value,
            as_decimal, as_decimal);
    } else if (value < 100 && allows(allowed, as_hex, false)) {
        add(words, " It looks as if %d was written for the hex 0x%02X, which is %d.", value, as_hex,
            as_hex);
    }
}

RangeWords range_words(const char *allowed, int value)
{
    RangeWords words = {""};
    add(&words, "%s", allowed);
    /* In prose, a small number on its own is a count, and the same in hex. */
    const bool is_prose = allowed[strspn(allowed, "0123456789, tor")] != '\0';
    size_t count = 0;
    ValueRange range;
    for (const char *rest = allowed; take_range(&rest, &range);) {
        if (!is_prose || range.last > range.first || range.first >= 10) {
            add(&words, "%s0x%02X", count++ == 0 ? " (in hex " : ", ", range.first);
        }
        if (range.last > range.first) {
            add(&words, " to 0x%02X", range.last);
        }
    }
    add(&words, count > 0 ? ")." : ".");
    add_radix_slip(&words, allowed, value);
    return words;
}
