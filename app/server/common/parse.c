#include "app/server/common/parse.h"

#include <stdlib.h>
#include <string.h>

#include "app/server/common/clock.h"

#define DIGITS "0123456789"

enum {
    MAX_DIGITS = 15,
};

bool parse_whole_number(const char *text, uint64_t *number)
{
    const size_t digits = strspn(text, DIGITS);
    const char *rest = text + digits;
    if (*rest == '.') {
        rest += 1 + strspn(rest + 1, "0");
    }
    if (digits == 0 || digits > MAX_DIGITS || *rest != '\0') {
        return false;
    }
    *number = strtoull(text, NULL, 10);
    return true;
}

bool parse_seconds(const char *text, uint64_t *duration_us)
{
    const char *point = text + strspn(text, DIGITS);
    const char *fraction = point + (*point == '.');
    const uint64_t seconds = point > text ? strtoull(text, NULL, 10) : 0;
    if (fraction[strspn(fraction, DIGITS)] != '\0' || strpbrk(text, DIGITS) == NULL ||
        seconds > MAX_SECONDS) {
        return false;
    }
    *duration_us = seconds * SECOND_US;
    for (uint64_t unit_us = SECOND_US / 10; *fraction != '\0'; unit_us /= 10) {
        *duration_us += (uint64_t)(*fraction++ - '0') * unit_us;
    }
    return true;
}
