/* A length field that disagrees with its data. Too small, and the data's end spills out as text;
 * too large, and the commands after it vanish into the data. */

#include <string.h>

#include "base/numbers.h"
#include "lint/review.h"

enum {
    SYMBOL_STORE = 80,
    SYMBOL_PRINT = 81,
    SYMBOL_MAX_BYTES = 7200,
    JUNK_WINDOW = 64,
};

/* How an image's header measures its data. */
typedef struct Measure {
    size_t header_bytes;
    size_t count;      /* Of units. */
    size_t unit_bytes; /* 0 if the command is no such image. */
    const char *units;
} Measure;

static Measure measure_image(const Command *command)
{
    const char *name = command->spec->name;
    const uint8_t *params = command->params;
    if (strcmp(name, "GS v 0") == 0 && command->param_count >= 5) {
        return (Measure){8, (size_t)read_word(params + 3), (size_t)read_word(params + 1), "rows"};
    }
    if (strcmp(name, "ESC *") == 0 && command->param_count > 3) {
        return (Measure){5, (size_t)read_word(params + 1), params[0] >= 32 ? 3 : 1, "columns"};
    }
    return (Measure){0};
}

static bool is_stray(uint8_t byte)
{
    return byte < SP && byte != NUL && byte != HT && byte != LF && byte != CR && byte != FF;
}

/* Whether the bytes after an image are more dots: control bytes that are no commands, or NULs and
 * high bytes in turns. Padding is NULs alone, and text has neither. */
static bool is_junk(const Review *review, size_t start)
{
    size_t strays = 0;
    size_t turns = 0;
    const size_t end = min_size(review->length, start + JUNK_WINDOW);
    for (size_t at = start; at < end && review_command_at(review, at) == NULL; at++) {
        const uint8_t byte = review->bytes[at];
        strays += is_stray(byte);
        turns += at > start && byte > SP && review->bytes[at - 1] == NUL;
    }
    return strays + turns >= 3;
}

/* Solid or blank dots leave no junk, but nobody types 256 of them. */
static bool is_plain_fill(const Review *review, size_t start, size_t end)
{
    size_t fills = 0;
    for (size_t at = start; at < end; at++) {
        const uint8_t byte = review->bytes[at];
        fills += byte == 0x00 || byte == 0xFF || byte == 0xAA || byte == 0x55;
    }
    return 4 * fills >= 3 * (end - start);
}

static bool review_short_image(Review *review, const Command *command, Measure measure)
{
    const size_t end = command->offset + command->length;
    const size_t step = 256 * measure.unit_bytes;
    if (review_is_boundary(review, end)) {
        return false;
    }
    const bool junk = is_junk(review, end);
    for (size_t high = 1; measure.count < 256 && high < 16 && end + high * step <= review->length;
         high++) {
        const size_t true_end = end + high * step;
        if (review_is_boundary(review, true_end) &&
            (junk || is_plain_fill(review, end, true_end))) {
            const size_t count = measure.count + 256 * high;
            review_explain(review, command->offset, true_end + 1);
            review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(command),
                       "%s promises %zu %s and %zu follow, so the rest prints as text\n"
                       "The count lost its high byte: send it as %zu %zu.",
                       command->spec->name, measure.count, measure.units, count, count % 256, high);
            return true;
        }
    }
    if (junk) {
        review_explain(review, end, min_size(review->length, end + step));
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(command),
                   "%s promises %zu %s, and more dots follow them, which print as text\n"
                   "Check the width and the height against the data.",
                   command->spec->name, measure.count, measure.units);
    }
    return junk;
}

/* The offset in [first, end) of the next header like this image's own; `end` if there is none. */
static size_t find_twin(const Review *review, const Command *command, size_t first, size_t end,
                        size_t compared)
{
    for (size_t at = first; at < end && at + compared <= review->length; at++) {
        const uint8_t *next = memchr(review->bytes + at, command->bytes[0], end - at);
        if (next == NULL) {
            break;
        }
        at = (size_t)(next - review->bytes);
        if (at + compared <= review->length && memcmp(next, command->bytes, compared) == 0) {
            return at;
        }
    }
    return end;
}

/* A cut is the one command that nearly every job ends with. */
static bool ends_with_cut(const Review *review, size_t first)
{
    for (size_t at = max_size(first, review->length - min_size(review->length, 16));
         at + 3 <= review->length; at++) {
        const uint8_t *bytes = review->bytes + at;
        if (bytes[0] == GS && bytes[1] == 'V' &&
            (small_number(bytes[2]) <= 1 || bytes[2] == 'A' || bytes[2] == 'B')) {
            return true;
        }
    }
    return false;
}

static bool review_long_image(Review *review, const Command *command, Measure measure)
{
    const size_t data = command->offset + measure.header_bytes;
    const size_t end = command->offset + command->length;
    const size_t twin =
        find_twin(review, command, data, end, measure.header_bytes == 8 ? 6 : measure.header_bytes);
    if (twin == end) {
        return false;
    }
    review_explain(review, command->offset, min_size(review->length, twin + command->length) + 1);
    review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(command),
               "%s promises %zu %s and about %zu come, so it takes in the start of the next image, "
               "whose dots then print as text\nSend the count of the %s that are really there.",
               command->spec->name, measure.count, measure.units,
               (twin - data) / measure.unit_bytes, measure.units);
    return true;
}

/* The next GS ( k of the same symbol, from `first`; the job's length if there is none. */
static size_t find_symbol_command(const Review *review, const Command *store, size_t first)
{
    const size_t end = min_size(review->length, store->offset + SYMBOL_MAX_BYTES);
    size_t at = find_twin(review, store, first, end, 3);
    while (at < end && (at + 6 >= review->length || review->bytes[at + 5] != store->params[2])) {
        at = find_twin(review, store, at + 1, end, 3);
    }
    return at < end ? at : review->length;
}

static void review_symbol_data(Review *review, const Command *store)
{
    const size_t end = store->offset + store->length;
    const size_t next = find_symbol_command(review, store, store->offset + 8);
    if (next == end || next == review->length) {
        return;
    }
    /* A line of text between storing and printing is fair. Text that stops the printing is not. */
    const bool blocks_printing = review->bytes[next + 6] == SYMBOL_PRINT &&
                                 !review_is_boundary(review, end) && review->bytes[next - 1] >= SP;
    const bool lost_high_byte = next > end && (next - end) % 256 == 0 && store->params[1] == 0;
    if (next < end || blocks_printing || lost_high_byte) {
        const size_t count = next - store->offset - 5;
        review_explain(review, store->offset, max_size(next, end) + 8);
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(store),
                   "GS ( k gives its length as %d and %zu bytes follow, so %s\n"
                   "Send the length as %zu %zu: the data's bytes, not its characters, and 3 more.",
                   read_word(store->params), count,
                   next < end ? "it takes in the command after it, and no symbol prints"
                              : "the data's end prints as text, and the symbol lacks it",
                   count % 256, count / 256);
    }
}

void review_length(Review *review, const Landmark *landmark)
{
    const Command command = review_command(review, landmark);
    const Measure measure = measure_image(&command);
    if (measure.unit_bytes > 0 && (review_long_image(review, &command, measure) ||
                                   review_short_image(review, &command, measure))) {
        return;
    }
    if (strcmp(command.spec->name, "GS ( k") == 0 && command.param_count >= 5 &&
        command.params[3] == SYMBOL_STORE) {
        review_symbol_data(review, &command);
    }
    if (landmark->unfinished && command.spec->length != NULL &&
        review->explained_until <= command.offset &&
        ends_with_cut(review, command.offset + command.spec->prefix_length)) {
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(&command),
                   "%s promises more data than it has, so it takes in the rest of the job, cut "
                   "and all\nCheck its length or size against the bytes that follow it.",
                   command.spec->name);
    }
}
