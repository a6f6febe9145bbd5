#include "formats/input/reading.h"

static void skip_scheme(TextSpan *text)
{
    const char *comma = span_find(*text, ",");
    if (span_starts_with(*text, "data:") && comma != NULL) {
        text->at = comma + 1;
    } else {
        span_take(text, "rawbt:");
    }
}

static void read_escape(TextSpan *line, Reading *reading)
{
    const char *place = line->at++;
    const TextSpan digits = span_take_digits(line, 16, 2);
    int64_t byte = 0;
    if (span_length(digits) == 2 && span_to_number(digits, 16, 2, &byte)) {
        buffer_append_byte(&reading->bytes, (uint8_t)byte);
    } else {
        reading_fault(reading, place, "%% needs two hex digits at '%s'; write %%25 for the sign",
                      span_excerpt((TextSpan){place, line->end}).text);
    }
}

void read_url(TextSpan text, Reading *reading)
{
    reading->description = "URL escapes";
    reading->likeness = LIKENESS_STRONG;
    span_skip_comments(&text);
    if (!span_has_one_of(text, "%") && !reading->is_asked_for) {
        reading->likeness = LIKENESS_NONE;
        return;
    }
    skip_scheme(&text);
    /* Forms write a space as +, and then never as %20. */
    const bool plus_is_space = span_find(text, "%20") == NULL;
    while (!span_is_empty(text) && reading_goes_on(reading)) {
        TextSpan line = span_trim(span_take_line(&text));
        while (!span_is_empty(line) && reading_goes_on(reading)) {
            if (*line.at == '%') {
                read_escape(&line, reading);
                continue;
            }
            if (*line.at == ' ') {
                reading_fault(reading, line.at, "a URL holds no spaces; write %%20");
            }
            buffer_append_byte(&reading->bytes,
                               *line.at == '+' && plus_is_space ? ' ' : (uint8_t)*line.at);
            line.at++;
        }
    }
}
