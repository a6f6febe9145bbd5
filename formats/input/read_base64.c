#include "base/base64.h"
#include "formats/input/reading.h"

enum {
    LONGER_THAN_A_WORD = 24,
    LONGEST_SCHEME = 100,
};

/* Takes the alphabet for URLs too. */
static unsigned value_of(char character)
{
    return character == '-' ? 62 : character == '_' ? 63 : base64_value((uint8_t)character);
}

typedef struct Base64Decoder {
    unsigned bits;
    size_t digits; /* Since the start, or the last padding. */
    size_t padding;
    bool was_padded;
    Reading *reading;
} Base64Decoder;

/* An encoder fills its last digit up with zeros, so other bits there mean that more followed. */
static void end_piece(Base64Decoder *decoder, const char *place)
{
    const size_t spare_digits = decoder->digits % 4;
    const unsigned spare_bits = decoder->bits & ((1U << spare_digits * 6 % 8) - 1);
    if (spare_digits == 1 || spare_bits != 0 ||
        (decoder->padding > 0 && (spare_digits + decoder->padding) != 4)) {
        reading_fault(
            decoder->reading, place,
            "it ends in the middle of a byte, so characters were lost; copy the job again");
    }
    decoder->was_padded |= decoder->padding > 0;
    decoder->digits = 0;
    decoder->padding = 0;
}

static void read_line(Base64Decoder *decoder, TextSpan line)
{
    for (; !span_is_empty(line) && reading_goes_on(decoder->reading); line.at++) {
        if (*line.at == '=') {
            decoder->padding++;
            continue;
        }
        if (reading_finds_ellipsis(decoder->reading, line)) {
            return;
        }
        if (decoder->padding > 0) {
            end_piece(decoder, line.at);
        }
        const unsigned value = value_of(*line.at);
        if (value == NOT_BASE64) {
            reading_fault(decoder->reading, line.at,
                          "'%s' starts with a character that base64 "
                          "does not have; correct it, or copy the job again",
                          span_excerpt(line).text);
        }
        decoder->bits = (decoder->bits << 6 | value % NOT_BASE64) & 0xFFF;
        if (decoder->digits++ % 4 != 0) {
            const size_t spare_bits = decoder->digits % 4 * 6 % 8;
            buffer_append_byte(&decoder->reading->bytes, (uint8_t)(decoder->bits >> spare_bits));
        }
    }
}

/* As in "data:application/octet-stream;base64," and "rawbt:base64,". */
static bool take_scheme(TextSpan *text)
{
    TextSpan ahead = *text;
    const TextSpan word = span_take_word(&ahead, ",");
    const char *mark = span_length(word) <= LONGEST_SCHEME ? span_find(word, "base64") : NULL;
    if (mark == NULL || !span_take(&ahead, ",")) {
        return false;
    }
    *text = ahead;
    return true;
}

void read_base64(TextSpan text, Reading *reading)
{
    reading->description = "base64";
    Base64Decoder decoder = {.reading = reading};
    for (text = span_trim(text); span_starts_with(text, "#"); text = span_trim(text)) {
        span_take_line(&text);
    }
    const bool has_scheme = take_scheme(&text);
    size_t width = 0;
    while (!span_is_empty(text) && reading_goes_on(reading)) {
        const TextSpan line = span_trim(span_take_line(&text));
        text = span_trim(text);
        read_line(&decoder, line);
        width = width > 0 ? width : span_length(line);
        if (!has_scheme && !span_is_empty(text) && span_length(line) != width &&
            span_length(line) % 4 != 0) {
            reading_fault(reading, line.at,
                          "this line has %zu characters and the first has %zu; copy the job again",
                          span_length(line), width);
        }
    }
    end_piece(&decoder, text.end);
    reading->likeness = has_scheme                                          ? LIKENESS_CERTAIN
                        : decoder.was_padded || width >= LONGER_THAN_A_WORD ? LIKENESS_FAIR
                                                                            : LIKENESS_WEAK;
}
