/* Lists of numbers, as the arrays of most languages write them or with no brackets at all. */
#include "base/array.h"
#include "formats/input/notation.h"
#include "formats/input/reading.h"

#define OPENINGS "[{("
#define CLOSINGS "]})"
#define STOPS OPENINGS CLOSINGS ",;#/.'\""

static void skip_cast(TextSpan *rest)
{
    static const char casts[][16] = {"(byte)",    "(Byte)",  "(sbyte)",        "(char)",
                                     "(uint8_t)", "(UInt8)", "(unsigned char)"};
    for (size_t index = 0; span_peek(*rest, 0) == '(' && index < ARRAY_LENGTH(casts); index++) {
        if (span_take(rest, casts[index])) {
            span_skip_blanks(rest);
        }
    }
}

/* Java's bytes are signed, so -23 is 0xE9. */
static bool parse_byte(TextSpan word, uint8_t *byte, bool *has_radix)
{
    if (control_find(word, byte)) {
        return *byte != FF; /* That is more often hex. */
    }
    const bool negative = span_take(&word, "-");
    unsigned radix = span_length(word) > 1 && *word.at == '0' ? 8 : 10;
    if (span_take(&word, "0x") || span_take(&word, "0X") || span_take(&word, "&H") ||
        span_take(&word, "$")) {
        radix = 16;
        *has_radix = true;
    } else if (span_length(word) > 2 && span_take(&word, "0b")) {
        radix = 2;
    }
    word.end -= !span_is_empty(word) && is_one_of(word.end[-1], "uU");
    int64_t value = 0;
    if (!span_to_number(word, radix, 8, &value) || value > (negative ? -INT8_MIN : UINT8_MAX)) {
        return false;
    }
    *byte = (uint8_t)(negative ? -value : value);
    return true;
}

/* The key of {"0": 27, "1": 64}, which is what JSON makes of a Uint8Array. */
static void skip_index(TextSpan *rest, const Reading *reading)
{
    TextSpan ahead = *rest;
    int64_t index = 0;
    if (span_take(&ahead, "\"") &&
        span_to_number(span_take_digits(&ahead, 10, 15), 10, 15, &index) &&
        (size_t)index == reading->bytes.length && span_take(&ahead, "\":")) {
        span_skip_blanks(&ahead);
        *rest = ahead;
    }
}

static void read_element(TextSpan *rest, Reading *reading)
{
    const char *place = rest->at;
    skip_index(rest, reading);
    skip_cast(rest);
    if (span_peek(*rest, 0) == '\'' && span_length(*rest) > 2) {
        rest->at++;
        read_literal_character(rest, reading);
        if (!span_take(rest, "'")) {
            reading_fault(reading, place,
                          "this quote holds more than one character; write each as a byte");
        }
        return;
    }
    TextSpan word = span_take_word(rest, STOPS);
    uint8_t byte = 0;
    bool has_radix = false;
    if (parse_byte(word, &byte, &has_radix)) {
        buffer_append_byte(&reading->bytes, byte);
        reading->likeness =
            has_radix && reading->likeness < LIKENESS_FAIR ? LIKENESS_FAIR : reading->likeness;
        span_take(rest, ".toByte()");
        return;
    }
    if (span_is_empty(word) && !span_is_empty(*rest)) {
        word.end = ++rest->at;
    }
    reading_fault(reading, place, "'%s' is not a byte; write a number from -128 to 255",
                  span_excerpt(word).text);
}

/* One number in brackets is a size, as in job[102], and no list. */
static bool opens_list(TextSpan rest)
{
    if (!is_one_of(*rest.at++, OPENINGS)) {
        return false;
    }
    span_skip_comments(&rest);
    skip_cast(&rest);
    if (span_starts_with(rest, "\"0\":")) {
        return true;
    }
    uint8_t byte = 0;
    if (span_take(&rest, "'")) {
        span_take_word(&rest, "'");
        return span_starts_with(rest, "',");
    }
    const TextSpan word = span_take_word(&rest, STOPS);
    const bool is_number =
        is_one_of(span_peek(word, 0), "0123456789-&$") && !span_has_one_of(word, ":");
    if (!is_number && !control_find(word, &byte)) {
        return false;
    }
    span_skip_comments(&rest);
    return is_one_of(span_peek(rest, 0), ",0123456789-") || span_starts_with(rest, ".toByte");
}

/* Moves to the bracket that opens the next list, if there is one. */
static bool find_list(TextSpan *rest)
{
    for (span_skip_comments(rest); !span_is_empty(*rest); span_skip_comments(rest)) {
        if (opens_list(*rest)) {
            return true;
        }
        if (span_is_empty(span_take_word(rest, OPENINGS "#/"))) {
            rest->at++;
        }
    }
    return false;
}

/* Reads up to the closing bracket, and tells whether there was one. */
static bool read_elements(TextSpan *rest, Reading *reading)
{
    for (span_skip_comments(rest); !span_is_empty(*rest) && reading_goes_on(reading);
         span_skip_comments(rest)) {
        if (is_one_of(*rest->at, CLOSINGS)) {
            rest->at++;
            return true;
        }
        if (reading_finds_ellipsis(reading, *rest)) {
            while (!span_is_empty(*rest) && !is_one_of(*rest->at, CLOSINGS "\n")) {
                rest->at++;
            }
        } else if (!span_take(rest, ",") && !span_take(rest, ";")) {
            read_element(rest, reading);
        }
    }
    return false;
}

static bool is_only_punctuation(TextSpan gap)
{
    for (span_skip_comments(&gap); !span_is_empty(gap); span_skip_comments(&gap)) {
        if (!is_one_of(*gap.at++, OPENINGS CLOSINGS ",+")) {
            return false;
        }
    }
    return true;
}

/* xxd -i ends with "job_len = 102;". */
static void require_stated_length(TextSpan rest, Reading *reading)
{
    rest.at = span_find(rest, "_len = ");
    int64_t length = 0;
    if (rest.at != NULL && span_take(&rest, "_len = ") &&
        span_to_number(span_take_digits(&rest, 10, 15), 10, 15, &length) &&
        (size_t)length != reading->bytes.length) {
        reading_fault(reading, rest.at,
                      "the length is given as %lld, and the array has %zu bytes; copy the job "
                      "again, or correct the length",
                      (long long)length, reading->bytes.length);
    }
}

static void read_lists(TextSpan rest, Reading *reading)
{
    for (;;) {
        rest.at++;
        if (!read_elements(&rest, reading)) {
            reading_fault(reading, rest.end - 1,
                          "the list has no closing bracket, so it may have been shortened; copy "
                          "all of it");
            return;
        }
        const char *closing = rest.at;
        if (!find_list(&rest)) {
            require_stated_length((TextSpan){closing, rest.end}, reading);
            return;
        }
        if (!is_only_punctuation((TextSpan){closing, rest.at})) {
            reading_fault(
                reading, rest.at,
                "a second list starts here; join them in the order in which they are sent");
        }
    }
}

void read_numbers(TextSpan text, Reading *reading)
{
    TextSpan list = text;
    if (span_has_one_of(text, OPENINGS) && find_list(&list)) {
        reading->description = "an array of bytes";
        reading->likeness = LIKENESS_FAIR;
        read_lists(list, reading);
        return;
    }
    reading->description = "a list of numbers";
    reading->likeness = LIKENESS_FAINT;
    if (read_elements(&text, reading)) {
        reading_fault(reading, text.at - 1, "this bracket closes nothing; copy the whole list");
    }
}
