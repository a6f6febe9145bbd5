#include "formats/input/listing.h"

#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/commands/table.h"
#include "formats/input/encoder.h"
#include "formats/input/notation.h"

#define WORD_STOPS "\"#[]<*"

/* A count that is filled in when its bracket closes. */
typedef struct Group {
    const char *place;
    size_t count_offset;
    size_t count_bytes;
} Group;

typedef struct Assembler {
    const char *text;
    TextSpan rest;
    Buffer *bytes;
    size_t most_bytes;
    Group groups[8];
    size_t depth;
    Encoder encoder;
    PlatenError *error;
} Assembler;

static bool locate(const Assembler *assembler, const char *place)
{
    error_prefix(assembler->error, "line %zu, column %zu: ", line_number(assembler->text, place),
                 column_number(assembler->text, place));
    return false;
}

#define mistake(assembler, place, ...)                                                             \
    (error_format((assembler)->error, PLATEN_ERROR_INVALID, __VA_ARGS__), locate(assembler, place))

/* Command names */

/* Takes the next word of the line if it is one character, and gives NUL otherwise. */
static char take_character(TextSpan *rest)
{
    TextSpan ahead = *rest;
    span_skip_blanks(&ahead);
    const char character = span_peek(ahead, 0);
    if (character <= ' ' || character > '~' || character == '"') {
        return '\0';
    }
    ahead.at++;
    if (!span_is_empty(span_take_word(&ahead, "\"#]"))) {
        return '\0';
    }
    *rest = ahead;
    return character;
}

static bool is_whole_name(const uint8_t *name, size_t length)
{
    const CommandSpec *spec = command_starting(name, length);
    return spec != NULL && spec->prefix_length == length;
}

/* The table decides. Beyond it, ESC x and GS ( x can be written for any x. */
static bool continues_name(const uint8_t *name, size_t length)
{
    const uint8_t last = name[length - 1];
    if (last == '\0') {
        return false;
    }
    const bool is_free = is_escape(name[0]) && last != '#' && (length == 2 || name[1] == '(');
    return is_free || is_whole_name(name, length);
}

static bool assemble_name(Assembler *assembler, uint8_t control)
{
    uint8_t name[3] = {control};
    size_t length = 1;
    for (; length < sizeof name; length++) {
        TextSpan ahead = assembler->rest;
        const char next = take_character(&ahead);
        name[length] = (uint8_t)next;
        if (continues_name(name, length + 1)) {
            assembler->rest = ahead;
        } else if (length == 2 && is_digit(next) && digit_may_follow(name[0], name[1])) {
            return mistake(assembler, ahead.at - 1,
                           "%s %c %c is not a known command; write \"%c\" for the character or "
                           "0x0%c for the byte",
                           control_name(control), name[1], next, next, next);
        } else {
            break;
        }
    }
    buffer_append(assembler->bytes, name, length);
    return true;
}

/* Numbers and counts */

static int64_t largest_value(size_t width)
{
    return ((int64_t)1 << 8 * width) - 1;
}

static void store_low_first(uint8_t *bytes, size_t width, int64_t value)
{
    for (size_t index = 0; bytes != NULL && index < width; index++) {
        bytes[index] = (uint8_t)((uint64_t)value >> 8 * index);
    }
}

static bool parse_number(TextSpan word, int64_t *value)
{
    const bool negative = span_take(&word, "-");
    const bool hex = span_take(&word, "0x") || span_take(&word, "0X");
    if (!span_to_number(word, hex ? 16 : 10, SIZE_MAX, value)) {
        return false;
    }
    *value = negative ? -*value : *value;
    return true;
}

static bool assemble_number(Assembler *assembler, TextSpan word, size_t width, int64_t value)
{
    if (span_length(word) > 2 && word.at[0] == '0' && is_digit(word.at[1])) {
        return mistake(assembler, word.at,
                       "%s could be octal, decimal or hex; drop the leading 0, or write 0x for hex",
                       span_excerpt(word).text);
    }
    if (width == 1 && (value < 0 || value > UINT8_MAX)) {
        return mistake(assembler, word.at,
                       "%s is not a byte, which is 0 to 255; write w%s for two bytes, low first",
                       span_excerpt(word).text, span_excerpt(word).text);
    }
    const int64_t largest = largest_value(width);
    if (value > largest || value < -(largest + 1) / 2) {
        return mistake(assembler, word.at, "%s does not fit in %zu bytes; use %lld to %lld",
                       span_excerpt(word).text, width, (long long)(-(largest + 1) / 2),
                       (long long)largest);
    }
    store_low_first(buffer_extend(assembler->bytes, width), width, value);
    return true;
}

static bool open_group(Assembler *assembler, TextSpan word)
{
    const size_t width = span_length(word) == 1 ? field_width(*word.at) : 0;
    if (width == 0) {
        return mistake(assembler, word.at,
                       "[ needs the size of its count; write b[, w[ or d[ for 1, 2 or 4 bytes");
    }
    if (assembler->depth == ARRAY_LENGTH(assembler->groups)) {
        return mistake(assembler, word.at, "too many brackets are open; close one with ]");
    }
    assembler->groups[assembler->depth++] = (Group){word.at, assembler->bytes->length, width};
    buffer_append_repeated(assembler->bytes, 0, width);
    return true;
}

static bool close_group(Assembler *assembler)
{
    if (assembler->depth == 0) {
        return mistake(assembler, assembler->rest.at - 1,
                       "this ] closes nothing; remove it, or open it with b[, w[ or d[");
    }
    const Group *group = &assembler->groups[--assembler->depth];
    const size_t count = assembler->bytes->length - group->count_offset - group->count_bytes;
    if ((int64_t)count > largest_value(group->count_bytes)) {
        return mistake(assembler, group->place,
                       "%c[ counts up to %lld bytes and holds %zu; shorten the data", *group->place,
                       (long long)largest_value(group->count_bytes), count);
    }
    store_low_first(assembler->bytes->data + group->count_offset, group->count_bytes,
                    (int64_t)count);
    return true;
}

/* Text and data */

static bool take_hex_byte(TextSpan *rest, uint8_t *byte)
{
    const unsigned high = digit_value(span_peek(*rest, 0));
    const unsigned low = digit_value(span_peek(*rest, 1));
    if (high >= 16 || low >= 16) {
        return false;
    }
    *byte = (uint8_t)(high << 4 | low);
    rest->at += 2;
    return true;
}

static bool assemble_escape(Assembler *assembler)
{
    static const char letters[] = "nrte\"\\";
    static const char meanings[] = "\n\r\t\x1b\"\\";
    TextSpan *rest = &assembler->rest;
    const char *place = rest->at++;
    uint8_t byte = 0;
    if (is_one_of(span_peek(*rest, 0), letters)) {
        byte = (uint8_t)meanings[strchr(letters, *rest->at++) - letters];
    } else if (!span_take(rest, "x") || !take_hex_byte(rest, &byte)) {
        return mistake(
            assembler, place,
            "unknown escape; use \\x and two hex digits, \\n, \\r, \\t, \\e, \\\" or \\\\");
    }
    buffer_append_byte(assembler->bytes, byte);
    return true;
}

static bool assemble_character(Assembler *assembler, TextSpan encoding)
{
    TextSpan *rest = &assembler->rest;
    uint32_t character = 0;
    const size_t length = utf8_decode((const uint8_t *)rest->at, span_length(*rest), &character);
    const TextSpan source = {rest->at, rest->at + length};
    if (length == 0) {
        return mistake(assembler, source.at,
                       "this text is not UTF-8; save the listing as UTF-8, or write \\x%02x",
                       (uint8_t)*source.at);
    }
    rest->at += length;
    if (character < 0x80) {
        buffer_append_byte(assembler->bytes, (uint8_t)character);
        return true;
    }
    if (span_is_empty(encoding)) {
        return mistake(assembler, source.at,
                       "the bytes of '%s' depend on the code page; name it before the quote, as in "
                       "cp1252\"...\" or utf8\"...\", or write them as \\xNN",
                       span_excerpt(source).text);
    }
    const bool is_accent = character >= 0x300 && character <= 0x36F;
    return encoder_append(&assembler->encoder, character, assembler->bytes) ||
           mistake(assembler, source.at, "no code for '%s' is known in %s; %s",
                   span_excerpt(source).text, span_excerpt(encoding).text,
                   is_accent ? "type the letter and its accent as one character (NFC)"
                             : "name another encoding, or write \\xNN");
}

static bool assemble_text(Assembler *assembler, TextSpan encoding)
{
    TextSpan *rest = &assembler->rest;
    const char *quote = rest->at++;
    while (!span_take(rest, "\"")) {
        if (span_is_empty(*rest) || *rest->at == '\n') {
            return mistake(assembler, quote, "this text has no closing quote; add \" on its line");
        }
        if (!(*rest->at == '\\' ? assemble_escape(assembler)
                                : assemble_character(assembler, encoding))) {
            return false;
        }
    }
    return true;
}

static void skip_space(TextSpan *rest)
{
    for (span_skip_blanks(rest); is_one_of(span_peek(*rest, 0), "\n#"); span_skip_blanks(rest)) {
        span_take_line(rest);
    }
}

static bool assemble_data(Assembler *assembler)
{
    TextSpan *rest = &assembler->rest;
    const char *opening = rest->at++;
    for (;;) {
        for (uint8_t byte = 0; take_hex_byte(rest, &byte);) {
            buffer_append_byte(assembler->bytes, byte);
        }
        const char *stop = rest->at;
        skip_space(rest);
        if (span_take(rest, ">")) {
            return true;
        }
        if (span_is_empty(*rest)) {
            return mistake(assembler, opening, "this < is never closed; end the data with >");
        }
        if (rest->at == stop) {
            return mistake(assembler, stop,
                           "data between < and > is pairs of hex digits; correct this one, or "
                           "close the data with >");
        }
    }
}

/* Repeats the bytes from `start` on. */
static bool assemble_repeat(Assembler *assembler, size_t start)
{
    Buffer *bytes = assembler->bytes;
    const char *star = assembler->rest.at++;
    int64_t times = 0;
    if (!span_to_number(span_take_word(&assembler->rest, WORD_STOPS), 10, SIZE_MAX, &times)) {
        return mistake(assembler, star, "* needs a count right after it, as in 0*72");
    }
    const size_t unit = bytes->length - start;
    const size_t room = assembler->most_bytes - min_size(start, assembler->most_bytes);
    if (unit > 0 && (uint64_t)times > room / unit) {
        error_format(assembler->error, PLATEN_ERROR_LIMIT,
                     "repeats pass the limit of %zu MB for a listing of this size; give so large a "
                     "job as a raw file",
                     assembler->most_bytes >> 20);
        return locate(assembler, star);
    }
    buffer_repeat_tail(bytes, start, unit * (size_t)times);
    return true;
}

/* Words */

static bool is_control_in_lower_case(TextSpan word)
{
    for (unsigned byte = 0; byte <= SP; byte++) {
        if (span_equals_any_case(word, control_name((uint8_t)byte))) {
            return true;
        }
    }
    return false;
}

static const char *cure_for(TextSpan word, char next)
{
    int64_t value = 0;
    if (next == '"') {
        return "before a quote stands an encoding, such as cp437, cp1252, utf8 or shift-jis";
    }
    if (span_starts_with(word, "\u201c") || span_starts_with(word, "\u201e") ||
        span_starts_with(word, "\u2018") || span_starts_with(word, "'")) {
        return "put text in straight double quotes";
    }
    if (span_length(word) == 2 && span_to_number(word, 16, 2, &value)) {
        return "write 0x before a byte in hex";
    }
    if (is_control_in_lower_case(word)) {
        return "write control names in capitals";
    }
    if (span_has_one_of(word, ",;")) {
        return "separate bytes with spaces, and start a comment with #";
    }
    return "put text in double quotes, and spaces between the parts of a command, as in ESC a 1";
}

static bool assemble_word(Assembler *assembler, TextSpan word)
{
    const char next = span_peek(assembler->rest, 0);
    uint8_t control = 0;
    int64_t value = 0;
    if (control_find(word, &control)) {
        return assemble_name(assembler, control);
    }
    if (parse_number(word, &value)) {
        return assemble_number(assembler, word, 1, value);
    }
    if (field_width(*word.at) > 1 && parse_number((TextSpan){word.at + 1, word.end}, &value)) {
        return assemble_number(assembler, word, field_width(*word.at), value);
    }
    if (next == '"' && encoder_select(&assembler->encoder, word)) {
        return assemble_text(assembler, word);
    }
    return mistake(assembler, word.at, "'%s' is not a control name or a number; %s",
                   span_excerpt(word).text, cure_for(word, next));
}

static bool assemble_value(Assembler *assembler, TextSpan word)
{
    if (!span_is_empty(word)) {
        return assemble_word(assembler, word);
    }
    if (*word.at == '*') {
        return mistake(assembler, word.at,
                       "this * touches no value; write a repeat as in \"-\"*48");
    }
    return *word.at == '"' ? assemble_text(assembler, word) : assemble_data(assembler);
}

static bool assemble_token(Assembler *assembler)
{
    TextSpan *rest = &assembler->rest;
    if (span_take(rest, "]")) {
        return close_group(assembler);
    }
    const TextSpan word = span_take_word(rest, WORD_STOPS);
    if (span_take(rest, "[")) {
        return open_group(assembler, word);
    }
    const size_t start = assembler->bytes->length;
    return assemble_value(assembler, word) &&
           (span_peek(*rest, 0) != '*' || assemble_repeat(assembler, start));
}

static bool require_version(const Assembler *assembler)
{
    TextSpan rest = span_trim(assembler->rest);
    int64_t version = 0;
    if (!span_take(&rest, LISTING_HEADING " ")) {
        return true;
    }
    const TextSpan digits = span_take_digits(&rest, 10, 9);
    return !span_to_number(digits, 10, 9, &version) || version <= LISTING_VERSION ||
           mistake(assembler, digits.at,
                   "this is a listing of version %d, and this Platen reads up to version %d; "
                   "upgrade Platen",
                   (int)version, LISTING_VERSION);
}

bool listing_assemble(const char *text, size_t length, Buffer *bytes, PlatenError *error)
{
    Assembler assembler = {.text = text,
                           .rest = {text, text + length},
                           .bytes = bytes,
                           .most_bytes = max_size(expansion_limit(length), bytes->length),
                           .error = error};
    bool ok = require_version(&assembler) && buffer_ok(bytes, error);
    skip_space(&assembler.rest);
    while (ok && !span_is_empty(assembler.rest)) {
        ok = assemble_token(&assembler) && buffer_ok(bytes, error);
        skip_space(&assembler.rest);
    }
    encoder_free(&assembler.encoder);
    if (ok && assembler.depth > 0) {
        return mistake(&assembler, assembler.groups[assembler.depth - 1].place,
                       "this bracket is never closed; put ] after the bytes that it counts");
    }
    return ok;
}
