#include "formats/input/dump_row.h"

#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"

enum {
    CHARACTER_CELL_COLUMNS = 4
};

static bool add_hex_cell(TextSpan word, bool is_low_first, DumpRow *row)
{
    const size_t count = span_length(word) / 2;
    TextSpan rest = word;
    span_take_digits(&rest, 16, 2 * count);
    /* Groups are of one size, and only the last may be shorter. */
    const bool fits = row->count == 0 || (count <= row->cell_bytes && !row->has_short_cell);
    if (!span_is_empty(rest) || !fits || count > DUMP_ROW_BYTES - row->count) {
        return false;
    }
    for (size_t index = 0; index < count; index++) {
        const char *pair = word.at + 2 * (is_low_first ? count - 1 - index : index);
        row->bytes[row->count++] = (uint8_t)(digit_value(pair[0]) << 4 | digit_value(pair[1]));
    }
    row->has_short_cell = count < row->cell_bytes;
    row->cell_bytes = count;
    return true;
}

static bool add_cell(TextSpan word, const CellFormat *format, DumpRow *row)
{
    if (format->bytes == 0) {
        return add_hex_cell(word, format->is_low_first, row);
    }
    const bool negative = format->radix == 10 && span_take(&word, "-");
    const int64_t values = (int64_t)1 << 8 * format->bytes;
    int64_t value = 0;
    if ((format->digits != 0 && span_length(word) != format->digits) ||
        !span_to_number(word, format->radix, SIZE_MAX, &value) ||
        value > (negative ? values / 2 : values - 1) ||
        format->bytes > DUMP_ROW_BYTES - row->count) {
        return false;
    }
    for (size_t index = 0; index < format->bytes; index++) {
        row->bytes[row->count++] = (uint8_t)((negative ? values - value : value) >> 8 * index);
    }
    row->cell_bytes = format->bytes;
    return true;
}

/* hexdump puts its text between bars, and od between > and <. */
static TextSpan without_frame(TextSpan text)
{
    if (span_length(text) > 2 &&
        ((*text.at == '|' && text.end[-1] == '|') || (*text.at == '>' && text.end[-1] == '<'))) {
        return (TextSpan){text.at + 1, text.end - 1};
    }
    return text;
}

/* Spaces are left out of it, because tools add them and pasting takes them away. */
static bool text_shows(TextSpan text, const DumpRow *row)
{
    /* tcpdump shows a space as a dot. */
    const bool spaces_are_dots = span_length(text) == row->count && !span_has_one_of(text, " ");
    for (size_t index = 0; index < row->count; index++) {
        const uint8_t byte = row->bytes[index];
        span_skip_blanks(&text);
        const uint8_t shown = (uint8_t)span_peek(text, 0);
        if (byte == ' ' && !spaces_are_dots) {
            continue;
        }
        const bool is_printable = byte > ' ' && byte <= '~';
        if (is_printable ? shown != byte : shown != '.' && shown < 0x80) {
            return false;
        }
        text.at += min_size(max_size(utf8_sequence_length(shown), 1), span_length(text));
    }
    span_skip_blanks(&text);
    return span_is_empty(text);
}

static bool text_agrees(TextSpan text, const DumpRow *row)
{
    /* Some printers put a colon or a bar before it. */
    return text_shows(text, row) || text_shows(without_frame(text), row) ||
           (is_one_of(*text.at, ":|") && text_shows((TextSpan){text.at + 1, text.end}, row));
}

/* Text may disagree with the cells, which people edit, so its place and size count too. */
static bool could_be_text(TextSpan rest, size_t gap, const DumpRow *row)
{
    const bool is_framed = without_frame(rest).at != rest.at;
    return (gap > 1 || is_framed) && span_length(rest) <= 4 * DUMP_ROW_BYTES &&
           span_count_characters(without_frame(rest)) <= row->count + 1;
}

static void read_number_cells(TextSpan cells, const CellFormat *format, TextColumn column,
                              DumpRow *row)
{
    TextSpan rest = cells;
    rest.end = span_is_empty(span_trim(cells)) ? cells.at : span_trim(cells).end;
    size_t bad_cells = 0;
    for (size_t gap = span_skip_blanks(&rest); !span_is_empty(rest) && bad_cells < 2;
         gap = span_skip_blanks(&rest)) {
        const TextSpan text = rest;
        const bool may_end = row->count > 0 && !column.is_absent;
        const bool is_in_column =
            column.start > 0 && gap > 1 && (size_t)(text.at - cells.at) >= column.start;
        row->text_agrees = may_end && text_agrees(text, row);
        if (row->text_agrees || (may_end && is_in_column)) {
            row->text = text;
            return;
        }
        const TextSpan word = span_take_word(&rest, "");
        if (span_equals(word, "-") || add_cell(word, format, row)) {
            continue;
        }
        if (may_end && column.start == 0 && could_be_text(text, gap, row)) {
            row->text = text;
            return;
        }
        row->bad_cell = bad_cells++ == 0 ? word : row->bad_cell;
    }
}

static bool parse_character_cell(TextSpan cell, uint8_t *byte)
{
    static const char letters[] = "0abfnrtv";
    static const char meanings[] = "\0\a\b\f\n\r\t\v";
    int64_t value = 0;
    if (span_length(cell) <= 1) {
        *byte = span_is_empty(cell) ? ' ' : (uint8_t)*cell.at;
        return true;
    }
    if (span_length(cell) == 2 && *cell.at == '\\' && is_one_of(cell.at[1], letters)) {
        *byte = (uint8_t)meanings[strchr(letters, cell.at[1]) - letters];
        return true;
    }
    const bool ok = span_length(cell) == 3 && span_to_number(cell, 8, 3, &value);
    *byte = (uint8_t)value;
    return ok && value <= UINT8_MAX;
}

/* A space is an empty cell, so these are read by column. Spaces at the row's end are left out. */
static void read_character_cells(TextSpan cells, DumpRow *row)
{
    cells.end = span_is_empty(span_trim(cells)) ? cells.at : span_trim(cells).end;
    row->cell_bytes = 1;
    while (!span_is_empty(cells) && span_is_empty(row->bad_cell)) {
        const TextSpan cell = {cells.at,
                               cells.at + min_size(span_length(cells), CHARACTER_CELL_COLUMNS)};
        cells.at = cell.end;
        if (span_length(cell) == CHARACTER_CELL_COLUMNS && *cell.at == ' ' &&
            row->count < DUMP_ROW_BYTES &&
            parse_character_cell(span_trim(cell), &row->bytes[row->count])) {
            row->count++;
        } else {
            row->bad_cell = cell;
        }
    }
}

void dump_row_read(TextSpan cells, const CellFormat *format, TextColumn column, DumpRow *row)
{
    row->count = 0;
    row->cell_bytes = 0;
    row->text = row->bad_cell = (TextSpan){cells.end, cells.end};
    row->text_agrees = row->has_short_cell = false;
    if (format->radix == 0) {
        read_character_cells(cells, row);
    } else {
        read_number_cells(cells, format, column, row);
    }
}
