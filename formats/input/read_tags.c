/* Text with bytes in brackets, as tills' settings have it: <ESC>@, [1B]@ or {27}@. Anything that
 * could be meant in two ways leaves it as text, of which lint then tells. */
#include <string.h>

#include "formats/input/notation.h"
#include "formats/input/reading.h"

enum {
    LONGEST_TAG = 12
};

typedef struct TagStyle {
    char opening, closing;
    unsigned radix; /* Of bare numbers; 0 if the first escape does not show it. */
} TagStyle;

/* Moves past a tag if one comes next, and gives what is inside it. */
static bool take_tag(TextSpan *rest, const TagStyle *style, TextSpan *inside)
{
    size_t length = 1;
    while (length < LONGEST_TAG && !is_one_of(span_peek(*rest, length), " \n") &&
           span_peek(*rest, length) != style->closing &&
           span_peek(*rest, length) != style->opening) {
        length++;
    }
    if (span_peek(*rest, 0) != style->opening || length == 1 ||
        span_peek(*rest, length) != style->closing) {
        return false;
    }
    *inside = (TextSpan){rest->at + 1, rest->at + length};
    rest->at += length + 1;
    return true;
}

static bool parse_tag(TextSpan inside, unsigned radix, uint8_t *byte)
{
    char name[4] = {0};
    for (size_t at = 0; span_length(inside) < sizeof name && at < span_length(inside); at++) {
        name[at] = (char)(is_letter(inside.at[at]) ? inside.at[at] & ~0x20 : inside.at[at]);
    }
    if (!(radix == 16 && strcmp(name, "FF") == 0) && control_find(span_of(name), byte)) {
        return true;
    }
    const bool is_marked = span_take(&inside, "0x") || span_take(&inside, "$");
    radix = is_marked ? 16 : (span_length(inside) == 1 ? 10 : radix);
    int64_t value = 0;
    const bool is_number = radix > 0 && span_to_number(inside, radix, radix == 16 ? 2 : 3, &value);
    *byte = (uint8_t)value;
    return is_number && value <= UINT8_MAX;
}

/* The first tag for an escape shows the brackets, and perhaps the radix. */
static bool find_style(TextSpan text, TagStyle *style)
{
    for (; !span_is_empty(text); text.at++) {
        if (!is_one_of(*text.at, "<[{")) {
            continue;
        }
        *style = (TagStyle){*text.at, (char)(*text.at + 2)};
        TextSpan inside;
        if (take_tag(&(TextSpan){text.at, text.end}, style, &inside) &&
            span_is_one_of(inside, "ESC GS FS DLE 1B 1D 0x1B 0x1D $1B $1D 27 29 027 029")) {
            style->radix = span_is_one_of(inside, "1B 1D")
                               ? 16
                               : (span_is_one_of(inside, "27 29 027 029") ? 10 : 0);
            return true;
        }
    }
    return false;
}

/* A manual's spaces and numbers, as in <ESC> a 1 and <GS>V66, are not meant as they stand. */
static bool is_loosely_written(TextSpan rest, uint8_t byte, const TagStyle *style)
{
    TextSpan inside;
    if (span_skip_blanks(&rest) > 0) {
        return is_escape(byte) || take_tag(&rest, style, &inside);
    }
    if (!is_escape(byte) || span_is_empty(rest) || *rest.at == style->opening) {
        return false;
    }
    const bool has_number =
        is_digit(span_peek(rest, 1)) && is_one_of(span_peek(rest, 2), "0123456789, ");
    return *rest.at == '"' || (*rest.at != '@' && has_number) ||
           (span_peek(rest, 1) == ' ' && (*rest.at != '@' || span_peek(rest, 2) == style->opening));
}

void read_tags(TextSpan text, Reading *reading)
{
    reading->description = "text with tags";
    TagStyle style;
    /* With quotes it is code, in which the tags are a string's. */
    if (!reading->is_asked_for &&
        (!span_has_one_of(text, "<[{") || span_has_one_of(text, "\"\\"))) {
        return;
    }
    if (!find_style(text, &style)) {
        reading_fault(reading, text.at, "there is no tag here; write a byte as <ESC> or <0x1B>");
        return;
    }
    /* Where feeds are tags, a line's end is only a fold. */
    const bool is_folded = span_holds_one_of(
        text, style.radix == 16 ? "lf> lf] lf} 0a> 0a] 0a}" : "lf> lf] lf} <10> [10] {10} 0x0a");
    TextSpan rest = span_trim(text);
    const bool ends_in_tag = rest.end[-1] == style.closing;
    rest.end = is_folded || ends_in_tag ? rest.end : text.end;
    while (!span_is_empty(rest) && reading->faults == 0) {
        const char *place = rest.at;
        TextSpan inside;
        uint8_t byte = (uint8_t)*rest.at;
        const bool is_tag = take_tag(&rest, &style, &inside);
        if (is_tag
                ? !parse_tag(inside, style.radix, &byte) || is_loosely_written(rest, byte, &style)
                : byte >= 0x80) {
            reading_fault(reading, place,
                          "'%s' could be meant in two ways; write each byte as <0x1B>",
                          span_excerpt((TextSpan){place, rest.end}).text);
        }
        rest.at += !is_tag;
        buffer_append(&reading->bytes, &byte, is_tag || byte != LF || !is_folded);
    }
    reading->likeness = reading->faults == 0 ? LIKENESS_FAIR : LIKENESS_NONE;
}
