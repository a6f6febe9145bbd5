#include "formats/trace/disassemble.h"

#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/notation.h"

enum {
    LINE_COLUMNS = 100,
    MOST_TEXT_PER_LINE = 80,
    MOST_NUMBERS = 12,  /* Longer data is written in hex. */
    SHORTEST_RUN = 8,   /* Of equal bytes that are worth a repeat. */
    LONGEST_RUN = 360,  /* "0*360 " stays within expansion_limit. */
    ANY_FUNCTION = 256, /* In a shape's range. */
};

typedef enum DataStyle {
    DATA_NUMBERS, /* While there are few. */
    DATA_LIST,
    DATA_TEXT,
    DATA_DOTS,
} DataStyle;

/* How to write what follows a command's prefix, where the command table's letters do not say. */
typedef struct DataShape {
    char name[8];
    uint8_t function_index; /* Of the parameter that chooses among a name's shapes. */
    uint16_t first_function, last_function;
    /* As in the command table. s is a signed w, and a capital counts all the bytes after it. */
    char fields[12];
    DataStyle data;
} DataShape;

static const DataShape shapes[] = {
    {"GS ( k", 3, 80, 80, "Wbbb", DATA_TEXT},
    {"GS ( L", 3, 112, 113, "Wbbbbbbww", DATA_DOTS},
    {"GS ( L", 3, 67, 68, "Wbbbbbbwwb", DATA_DOTS},
    {"GS ( L", 3, 83, 84, "Wbbbbbbwwb", DATA_DOTS},
    {"GS 8 L", 5, 112, 113, "Dbbbbbbww", DATA_DOTS},
    {"GS 8 L", 5, 67, 68, "Dbbbbbbwwb", DATA_DOTS},
    {"GS 8 L", 5, 83, 84, "Dbbbbbbwwb", DATA_DOTS},
    {"GS 8 L", 0, 0, ANY_FUNCTION, "D", DATA_NUMBERS},
    {"GS k", 0, 0, 64, "b", DATA_TEXT},
    {"GS k", 0, 65, 255, "bB", DATA_TEXT},
    {"GS v 0", 0, 0, ANY_FUNCTION, "bww", DATA_DOTS},
    {"GS *", 0, 0, ANY_FUNCTION, "bb", DATA_DOTS},
    {"ESC *", 0, 0, ANY_FUNCTION, "bw", DATA_DOTS},
    {"ESC \\", 0, 0, ANY_FUNCTION, "s", DATA_NUMBERS},
    {"GS \\", 0, 0, ANY_FUNCTION, "s", DATA_NUMBERS},
    {"ESC D", 0, 0, ANY_FUNCTION, "", DATA_LIST},
    {"ESC Z", 0, 0, ANY_FUNCTION, "bbbW", DATA_TEXT},
    {"FS q", 0, 0, ANY_FUNCTION, "bww", DATA_DOTS},
};

typedef struct Writer {
    const uint8_t *bytes; /* Those still to write. */
    size_t count;
    Buffer *notation;
    size_t line_start;
} Writer;

static void advance(Writer *writer, size_t count)
{
    writer->bytes += count;
    writer->count -= count;
}

static size_t columns_left(const Writer *writer)
{
    return LINE_COLUMNS - min_size(writer->notation->length - writer->line_start, LINE_COLUMNS);
}

/* Starts a word, on a new line if `columns` do not fit on this one. */
static void separate(Writer *writer, size_t columns)
{
    if (writer->notation->length == 0) {
        return;
    }
    if (columns < columns_left(writer)) {
        buffer_append_byte(writer->notation, ' ');
        return;
    }
    writer->line_start = writer->notation->length + 1;
    buffer_append_text(writer->notation, "\n    ");
}

static void append_hex(Buffer *notation, uint8_t byte)
{
    static const char digits[] = "0123456789abcdef";
    buffer_append_byte(notation, (uint8_t)digits[byte >> 4]);
    buffer_append_byte(notation, (uint8_t)digits[byte & 15]);
}

static void write_word(Writer *writer, const char *word)
{
    separate(writer, strlen(word));
    buffer_append_text(writer->notation, word);
}

static void write_hex_byte(Writer *writer)
{
    write_word(writer, "0x");
    append_hex(writer->notation, *writer->bytes);
    advance(writer, 1);
}

static void write_numbers(Writer *writer)
{
    for (; writer->count > 0; advance(writer, 1)) {
        separate(writer, 3);
        buffer_printf(writer->notation, "%u", *writer->bytes);
    }
}

static size_t run_length(const Writer *writer)
{
    size_t length = 1;
    while (length < min_size(writer->count, LONGEST_RUN) &&
           writer->bytes[length] == writer->bytes[0]) {
        length++;
    }
    return length;
}

static void write_dots(Writer *writer)
{
    while (writer->count > 0) {
        const size_t run = run_length(writer);
        separate(writer, sizeof "255*360");
        if (run >= SHORTEST_RUN) {
            buffer_printf(writer->notation, "%u*%zu", *writer->bytes, run);
            advance(writer, run);
            continue;
        }
        buffer_append_byte(writer->notation, '<');
        do {
            append_hex(writer->notation, *writer->bytes);
            advance(writer, 1);
        } while (writer->count > 0 && columns_left(writer) > 2 &&
                 run_length(writer) < SHORTEST_RUN);
        buffer_append_byte(writer->notation, '>');
    }
}

static bool is_plain(uint8_t byte)
{
    return byte >= ' ' && byte <= '~';
}

static void write_text(Writer *writer)
{
    while (writer->count > 0) {
        const size_t length = min_size(writer->count, MOST_TEXT_PER_LINE);
        separate(writer, length + 2);
        buffer_append_byte(writer->notation, '"');
        for (size_t index = 0; index < length; index++) {
            const uint8_t byte = writer->bytes[index];
            if (!is_plain(byte)) {
                buffer_append_text(writer->notation, "\\x");
                append_hex(writer->notation, byte);
                continue;
            }
            if (byte == '"' || byte == '\\') {
                buffer_append_byte(writer->notation, '\\');
            }
            buffer_append_byte(writer->notation, byte);
        }
        buffer_append_byte(writer->notation, '"');
        advance(writer, length);
    }
}

static void write_data(Writer *writer, DataStyle style)
{
    const bool ends_in_nul = (style == DATA_TEXT || style == DATA_LIST) && writer->count > 0 &&
                             writer->bytes[writer->count - 1] == NUL;
    writer->count -= ends_in_nul;
    if (style == DATA_TEXT) {
        write_text(writer);
    } else if (style == DATA_LIST || (style == DATA_NUMBERS && writer->count <= MOST_NUMBERS)) {
        write_numbers(writer);
    } else {
        /* The first line is left to the parameters and the comment. */
        if (writer->count > MOST_NUMBERS && writer->notation->length > 0) {
            buffer_append_text(writer->notation, "\n   ");
            writer->line_start = writer->notation->length - 3;
        }
        write_dots(writer);
    }
    if (ends_in_nul) {
        write_word(writer, "NUL");
    }
}

/* Returns whether a bracket was opened. A count that is wrong stays a plain number. */
static bool write_field(Writer *writer, char field)
{
    const char letter = (char)(field == 's' ? 'w' : field | 0x20);
    const size_t width = field_width(letter);
    if (width > writer->count) {
        write_numbers(writer);
        return false;
    }
    const unsigned long value = read_low_first(writer->bytes, width);
    advance(writer, width);
    separate(writer, 0);
    const bool counts = field < 'a' && value == writer->count;
    if (counts || width > 1) {
        buffer_append_byte(writer->notation, (uint8_t)letter);
    }
    if (counts) {
        buffer_append_byte(writer->notation, '[');
    } else if (field == 's' && value > INT16_MAX) {
        buffer_printf(writer->notation, "-%lu", UINT16_MAX + 1UL - value);
    } else {
        buffer_printf(writer->notation, "%lu", value);
    }
    return counts;
}

static const DataShape *find_shape(const CommandSpec *spec, const Writer *params)
{
    for (size_t index = 0; index < ARRAY_LENGTH(shapes); index++) {
        const DataShape *shape = &shapes[index];
        const unsigned function = shape->function_index < params->count
                                      ? params->bytes[shape->function_index]
                                      : ANY_FUNCTION;
        if (function >= shape->first_function && function <= shape->last_function &&
            strcmp(shape->name, spec->name) == 0) {
            return shape;
        }
    }
    return NULL;
}

static void write_parameters(Writer *writer, const char *fields, DataStyle style)
{
    bool is_open = false;
    for (; fields != NULL && *fields != '\0'; fields++) {
        is_open |= write_field(writer, *fields);
    }
    write_data(writer, style);
    if (is_open) {
        write_word(writer, "]");
    }
}

/* Whether the assembler would read a digit after these two bytes as part of the name. */
static bool name_takes_digit(const uint8_t *name)
{
    return name[1] == '(' || digit_may_follow(name[0], name[1]);
}

void disassemble_command(const CommandSpec *spec, const uint8_t *bytes, size_t length,
                         Buffer *notation)
{
    const size_t prefix = spec->prefix_length;
    if (length < prefix || memcmp(bytes, spec->prefix, prefix) != 0 ||
        (prefix == 2 && length > 2 && bytes[2] < 10 && name_takes_digit(bytes))) {
        disassemble_bytes(bytes, length, notation);
        return;
    }
    Writer writer = {bytes + prefix, length - prefix, notation, 0};
    write_word(&writer, spec->name);
    const DataShape *shape = find_shape(spec, &writer);
    if (shape != NULL) {
        write_parameters(&writer, shape->fields, shape->data);
    } else {
        write_parameters(&writer, prefix == 3 && bytes[1] == '(' ? "W" : spec->params,
                         DATA_NUMBERS);
    }
}

void disassemble_text(const uint8_t *bytes, size_t length, Buffer *notation)
{
    write_text(&(Writer){bytes, length, notation, 0});
}

/* Writes the next byte as a character of a command's name, or else in hex. */
static void write_name_character(Writer *writer)
{
    const char character[] = {(char)*writer->bytes, '\0'};
    if (!is_plain(*writer->bytes) || is_one_of(character[0], " \"#")) {
        write_hex_byte(writer);
        return;
    }
    write_word(writer, character);
    advance(writer, 1);
}

void disassemble_bytes(const uint8_t *bytes, size_t length, Buffer *notation)
{
    Writer writer = {bytes, length, notation, 0};
    /* A lone DC2 is a number, because "DC2 #" with the comment's mark is a command. */
    if (length == 1 && control_name(bytes[0]) != NULL && bytes[0] != DC2) {
        write_word(&writer, control_name(bytes[0]));
        return;
    }
    if (length < 2 || !is_escape(bytes[0])) {
        write_dots(&writer);
        return;
    }
    write_word(&writer, control_name(bytes[0]));
    advance(&writer, 1);
    write_name_character(&writer);
    if (writer.count > 0 && bytes[1] == '(') {
        write_name_character(&writer);
        write_parameters(&writer, "W", DATA_NUMBERS);
    } else {
        write_data(&writer, DATA_DOTS);
    }
}
