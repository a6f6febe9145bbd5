/* Lists of numbers with no brackets round them, as a till's settings have for its drawer. */
#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/notation.h"
#include "formats/input/reading.h"

#define OPENINGS "[{("
#define CLOSINGS "]})"
#define STOPS OPENINGS CLOSINGS ",;#/.'\""

enum {
    BYTES_TO_JUDGE = 4096
};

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
bool parse_byte(TextSpan word, bool is_padded, uint8_t *byte)
{
    const bool negative = span_take(&word, "-");
    unsigned radix = span_length(word) > 1 && *word.at == '0' && !is_padded ? 8 : 10;
    if (span_take(&word, "0x") || span_take(&word, "0X") || span_take(&word, "&H") ||
        span_take(&word, "&h") || span_take(&word, "$")) {
        radix = 16;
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

static void read_element(TextSpan *rest, const char *stops, bool is_padded, Reading *reading)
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
    TextSpan word = span_take_word(rest, stops);
    uint8_t byte = 0;
    /* FF is more often hex than a name. */
    if (control_find(word, &byte) ? byte != FF : parse_byte(word, is_padded, &byte)) {
        const bool has_radix = span_has_one_of(word, "xX&$");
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

/* Digits with one of . - / or : between them, which could also be a date or an address. */
static char find_odd_separator(TextSpan text)
{
    span_take_digits(&text, 10, 3);
    const char separator = span_peek(text, 0);
    while (is_one_of(separator, ".-/:") && span_peek(text, 0) == separator &&
           is_digit(span_peek(text, 1))) {
        text.at++;
        span_take_digits(&text, 10, 3);
    }
    return (char)(span_is_empty(text) ? separator : 0);
}

static void read_elements(TextSpan rest, Reading *reading)
{
    const char odd[2] = {find_odd_separator(span_trim(rest))};
    /* Tills write 027,112,000, and C writes 033, 0160. */
    const bool is_padded = !span_holds_one_of(rest, "0x") &&
                           span_starts_with_one_of(span_trim(rest), "033 034 035") == 0;
    for (span_skip_comments(&rest); !span_is_empty(rest) && reading_goes_on(reading);
         span_skip_comments(&rest)) {
        if (reading_finds_ellipsis(reading, rest)) {
            span_take_line(&rest);
        } else if (!span_take(&rest, ",") && !span_take(&rest, ";") &&
                   !(odd[0] != '\0' && span_take(&rest, odd))) {
            read_element(&rest, odd[0] != '\0' ? odd : STOPS, is_padded, reading);
        }
    }
    /* "27,64" could be a price. "27,105" and "29,86,1" are only ever a cut. */
    const Buffer *bytes = &reading->bytes;
    if (reading->faults == 0 && is_only_commands(bytes) &&
        (odd[0] != '\0' ? bytes->length > 3 : bytes->length > 2 || bytes->data[1] >= 100)) {
        reading->likeness = LIKENESS_FAIR;
    }
}

/* Whether a bracket that is no cast's stands near its start. A later one is a fault. */
static bool has_brackets(TextSpan text)
{
    const char *end = text.end;
    text.end = text.at + min_size(span_length(text), BYTES_TO_JUDGE);
    for (span_skip_comments(&text); !span_is_empty(text); span_skip_comments(&text)) {
        skip_cast(&text);
        if (span_take(&text, ".toByte()") ||
            !span_is_empty(span_take_word(&text, OPENINGS "\"'#/."))) {
            continue;
        }
        if (is_one_of(span_peek(text, 0), OPENINGS "\"") &&
            (span_length(text) > 16 || text.end == end)) {
            return true;
        }
        text.at += min_size(span_length(text), span_peek(text, 2) == '\'' ? 3 : 1);
    }
    return false;
}

void read_numbers(TextSpan text, Reading *reading)
{
    TextSpan inside = span_trim(text);
    if (span_take(&inside, "{") && span_starts_with(span_trim(inside), "\"0\":") &&
        inside.end[-1] == '}') {
        reading->description = "an array of bytes";
        reading->likeness = LIKENESS_FAIR;
        read_elements((TextSpan){inside.at, inside.end - 1}, reading);
    } else if (!has_brackets(text)) {
        reading->description = "a list of numbers";
        reading->likeness = LIKENESS_FAINT;
        read_elements(text, reading);
    } else if (reading->is_asked_for) {
        read_string(text, reading);
    }
}
