#include "formats/input/reading.h"

#include <string.h>

#include "base/utf8.h"

static bool take_number(TextSpan *rest, unsigned radix, size_t least, size_t most, int64_t *value)
{
    const TextSpan digits = span_take_digits(rest, radix, most);
    return span_length(digits) >= least && span_to_number(digits, radix, most, value);
}

/* What follows the backslash. \x takes two digits at most, as its writer nearly always meant. */
static bool take_escape(TextSpan *rest, int64_t *value)
{
    static const char letters[] = "abefnrtv\\'\"`/?$@";
    static const char meanings[] = "\a\b\x1b\f\n\r\t\v\\'\"`/?$@";
    if (is_one_of(span_peek(*rest, 0), letters)) {
        *value = (uint8_t)meanings[strchr(letters, *rest->at++) - letters];
        return true;
    }
    if (span_take(rest, "u{") || span_take(rest, "x{")) {
        return take_number(rest, 16, 1, 6, value) && span_take(rest, "}");
    }
    if (span_take(rest, "x")) {
        return take_number(rest, 16, 1, 2, value);
    }
    if (span_take(rest, "u")) {
        return take_number(rest, 16, 4, 4, value);
    }
    if (span_take(rest, "U")) {
        return take_number(rest, 16, 8, 8, value);
    }
    return take_number(rest, 8, 1, 3, value);
}

/* A byte that is not UTF-8 comes from a file saved in a code page, and stands for itself. */
static int64_t take_character(TextSpan *rest)
{
    uint32_t character = (uint8_t)*rest->at;
    const size_t length = utf8_decode((const uint8_t *)rest->at, span_length(*rest), &character);
    rest->at += length > 0 ? length : 1;
    return character;
}

void read_literal_character(TextSpan *rest, Reading *reading)
{
    const char *place = rest->at;
    int64_t value = 0;
    if (span_take(rest, "\\\n")) {
        return;
    }
    if (!span_take(rest, "\\")) {
        value = take_character(rest);
    } else if (!take_escape(rest, &value)) {
        TextSpan ahead = {place, rest->end};
        reading_fault(reading, place,
                      "the escape at '%s' is broken or unknown; write a byte as \\x1b, and a "
                      "backslash as \\\\",
                      span_excerpt(span_take_line(&ahead)).text);
        return;
    }
    if (value > UINT8_MAX) {
        reading_fault(reading, place,
                      "'%s' is not a byte, and what it becomes depends on an encoding; give the "
                      "job after it has been encoded, or write the bytes as \\xNN",
                      span_excerpt((TextSpan){place, rest->at}).text);
    }
    buffer_append_byte(&reading->bytes, value > UINT8_MAX ? '?' : (uint8_t)value);
}
