#include "base/array.h"
#include "emulator/commands/table.h"
#include "formats/input/listing.h"
#include "formats/input/notation.h"
#include "formats/input/reading.h"

enum {
    LINES_TO_JUDGE = 40
};

/* Takes a word, and tells whether it and the next are the start of a command's name. */
static bool take_command_name(TextSpan *line)
{
    uint8_t name[2] = {0};
    span_skip_blanks(line);
    if (!control_find(span_take_word(line, ""), &name[0])) {
        return false;
    }
    TextSpan ahead = *line;
    span_skip_blanks(&ahead);
    const TextSpan second = span_take_word(&ahead, "");
    span_skip_blanks(&ahead);
    if (span_equals(second, "=") && !span_is_one_of(span_take_word(&ahead, ""), "0 1 2 3")) {
        return false; /* Programs begin by giving ESC its value. */
    }
    if (span_length(second) == 1) {
        name[1] = (uint8_t)*second.at;
    } else if (!control_find(second, &name[1])) {
        return false;
    }
    const CommandSpec *spec = command_starting(name, sizeof name);
    return (spec != NULL && spec->prefix_length == sizeof name) ||
           (is_escape(name[0]) && (name[1] == '(' || digit_may_follow(name[0], name[1])));
}

static bool assembles(TextSpan line, Reading *reading)
{
    Buffer bytes = {0};
    const bool ok = listing_assemble(line.at, span_length(line), &bytes, NULL);
    reading->bytes.failed |= bytes.failed;
    buffer_free(&bytes);
    return ok;
}

/* Numbers, quotes and even "CR" turn up in plain text. A command's name, or text and LF, do not. */
static bool shows_notation(TextSpan line, bool is_well_formed)
{
    if (span_find(line, "\" LF") != NULL && (is_well_formed || *line.at == '"')) {
        return true;
    }
    bool found = take_command_name(&line);
    while (is_well_formed && !found && !span_is_empty(line)) {
        found = take_command_name(&line);
    }
    return found;
}

static bool looks_like_listing(TextSpan text, Reading *reading)
{
    size_t lines = 0;
    size_t fitting = 0;
    bool has_notation = false;
    for (span_skip_comments(&text); !span_is_empty(text) && lines < LINES_TO_JUDGE; lines++) {
        const TextSpan line = span_take_line(&text);
        const bool is_well_formed = assembles(line, reading);
        const bool shows = shows_notation(line, is_well_formed);
        has_notation |= shows;
        fitting += shows || is_well_formed || is_one_of(*line.at, "\"<");
        span_skip_comments(&text);
    }
    return has_notation && 2 * fitting >= lines;
}

void read_listing(TextSpan text, Reading *reading)
{
    reading->description = "a listing";
    if (!reading->is_asked_for && !span_starts_with(span_trim(text), LISTING_HEADING " ") &&
        !looks_like_listing(text, reading)) {
        return;
    }
    reading->likeness = LIKENESS_DECLARED;
    /* The assembler counts lines itself, so lines that were passed over are given as empty. */
    Buffer whole = {0};
    if (text.at != reading->text) {
        buffer_append_repeated(&whole, '\n', line_number(reading->text, text.at) - 1);
        buffer_append(&whole, text.at, span_length(text));
        text = (TextSpan){buffer_text(&whole), buffer_text(&whole) + whole.length};
    }
    reading->bytes.failed |= whole.failed;
    reading->faults +=
        !listing_assemble(text.at, span_length(text), &reading->bytes, &reading->fault);
    buffer_free(&whole);
}

bool may_head_listing(TextSpan line)
{
    static const char common_names[][4] = {"ESC", "GS", "FS", "DLE", "LF"};
    TextSpan start = line;
    uint8_t control = 0;
    if (span_has_one_of(line, "\"\\") || control_find(span_take_word(&start, ""), &control)) {
        return false;
    }
    for (size_t count = 0; !span_is_empty(line); span_skip_blanks(&line), count++) {
        const TextSpan word = span_take_word(&line, "");
        bool is_notation =
            count == 1 && span_length(word) == 1 && !is_one_of(*word.at, "-0123456789");
        for (size_t index = 0; index < ARRAY_LENGTH(common_names); index++) {
            is_notation |= span_equals_any_case(word, common_names[index]);
        }
        if (is_notation) {
            return false;
        }
    }
    return true;
}
