/* Dumps that stand among other lines: tshark's follow, tcpdump -X, and a printer's dump mode. */
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/capture_file.h"
#include "formats/input/dump_row.h"
#include "formats/input/reading.h"

enum {
    LEAST_MODE_CELLS = 4,
    LONGEST_BANNER = 80,
};

static const CellFormat hex_groups = {16, 0, 0, false};
static const CellFormat hex_pairs = {16, 2, 1, false};

/* Reads a row whose offset must be the number of bytes so far. */
static void read_row(TextSpan line, Buffer *bytes, Reading *reading)
{
    const char *place = line.at;
    int64_t offset = 0;
    span_take(&line, "0x");
    if (!span_to_number(span_take_word(&line, ":"), 16, 8, &offset) ||
        (size_t)offset != bytes->length) {
        reading_fault(reading, place,
                      "the offset should be %zx here, so a line was lost or changed; copy it again",
                      bytes->length);
    }
    span_take(&line, ":");
    DumpRow row;
    dump_row_read(line, &hex_groups, (TextColumn){0}, &row);
    if (!span_is_empty(row.bad_cell)) {
        reading_fault(reading, place, "'%s' is not hex; correct it, or copy the dump again",
                      span_excerpt(row.bad_cell).text);
    }
    buffer_append(bytes, row.bytes, row.count);
}

/* What node 1 sent is indented. The job is node 0's, unless that is the printer. */
static void read_follow(TextSpan text, Reading *reading)
{
    reading->description = "tshark's follow output";
    reading->likeness = LIKENESS_DECLARED;
    const TextSpan title = span_trim(span_take_line(&text));
    const bool is_raw = span_find(title, ",raw") != NULL;
    if (!is_raw && span_find(title, ",hex") == NULL) {
        reading_fault(reading, title.at,
                      "this mode shows control bytes as dots; run tshark with -z follow,tcp,raw,N");
        return;
    }
    bool wants_indented = false;
    while (!span_starts_with(text, "=====") && !span_is_empty(text) && reading_goes_on(reading)) {
        const TextSpan line = span_take_line(&text);
        const TextSpan words = span_trim(line);
        if (span_starts_with(words, "Node 0:")) {
            wants_indented = span_equals((TextSpan){words.end - 5, words.end}, ":9100");
        } else if (span_is_empty(words) || span_starts_with(words, "Node 1:") ||
                   span_starts_with(words, "Filter:") || (words.at > line.at) != wants_indented) {
            continue;
        } else if (is_raw) {
            read_hex_digits(words, reading);
        } else {
            read_row(words, &reading->bytes, reading);
        }
    }
    if (span_is_empty(text) || reading->bytes.length == 0) {
        reading_fault(reading, text.end - 1,
                      "the stream is empty, or lacks its closing line of = signs; copy all of it, "
                      "with no indent added");
    } else if (span_find(text, "\nFollow: ") != NULL) {
        reading_fault(reading, span_find(text, "\nFollow: ") + 1,
                      "a second stream starts here; keep only the job's");
    }
}

/* Each packet has a line or two about it, and then rows from offset 0. */
static void read_tcpdump(TextSpan text, Reading *reading)
{
    reading->description = "tcpdump's output";
    reading->likeness = LIKENESS_CERTAIN;
    Buffer frame = {0};
    while (!span_is_empty(text) && reading_goes_on(reading)) {
        const TextSpan line = span_trim(span_take_line(&text));
        if (span_starts_with(line, "0x0000:") && frame.length > 0) {
            capture_file_append(&reading->bytes, &frame);
            buffer_truncate(&frame, 0);
        }
        if (span_starts_with(line, "0x")) {
            read_row(line, &frame, reading);
        } else {
            reading_finds_ellipsis(reading, line);
        }
    }
    capture_file_append(&reading->bytes, &frame);
    buffer_free(&frame);
}

/* Such as "Hexadecimal Dump", "press FEED button three times." and "*** completed ***". */
static bool is_banner(TextSpan line)
{
    static const char words[][12] = {"dump", "dumping", "terminate", "feed", "completed", "times"};
    if (span_length(line) > LONGEST_BANNER ||
        (digit_value(span_peek(line, 0)) < 16 && digit_value(span_peek(line, 1)) < 16)) {
        return false;
    }
    for (; !span_is_empty(line); line.at += !span_is_empty(line)) {
        const TextSpan word = span_take_word(&line, "*,.:[]<>=-");
        for (size_t index = 0; index < ARRAY_LENGTH(words); index++) {
            if (span_equals_any_case(word, words[index])) {
                return true;
            }
        }
    }
    return false;
}

static TextSpan without_banners(TextSpan text)
{
    for (TextSpan rest = span_trim(text); is_banner(span_take_line(&rest));
         rest = span_trim(rest)) {
        text.at = rest.at;
    }
    TextSpan last = span_trim(text);
    for (last.at = last.end; last.at > text.at && last.at[-1] != '\n';) {
        last.at--;
    }
    text.end = is_banner(span_trim(last)) ? last.at : text.end;
    return text;
}

/* Rows with no offsets. People copy them from paper, so the column of text must bear them out. */
static void read_dump_mode(TextSpan text, Reading *reading)
{
    reading->description = "a printer's dump";
    size_t widest = 0;
    while (!span_is_empty(text) && reading_goes_on(reading)) {
        const TextSpan line = span_trim(span_take_line(&text));
        DumpRow row;
        dump_row_read(line, &hex_pairs, (TextColumn){0}, &row);
        if (row.text_agrees && row.count >= LEAST_MODE_CELLS && span_has_one_of(row.text, ".")) {
            reading->likeness = LIKENESS_CERTAIN;
        }
        if (!span_is_empty(row.bad_cell) || (!span_is_empty(row.text) && !row.text_agrees) ||
            (widest > 0 && row.count > widest && !row.text_agrees)) {
            reading_fault(reading, line.at,
                          "the hex and the text beside it disagree; correct the line, or leave "
                          "its text out");
        }
        widest = max_size(widest, row.count);
        buffer_append(&reading->bytes, row.bytes, row.count);
    }
}

static bool tries(Reader *read, TextSpan text, Reading *reading)
{
    Reading trial = *reading;
    read(text, &trial);
    if (trial.likeness == LIKENESS_NONE && !trial.bytes.failed) {
        buffer_free(&trial.bytes);
        return false;
    }
    *reading = trial;
    return true;
}

/* As in "192.0.2.1.50000 > 192.0.2.2.9100: Flags", which may have been passed over as a title. */
static bool names_a_packet(const char *start, const char *end)
{
    TextSpan rest = {start, end};
    while ((rest.at = span_find(rest, " > ")) != NULL && span_take(&rest, " > ")) {
        const TextSpan receiver = span_take_word(&rest, "");
        if (span_length(receiver) > 4 && is_one_of(receiver.end[-1], ":,")) {
            return true;
        }
    }
    return false;
}

void read_any_dump(TextSpan text, Reading *reading)
{
    const char *follow = span_find(text, "Follow: ");
    if (follow != NULL && span_find((TextSpan){follow, text.end}, "\nNode 0: ") != NULL) {
        read_follow((TextSpan){follow, text.end}, reading);
    } else if (span_find(text, "0x0000:") != NULL && names_a_packet(reading->text, text.end)) {
        read_tcpdump(text, reading);
    } else {
        const TextSpan rows = without_banners(text);
        if (!tries(read_dump, rows, reading) && !tries(read_dump_mode, rows, reading) &&
            reading->is_asked_for) {
            read_dump(rows, reading);
        }
    }
}
