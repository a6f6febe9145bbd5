#include "formats/input/reading.h"

#include <stdio.h>

#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "formats/input/notation.h"

enum {
    MOST_FAULTS = 16,
    LEAST_BYTES_PER_FAULT = 3,
    LEAST_SCORE = -3,
    MOST_SCORE = 16,
    MOST_LOOKUPS = 4096,    /* A few lines of a dump can stand for millions of stray escapes. */
    RARE_COMMAND_SCORE = 2, /* For ESC @, which opens most jobs, and for three-byte names. */
};

void reading_fault(Reading *reading, const char *place, const char *format, ...)
{
    if (reading->faults++ > 0 && (reading->fault_place == NULL || reading->fault_place <= place)) {
        return;
    }
    reading->fault_place = place;
    reading->fault.status = PLATEN_ERROR_INVALID;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reading->fault.message, sizeof reading->fault.message, format, arguments);
    va_end(arguments);
}

bool reading_finds_ellipsis(Reading *reading, TextSpan rest)
{
    if (!span_starts_with(rest, "...") && !span_starts_with(rest, "\u2026")) {
        return false;
    }
    const TextSpan line = span_trim(span_take_line(&rest));
    reading_fault(reading, line.at,
                  "it was shortened at '%s'; write the whole job to a file, and give that",
                  span_excerpt(line).text);
    return true;
}

bool reading_goes_on(const Reading *reading)
{
    return reading->faults < MOST_FAULTS && !reading->bytes.failed;
}

static bool is_text_byte(uint8_t byte)
{
    return byte >= SP || byte == NUL || byte == HT || byte == LF || byte == FF || byte == CR;
}

/* In hex, DLE and DC2 commands are all digits, like a date or a price: they prove nothing. */
static int score_of(const CommandSpec *spec)
{
    if (!is_escape(spec->prefix[0])) {
        return 0;
    }
    return spec->role == ROLE_INITIALISE || spec->prefix_length == 3 ? RARE_COMMAND_SCORE : 1;
}

int command_score(const Buffer *bytes)
{
    const uint8_t *data = bytes->data;
    const bool opens_well = bytes->length >= 2 && data[0] == ESC && data[1] == '@';
    bool only_ascii_so_far = true;
    int score = 0;
    for (size_t at = 0; at < bytes->length && score > LEAST_SCORE && score < MOST_SCORE;) {
        if (is_text_byte(data[at])) {
            score -= only_ascii_so_far && data[at] >= 0x80;
            only_ascii_so_far &= data[at++] < 0x80;
            continue;
        }
        only_ascii_so_far = false;
        const CommandSpec *spec = command_starting(data + at, bytes->length - at);
        const size_t length = spec != NULL ? spec->prefix_length + command_param_count(spec) : 0;
        if (spec == NULL || length > bytes->length - at) {
            score--;
            at++;
            continue;
        }
        score += score_of(spec);
        if (spec->length != NULL && spec->prefix[0] != DLE) {
            break; /* Only a printer can tell where its data ends. */
        }
        at += length;
    }
    return opens_well ? max_int(score, RARE_COMMAND_SCORE) : score;
}

bool is_only_commands(const Buffer *bytes)
{
    size_t at = 0;
    while (at < bytes->length) {
        const uint8_t *data = bytes->data + at;
        const CommandSpec *spec = command_starting(data, bytes->length - at);
        if (spec == NULL || (at == 0 && (!is_escape(*data) || spec->prefix[1] <= SP))) {
            return false;
        }
        at += spec->prefix_length + command_param_count(spec);
        at +=
            spec->role == ROLE_CUT && spec->length != NULL && at < bytes->length && data[2] >= 'A';
    }
    return at == bytes->length && at > 0;
}

bool holds_command(const Buffer *bytes)
{
    size_t lookups = 0;
    for (size_t at = 0; at < bytes->length && lookups < MOST_LOOKUPS; at++) {
        const uint8_t *data = bytes->data + at;
        if (!is_escape(*data) && *data != DLE) {
            continue;
        }
        lookups++;
        const CommandSpec *spec = command_starting(data, bytes->length - at);
        if (spec != NULL && spec->prefix_length > 1) {
            return true;
        }
    }
    return false;
}

bool reading_is_job(const Reading *reading)
{
    static const int least_score[] = {
        [LIKENESS_FAINT] = 3, [LIKENESS_WEAK] = 2, [LIKENESS_FAIR] = 1, [LIKENESS_STRONG] = 1};
    const Likeness likeness = reading->likeness;
    if (likeness == LIKENESS_NONE || likeness == LIKENESS_DECLARED) {
        return likeness == LIKENESS_DECLARED;
    }
    if (likeness == LIKENESS_CERTAIN || (likeness == LIKENESS_STRONG && reading->faults == 0)) {
        return holds_command(&reading->bytes);
    }
    /* A fault calls for more proof: a second command, or a long run of good bytes. */
    const bool is_mostly_good = reading->bytes.length / MOST_FAULTS >= reading->faults;
    const int least = max_int(least_score[likeness], is_mostly_good || !reading->faults ? 1 : 2);
    return reading->bytes.length >= LEAST_BYTES_PER_FAULT * reading->faults &&
           command_score(&reading->bytes) >= least;
}
