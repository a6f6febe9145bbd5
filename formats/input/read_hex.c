/* Hex digits with no offsets, however they are spaced and prefixed. */
#include "formats/input/reading.h"

#define SEPARATORS ",-:;_|[]{}()<>\"'`"

/* printf("%x") drops a byte's leading zero, and so does a slip of the hand. */
typedef struct LoneDigits {
    size_t count;
    TextSpan first;
    bool zeros_are_kept; /* Another byte has its leading zero. */
} LoneDigits;

static void append_pairs(TextSpan digits, Buffer *bytes)
{
    uint8_t *room = buffer_extend(bytes, span_length(digits) / 2);
    for (; room != NULL && span_length(digits) >= 2; digits.at += 2) {
        *room++ = (uint8_t)(digit_value(digits.at[0]) << 4 | digit_value(digits.at[1]));
    }
}

static bool take_prefix(TextSpan *word)
{
    return span_take(word, "0x") || span_take(word, "0X") || span_take(word, "$") ||
           span_take(word, "&H") || span_take(word, "&h");
}

/* x1Bx40, which is what a lost backslash leaves. Anything else in such a word would be text. */
static bool read_x_pairs(TextSpan *word, Reading *reading)
{
    while (span_take(word, "x") || span_take(word, "X")) {
        const TextSpan digits = span_take_digits(word, 16, 2);
        if (span_length(digits) < 2) {
            return false;
        }
        append_pairs(digits, &reading->bytes);
    }
    return span_is_empty(*word);
}

/* Reads one run of digits from a word, which may hold several: 0x1b0x40, 1Bh40h. */
static bool read_run(TextSpan *word, LoneDigits *lone, Reading *reading)
{
    if (is_one_of(*word->at, "xX")) {
        return read_x_pairs(word, reading);
    }
    bool is_marked = take_prefix(word);
    TextSpan digits = span_take_digits(word, 16, SIZE_MAX);
    if (span_length(digits) > 1 && digits.end[-1] == '0' && is_one_of(span_peek(*word, 0), "xX")) {
        word->at = --digits.end;
    }
    is_marked |= span_take(word, "h") || span_take(word, "H");
    if (span_is_empty(digits) ||
        (span_length(digits) == 1 && !is_marked && !span_is_empty(*word))) {
        return false;
    }
    if (span_length(digits) == 1) {
        if (!is_marked && lone->count++ == 0) {
            lone->first = digits;
        }
        buffer_append_byte(&reading->bytes, (uint8_t)digit_value(*digits.at));
        return true;
    }
    lone->zeros_are_kept |= *digits.at == '0' || span_length(digits) > 2;
    append_pairs(digits, &reading->bytes);
    if (span_length(digits) % 2 != 0 && span_is_empty(*word)) {
        reading_fault(reading, digits.at,
                      "'%s' has an odd number of hex digits, so one was lost; copy the job again",
                      span_excerpt(digits).text);
    }
    return span_length(digits) % 2 == 0 || span_is_empty(*word);
}

static void read_word(TextSpan word, LoneDigits *lone, Reading *reading)
{
    if (span_equals(word, "*")) {
        reading_fault(reading, word.at,
                      "* stands for repeated rows, and no offsets say how many; dump with -v");
        return;
    }
    for (TextSpan rest = word; !span_is_empty(rest);) {
        if (!read_run(&rest, lone, reading)) {
            reading_fault(reading, word.at,
                          "'%s' is not hex; correct it, or put # before a comment",
                          span_excerpt(word).text);
            return;
        }
    }
}

void read_hex_digits(TextSpan text, Reading *reading)
{
    LoneDigits lone = {0};
    span_skip_comments(&text);
    span_take(&text, "<Buffer");
    for (; !span_is_empty(text) && reading_goes_on(reading); span_skip_comments(&text)) {
        if (reading_finds_ellipsis(reading, text)) {
            span_take_line(&text);
        } else if (is_one_of(*text.at, SEPARATORS ".")) {
            text.at++;
        } else {
            read_word(span_take_word(&text, SEPARATORS ".#"), &lone, reading);
        }
    }
    if (lone.count == 1 || (lone.count > 1 && lone.zeros_are_kept)) {
        reading_fault(reading, lone.first.at, "'%c' is half a byte; write both of its hex digits",
                      *lone.first.at);
    }
}

void read_hex(TextSpan text, Reading *reading)
{
    reading->description = "hex";
    reading->likeness = LIKENESS_FAIR;
    /* As Apple's systems log data. They shorten it with an ellipsis, which is refused. */
    TextSpan logged = span_trim(text);
    const bool is_logged = span_take(&logged, "{length = ") &&
                           !span_is_empty(span_take_digits(&logged, 10, 9)) &&
                           span_take(&logged, ", bytes = ");
    read_hex_digits(is_logged ? logged : text, reading);
}
