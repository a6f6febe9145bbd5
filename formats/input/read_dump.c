/* The dumps of xxd, hexdump, od, Wireshark and their kin. None says how it writes offsets and
 * cells, so each way is tried, and the one that fits best is kept. */
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/dump_row.h"
#include "formats/input/notation.h"
#include "formats/input/reading.h"

enum {
    LEAST_OFFSET_DIGITS = 4,
    USUAL_ROW_BYTES = 16,
    HEXDUMP_OFFSET_DIGITS = 7, /* And od's, unless it counts in hex. */
    /* Enough to judge a way by. Otherwise one "*" would cost megabytes for each way tried. */
    MOST_TRIAL_BYTES = 1 << 16,
};

static const unsigned offset_radixes[] = {16, 8, 10};
static const CellFormat cell_formats[] = {
    {16, 0, 0, false}, {16, 0, 0, true}, {8, 3, 1, true},  {8, 6, 2, true},
    {2, 8, 1, true},   {10, 0, 1, true}, {10, 0, 2, true}, {0},
};

typedef struct Dump {
    Reading reading;
    const CellFormat *format;
    unsigned radix;
    size_t most_bytes;
    bool is_trial;
    size_t left_out; /* Bytes of repeated rows, in a trial. */

    /* Learnt from the first row. */
    TextSpan first_offset;
    bool has_colon, has_frame;
    size_t indent, row_bytes;
    TextColumn column;

    DumpRow row; /* The last one read. */
    const char *row_place;
    int64_t next_offset;
    const char *star; /* A "*" since that row. */
    bool has_ended;
    size_t reply_indent;
    size_t rows, chained_rows, agreeing_rows;
} Dump;

/* hexdump and od end with a line that is only an offset. xxd and Wireshark do not. */
static bool states_its_length(const Dump *dump)
{
    const size_t digits = span_length(dump->first_offset);
    return !dump->has_colon && (dump->has_frame || digits == HEXDUMP_OFFSET_DIGITS ||
                                (digits == HEXDUMP_OFFSET_DIGITS - 1 && dump->column.is_absent));
}

static void repeat_row(Dump *dump, uint64_t missing)
{
    Reading *reading = &dump->reading;
    const size_t so_far = reading->bytes.length + dump->left_out;
    if (missing > dump->most_bytes - min_size(so_far, dump->most_bytes)) {
        reading_fault(reading, dump->star,
                      "* would pass the limit of %zu MB for a dump of this size; dump with -v, or "
                      "give the raw file",
                      dump->most_bytes >> 20);
        if (reading->fault_place == dump->star) {
            reading->fault.status = PLATEN_ERROR_LIMIT;
        }
        return;
    }
    if (dump->is_trial) {
        const size_t spare = MOST_TRIAL_BYTES - min_size(reading->bytes.length, MOST_TRIAL_BYTES);
        const size_t kept = min_size((size_t)missing, spare);
        dump->left_out += (size_t)missing - kept;
        missing = kept;
    }
    const size_t start = reading->bytes.length;
    buffer_append(&reading->bytes, dump->row.bytes, dump->row.count);
    buffer_repeat_tail(&reading->bytes, start, (size_t)missing);
}

/* A last cell of several bytes is filled up with zeros, which the final offset leaves out. */
static bool drop_filling(Dump *dump, uint64_t excess)
{
    const DumpRow *row = &dump->row;
    bool is_filling = excess < row->cell_bytes;
    for (size_t index = 0; is_filling && index < excess; index++) {
        is_filling = row->bytes[row->count - 1 - index] == 0;
    }
    if (is_filling && !dump->reading.bytes.failed) {
        buffer_truncate(&dump->reading.bytes, dump->reading.bytes.length - (size_t)excess);
    }
    return is_filling;
}

/* od -c shows a space as a blank cell, and nothing shows where a row's blank cells end. */
static void restore_spaces(Dump *dump, int64_t offset)
{
    DumpRow *row = &dump->row;
    for (; row->count < USUAL_ROW_BYTES && dump->next_offset < offset; dump->next_offset++) {
        row->bytes[row->count++] = ' ';
        buffer_append_byte(&dump->reading.bytes, ' ');
    }
}

/* Accounts for the distance from the last row's end to this offset. */
static void reach_offset(Dump *dump, TextSpan word, int64_t offset, bool is_final)
{
    if (dump->format->radix == 0) {
        restore_spaces(dump, offset);
    }
    if (!span_is_empty(dump->row.bad_cell)) {
        return; /* That row's length is unknown, and its fault is counted. */
    }
    const int64_t gap = offset - dump->next_offset;
    const int64_t row_bytes = (int64_t)dump->row.count;
    if (dump->star != NULL && gap > 0 && row_bytes > 0 && (is_final || gap % row_bytes == 0)) {
        repeat_row(dump, (uint64_t)gap);
    } else if (gap > 0) {
        reading_fault(&dump->reading, word.at,
                      "%lld bytes are missing before offset %s, so a line was lost or cut; copy "
                      "the dump again",
                      (long long)gap, span_excerpt(word).text);
        return;
    } else if (gap < 0 && !(is_final && drop_filling(dump, (uint64_t)-gap))) {
        reading_fault(&dump->reading, word.at,
                      "offset %s goes back by %lld bytes, so a line was doubled or moved; copy the "
                      "dump again",
                      span_excerpt(word).text, (long long)-gap);
        return;
    }
    dump->chained_rows += dump->row.count >= USUAL_ROW_BYTES / 2;
}

static void learn_layout(Dump *dump, TextSpan cells)
{
    const DumpRow *row = &dump->row;
    const bool shows_nothing = row->count > 0 && row->bytes[0] == ' ' &&
                               memcmp(row->bytes, row->bytes + 1, row->count - 1) == 0;
    if (!span_is_empty(row->text)) {
        const size_t start = (size_t)(row->text.at - cells.at);
        dump->column.start = dump->column.start > 0 ? min_size(dump->column.start, start) : start;
        dump->has_frame |= dump->rows == 0 && is_one_of(*row->text.at, "|>") &&
                           is_one_of(row->text.end[-1], "|<") &&
                           span_length(row->text) >= row->count + 2;
    } else if (dump->column.start == 0 && !shows_nothing && span_is_empty(row->bad_cell)) {
        dump->column.is_absent = true;
    } else if (dump->column.start > 0 && !shows_nothing && row->count < dump->row_bytes &&
               (row->count > 0 || dump->has_colon) && !dump->reading.is_asked_for) {
        reading_fault(&dump->reading, cells.end,
                      "the line stops before its column of text, so it was cut; copy the dump "
                      "again, or give the input form dump to read it as it is");
    }
    dump->row_bytes = max_size(dump->row_bytes, row->count);
    dump->agreeing_rows += row->text_agrees;
}

static void read_cells(Dump *dump, TextSpan cells)
{
    DumpRow *row = &dump->row;
    dump_row_read(cells, dump->format, dump->column, row);
    if (!span_is_empty(row->bad_cell) &&
        !reading_finds_ellipsis(&dump->reading, (TextSpan){row->bad_cell.at, cells.end})) {
        reading_fault(
            &dump->reading, row->bad_cell.at,
            "'%s' is not a number like those around it; correct it, or copy the dump again",
            span_excerpt(row->bad_cell).text);
    }
    learn_layout(dump, cells);
    buffer_append(&dump->reading.bytes, row->bytes, row->count);
    dump->next_offset += (int64_t)row->count;
    dump->row_place = cells.at;
    dump->rows++;
}

static bool take_offset(TextSpan *line, unsigned radix, TextSpan *word, int64_t *offset)
{
    span_take(line, "0x");
    *word = span_take_word(line, ":");
    TextSpan digits = *word;
    while (span_length(digits) > 1 && *digits.at == '0') {
        digits.at++;
    }
    return span_length(*word) >= LEAST_OFFSET_DIGITS && span_to_number(digits, radix, 14, offset);
}

static void start_dump(Dump *dump, TextSpan word, int64_t offset, size_t indent)
{
    dump->first_offset = word;
    dump->indent = indent;
    if (offset != 0 && !dump->reading.is_asked_for) {
        reading_fault(&dump->reading, word.at,
                      "the first offset is %s, so the start is missing; copy all of the dump, or "
                      "give the input form dump to read it as it is",
                      span_excerpt(word).text);
    }
}

/* Wireshark's Follow Stream indents what the printer answered, and counts it apart. */
static bool is_reply(Dump *dump, int64_t offset, size_t indent)
{
    if (dump->rows > 0 && offset == 0 && indent > dump->indent) {
        dump->reply_indent = indent;
    }
    return dump->reply_indent > 0 && indent == dump->reply_indent;
}

static void read_line(Dump *dump, TextSpan line)
{
    const size_t indent = span_skip_blanks(&line);
    const TextSpan whole = span_trim(line);
    if (span_is_empty(whole) || *whole.at == '#' || reading_finds_ellipsis(&dump->reading, whole)) {
        return;
    }
    if (*whole.at == '$') { /* The shell's prompt, copied along with the dump. */
        return;
    }
    if (span_equals(whole, "*")) {
        dump->star = whole.at;
        return;
    }
    TextSpan word;
    int64_t offset = 0;
    if (!take_offset(&line, dump->radix, &word, &offset)) {
        reading_fault(&dump->reading, whole.at,
                      "'%s' does not start with an offset; correct the line, or put # before it",
                      span_excerpt(whole).text);
        return;
    }
    if (is_reply(dump, offset, indent)) {
        return;
    }
    dump->has_colon |= span_take(&line, ":");
    const bool is_final = span_is_empty(span_trim(line));
    if (dump->rows == 0) {
        start_dump(dump, word, offset, indent);
    } else if (offset > 0 || dump->star != NULL) {
        reach_offset(dump, word, offset, is_final);
    }
    dump->next_offset = offset;
    dump->star = NULL;
    dump->has_ended = is_final;
    read_cells(dump, line);
}

/* Text that disagrees with its cells may only be stale. Text that stops early was cut. */
static bool text_was_cut(const DumpRow *row)
{
    if (span_is_empty(row->text) || row->text_agrees) {
        return false;
    }
    size_t visible = 0;
    for (size_t index = 0; index < row->count; index++) {
        visible += row->bytes[index] != ' ';
    }
    const size_t tail = min_size(span_length(row->text), strlen("..."));
    return span_count_characters(row->text) < visible ||
           span_equals((TextSpan){row->text.end - tail, row->text.end}, "...");
}

static void require_end(Dump *dump)
{
    const bool ends_on_short_row =
        dump->row.count < max_size(dump->row_bytes, USUAL_ROW_BYTES) && dump->row.text_agrees;
    if (dump->star != NULL) {
        reading_fault(&dump->reading, dump->star,
                      "no offset follows *, so the dump was shortened; copy all of it");
    } else if (text_was_cut(&dump->row) && !dump->reading.is_asked_for) {
        reading_fault(&dump->reading, dump->row_place,
                      "the column of text does not match the bytes, so the dump may have been cut "
                      "here; copy all of it, or give the input form dump to read it as it is");
    } else if (!dump->has_ended && states_its_length(dump) && !ends_on_short_row &&
               !dump->reading.is_asked_for) {
        reading_fault(&dump->reading, dump->row_place,
                      "the closing offset is missing, so the dump may have been shortened; copy "
                      "all of it, or give the input form dump to read it as it is");
    }
}

/* Plain hex in groups has no offsets, though "0000 1b40" looks as if it had. */
static Likeness likeness_of(const Dump *dump, TextSpan text)
{
    /* Only od counts in octal. Elsewhere 20 after 00 means that the line of 10 was lost. */
    const bool could_be_od =
        span_length(dump->first_offset) == HEXDUMP_OFFSET_DIGITS && !dump->has_colon;
    if (dump->rows == 0 || (dump->radix == 8 && !could_be_od)) {
        return LIKENESS_NONE;
    }
    if (dump->chained_rows > 0 ||
        (dump->agreeing_rows > 0 && dump->row_bytes >= USUAL_ROW_BYTES / 2)) {
        return LIKENESS_CERTAIN;
    }
    TextSpan rest = {dump->first_offset.end, text.end};
    span_skip_blanks(&rest);
    const bool stands_apart = dump->has_colon || span_length(span_take_word(&rest, "")) !=
                                                     span_length(dump->first_offset);
    int64_t offset = 0;
    const bool starts_at_zero =
        span_to_number(dump->first_offset, 16, SIZE_MAX, &offset) && offset == 0;
    return stands_apart && starts_at_zero ? LIKENESS_STRONG : LIKENESS_NONE;
}

static const char *description_of(const Dump *dump)
{
    if (dump->has_colon) {
        return "an xxd dump";
    }
    if (!states_its_length(dump)) {
        return "a Wireshark-style dump";
    }
    return dump->radix != 16 || span_length(dump->first_offset) < HEXDUMP_OFFSET_DIGITS
               ? "an od dump"
               : "a hexdump or od dump";
}

static void read_with_offsets(Dump *dump, TextSpan text)
{
    for (TextSpan rest = text; !span_is_empty(rest) && reading_goes_on(&dump->reading);) {
        read_line(dump, span_take_line(&rest));
    }
    require_end(dump);
    dump->reading.likeness = likeness_of(dump, text);
    dump->reading.description = description_of(dump);
}

/* od -An. Its single bytes in hex and decimal are plain hex and plain numbers. */
static void read_without_offsets(Dump *dump, TextSpan text)
{
    while (!span_is_empty(text) && reading_goes_on(&dump->reading)) {
        const TextSpan line = span_take_line(&text);
        if (span_starts_with(line, "*")) {
            reading_fault(&dump->reading, line.at,
                          "* stands for repeated rows, and no offsets say how many; dump with -v");
        } else if (!span_is_empty(line) && *line.at != '#') {
            if (dump->rows > 0 && dump->format->radix == 0) {
                restore_spaces(dump, INT64_MAX);
            }
            read_cells(dump, line);
        }
    }
    const Buffer *bytes = &dump->reading.bytes;
    const bool opens_well = bytes->length > 0 && is_escape(bytes->data[0]);
    dump->reading.likeness = opens_well ? LIKENESS_WEAK : LIKENESS_NONE;
    dump->reading.description = "an od dump";
}

/* With no text to settle it, groups after a colon are in order and others are machine words. */
static bool has_usual_order(const Dump *dump)
{
    return dump->format->bytes != 0 || dump->format->is_low_first == states_its_length(dump);
}

static bool fits_better(const Dump *dump, const Dump *best)
{
    const Reading *one = &dump->reading;
    const Reading *other = &best->reading;
    const long long differences[] = {
        (one->faults == 0) - (other->faults == 0),
        one->faults > 0 ? reading_is_job(one) - reading_is_job(other) : 0,
        (long long)dump->agreeing_rows - (long long)best->agreeing_rows,
        (long long)dump->chained_rows - (long long)best->chained_rows,
        (long long)other->faults - (long long)one->faults,
        reading_is_job(one) - reading_is_job(other),
        has_usual_order(dump) - has_usual_order(best),
        command_score(&one->bytes) - command_score(&other->bytes),
    };
    for (size_t index = 0; index < ARRAY_LENGTH(differences); index++) {
        if (differences[index] != 0) {
            return differences[index] > 0;
        }
    }
    return false;
}

static void try_formats(TextSpan text, unsigned radix, const Reading *fresh, Dump *best)
{
    for (size_t index = 0; index < ARRAY_LENGTH(cell_formats); index++) {
        Dump dump = {.reading = *fresh,
                     .format = &cell_formats[index],
                     .radix = radix,
                     .most_bytes = expansion_limit(span_length(text)),
                     .is_trial = true};
        (radix != 0 ? read_with_offsets : read_without_offsets)(&dump, text);
        const bool counts =
            dump.reading.likeness != LIKENESS_NONE || (fresh->is_asked_for && radix != 0);
        if (dump.reading.bytes.failed || (counts && !best->reading.bytes.failed &&
                                          (best->format == NULL || fits_better(&dump, best)))) {
            buffer_free(&best->reading.bytes);
            *best = dump;
        } else {
            buffer_free(&dump.reading.bytes);
        }
    }
}

void read_dump(TextSpan text, Reading *reading)
{
    TextSpan start = text;
    span_skip_comments(&start);
    const bool is_indented = start.at > text.at && start.at[-1] == ' ';
    const size_t first_word = span_length(span_take_word(&start, ""));
    Dump best = {.reading = *reading};
    for (size_t index = 0;
         first_word >= LEAST_OFFSET_DIGITS && index < ARRAY_LENGTH(offset_radixes); index++) {
        try_formats(text, offset_radixes[index], reading, &best);
    }
    if (is_indented && first_word > 2 && best.reading.likeness == LIKENESS_NONE) {
        try_formats(text, 0, reading, &best);
    }
    if (best.left_out > 0 && !best.reading.bytes.failed) {
        buffer_free(&best.reading.bytes);
        best = (Dump){.reading = *reading,
                      .format = best.format,
                      .radix = best.radix,
                      .most_bytes = best.most_bytes};
        read_with_offsets(&best, text);
    }
    *reading = best.reading;
    if (best.format == NULL) {
        reading->description = "a dump";
        reading_fault(reading, start.at,
                      "no offset starts the line; for plain hex give the input form hex");
    }
}
