/* A barcode's or a symbol's length field that disagrees with its data. */

#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/lint/lint.h"
#include "emulator/lint/review.h"

enum {
    SYMBOL_STORE = 80,
    SYMBOL_MAX_BYTES = 7200,
    STORE_HEADER_BYTES = 8,
    LENGTH_END = 5, /* The length counts the bytes from here. */
    TAKEN_IN_BYTES = 16,
    COUNTED_CODE_128 = 73,
};

/* The next GS ( k of the same symbol; 0 if there is none. */
static size_t find_next_call(const Review *review, size_t store)
{
    const uint8_t *bytes = review->bytes;
    const size_t end = min_size(review->length - STORE_HEADER_BYTES + 1, store + SYMBOL_MAX_BYTES);
    size_t at = review_find(review, bytes + store, 3, store + STORE_HEADER_BYTES, end);
    while (at < end && bytes[at + LENGTH_END] != bytes[store + LENGTH_END]) {
        at = review_find(review, bytes + store, 3, at + 1, end);
    }
    return at < end ? at : 0;
}

static bool only_commands_between(const Review *review, size_t at, size_t end)
{
    const CommandSpec *spec = NULL;
    while (at < end && (spec = review_command_at(review, at)) != NULL) {
        at = review_command_end(review, spec, at);
    }
    return at == end;
}

/* Where the data really ends, given where its length says so and where the next call begins. */
static size_t find_data_end(const Review *review, const Command *store, size_t next)
{
    const size_t data = store->offset + STORE_HEADER_BYTES;
    const size_t end = store->offset + store->length;
    size_t stop = next;
    for (size_t at = max_size(data, next - min_size(next, TAKEN_IN_BYTES)); at < stop; at++) {
        /* GS is also a separator in the data of GS1. */
        if ((at >= end || review->bytes[at] == ESC) && only_commands_between(review, at, next)) {
            stop = at;
        }
    }
    if (stop <= end) {
        return stop;
    }
    for (size_t at = end + 256; store->params[1] == 0 && at <= stop; at += 256) {
        if (at == stop || (stop - at <= TAKEN_IN_BYTES && review_is_boundary(review, at))) {
            return at;
        }
    }
    /* A line of text between storing and printing is fair. Text that stops the printing is not. */
    size_t text_end = end;
    while (text_end < stop && review_command_at(review, text_end) == NULL) {
        text_end++;
    }
    return text_end == stop && review->bytes[stop - 1] >= SP ? stop : end;
}

static void review_store(Review *review, const Command *store)
{
    const size_t end = store->offset + store->length;
    const size_t next = find_next_call(review, store->offset);
    const size_t data_end = next == 0 || next == end ? end : find_data_end(review, store, next);
    if (data_end == end) {
        return;
    }
    const size_t count = data_end - store->offset - LENGTH_END;
    review_explain_spill(review, store->offset, max_size(next, end));
    review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(store),
               "GS ( k gives its length as %d and %zu bytes follow, so %s\n"
               "Send the length as %zu %zu: the data's bytes, not its characters, and 3 more.",
               read_word(store->params), count,
               next < end       ? "it takes in the command after it, and no symbol prints"
               : data_end < end ? "the command after it becomes part of the symbol's data"
                                : "the data's end prints as text, and the symbol lacks it",
               count % 256, count / 256);
}

/* Nobody writes a line of one or two digits hard after a barcode. They are its check digit, or
 * what a length that leaves out {B has no room for. */
static void review_barcode(Review *review, const Command *barcode)
{
    const size_t end = barcode->offset + barcode->length;
    size_t digits = 0;
    size_t count = 0;
    for (; count < 2 && end + count < review->length; count++) {
        const uint8_t byte = review->bytes[end + count];
        if (!is_ascii_digit(byte) && !is_ascii_letter(byte)) {
            break;
        }
        digits += is_ascii_digit(byte);
    }
    const bool lacks_set = barcode->params[0] == COUNTED_CODE_128 && count == 2 && digits > 0;
    if (count > 0 && (digits == count || lacks_set) &&
        (review_is_boundary(review, end + count) || review->bytes[end + count] == NUL) &&
        !review_has(review, DIAGNOSTIC_BAD_BARCODE_DATA, barcode->offset, end)) {
        review_explain(review, barcode->offset, end + count + 1);
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(barcode),
                   "GS k gives its length as %d and %zu bytes follow, so the barcode lacks %s, "
                   "which prints as text\nCount every byte of the data%s.",
                   barcode->params[1], barcode->params[1] + count,
                   quoted(review->bytes + end, count).text,
                   lacks_set ? ", and the two of its code set" : "");
    }
}

void review_symbol_length(Review *review, const Suspect *suspect)
{
    const Command command = review_command(review, suspect);
    /* A length of 0, 1 or 2 ends the command before its function. */
    if (command.spec->role == ROLE_SYMBOL && command.offset + STORE_HEADER_BYTES < review->length &&
        command.params[3] == SYMBOL_STORE) {
        review_store(review, &command);
    } else if (is_counted_barcode(&command) && command.param_count > 2 &&
               command.param_count == 2U + command.params[1]) {
        review_barcode(review, &command);
    }
}
