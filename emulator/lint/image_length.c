/* An image's size that disagrees with its data. Too small, and the data's end spills out as text;
 * too large, and the commands after it vanish into the data. */

#include <string.h>

#include "base/numbers.h"
#include "emulator/lint/review.h"

enum {
    JUNK_WINDOW = 64,
    FILL_BYTES = 8,
    TAIL_BYTES = 64,
    STORE_RASTER = 112,
    STORE_HEADER_BYTES = 10,
};

/* How an image's header measures its data. */
typedef struct Measure {
    size_t header_bytes;
    size_t count;      /* Of units. */
    size_t unit_bytes; /* 0 if the command is no such image. */
    const char *units;
    size_t shared_bytes; /* Of the header, which the next part of the picture begins with too. */
} Measure;

static Measure measure_graphics(const Command *command)
{
    const size_t start = command_param_count(command->spec);
    if (command->param_count < start + STORE_HEADER_BYTES ||
        command->params[start + 1] != STORE_RASTER) {
        return (Measure){0};
    }
    const uint8_t *size = command->params + start + 6;
    const size_t header_bytes = 3 + start + STORE_HEADER_BYTES;
    return (Measure){header_bytes, (size_t)read_word(size + 2), ((size_t)read_word(size) + 7) / 8,
                     "rows", header_bytes};
}

static Measure measure_image(const Command *command)
{
    const char *name = command->spec->name;
    const uint8_t *params = command->params;
    if (strcmp(name, "GS v 0") == 0 && command->param_count >= 5) {
        return (Measure){8, (size_t)read_word(params + 3), (size_t)read_word(params + 1), "rows",
                         6};
    }
    if (strcmp(name, "ESC *") == 0 && command->param_count >= 3) {
        return (Measure){5, (size_t)read_word(params + 1), params[0] >= 32 ? 3 : 1, "columns", 5};
    }
    return command->spec->role == ROLE_GRAPHICS ? measure_graphics(command) : (Measure){0};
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
    size_t end = start;
    while (end < review->length && review->bytes[end] == NUL) {
        end++;
    }
    end = min_size(review->length, end + JUNK_WINDOW);
    for (size_t at = start; at < end && review_command_at(review, at) == NULL; at++) {
        const uint8_t byte = review->bytes[at];
        strays += is_stray(byte);
        turns += at > start && byte > SP && review->bytes[at - 1] == NUL;
    }
    return strays + turns >= 3;
}

static size_t count_fill(const Review *review, size_t start, size_t end)
{
    size_t fills = 0;
    for (size_t at = start; at < end; at++) {
        const uint8_t byte = review->bytes[at];
        fills += byte == 0x00 || byte == 0xFF || byte == 0xAA || byte == 0x55;
    }
    return fills;
}

/* Solid or grey dots leave no junk, but nobody types what the image has just ended with. */
static bool fill_goes_on(const Review *review, size_t end)
{
    return end >= FILL_BYTES && end + FILL_BYTES <= review->length && review->bytes[end] != NUL &&
           count_fill(review, end - FILL_BYTES, end + FILL_BYTES) == 2 * (size_t)FILL_BYTES;
}

/* The high byte with which the image would end where the job goes on; 0 if there is none. */
static size_t find_high_byte(const Review *review, size_t end, Measure measure, bool spills)
{
    const size_t step = 256 * measure.unit_bytes;
    for (size_t high = 1; measure.count < 256 && high < 16 && end + high * step <= review->length;
         high++) {
        const size_t true_end = end + high * step;
        const size_t sample = true_end - step;
        if (!spills && count_fill(review, sample, sample + JUNK_WINDOW) < 3 * JUNK_WINDOW / 4) {
            break;
        }
        if (review_is_boundary(review, true_end) || review_makes_sense(review, true_end)) {
            return high;
        }
    }
    return 0;
}

static void review_short_image(Review *review, const Command *command, Measure measure)
{
    const size_t end = command->offset + command->length;
    if (review_is_boundary(review, end) || review_makes_sense(review, end)) {
        return;
    }
    const bool spills = is_junk(review, end) || fill_goes_on(review, end);
    const size_t high = find_high_byte(review, end, measure, spills);
    if (high > 0) {
        review_explain_spill(review, command->offset, end + 256 * high * measure.unit_bytes);
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(command),
                   "%s promises %zu %s and %zu follow, so the rest prints as text\n"
                   "The count lost its high byte: send it as %zu %zu.",
                   command->spec->name, measure.count, measure.units, measure.count + 256 * high,
                   measure.count, high);
    } else if (spills) {
        review_explain_spill(review, end, end);
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(command),
                   "%s promises %zu %s, and more dots follow them, which print as text\n"
                   "Check the width and the height against the data.",
                   command->spec->name, measure.count, measure.units);
    }
}

/* Where the job goes on inside an image's data: with another image, with the command that prints
 * this one, or with text and commands up to the data's end. `end` if it does not. */
static size_t find_dots_end(const Review *review, const Command *command, Measure measure)
{
    static const uint8_t print_graphics[] = {GS, '(', 'L', 2, 0, 48};
    const size_t data = command->offset + measure.header_bytes;
    const size_t end = command->offset + command->length;
    size_t found = review_find(review, command->bytes, measure.shared_bytes, data, end);
    if (command->spec->role == ROLE_GRAPHICS) {
        found = review_find(review, print_graphics, sizeof print_graphics, data, found);
    }
    const size_t tail = max_size(data, found - min_size(found, TAIL_BYTES));
    return review_sense_before(review, tail, found) < found
               ? review_sense_before(review, data, found)
               : found;
}

static bool review_long_image(Review *review, const Command *command, Measure measure)
{
    const size_t end = command->offset + command->length;
    const size_t dots_end = find_dots_end(review, command, measure);
    if (dots_end == end) {
        return false;
    }
    /* That the job ends inside the command is worth its own finding. */
    const bool is_cut_short =
        review_has(review, DIAGNOSTIC_TRUNCATED_COMMAND, command->offset, end);
    review_explain_spill(review, command->offset + is_cut_short, end);
    const size_t bytes = dots_end - command->offset - measure.header_bytes;
    review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(command),
               "%s promises %zu %s of %zu byte%s and about %zu come, so it takes the text and "
               "commands after them for dots\nMake the width and the height agree with the data.",
               command->spec->name, measure.count, measure.units, measure.unit_bytes,
               measure.unit_bytes == 1 ? "" : "s",
               (bytes + measure.unit_bytes / 2) / measure.unit_bytes);
    return true;
}

/* A cut is the one command that nearly every job ends with. */
static bool ends_with_cut(const Review *review, size_t first)
{
    for (size_t at = max_size(first, review->length - min_size(review->length, 16));
         at + 3 <= review->length; at++) {
        const uint8_t *bytes = review->bytes + at;
        const CommandSpec *spec = review_command_at(review, at);
        if (spec != NULL && spec->role == ROLE_CUT && spec->length != NULL &&
            (small_number(bytes[2]) <= 1 || bytes[2] == 'A' || bytes[2] == 'B')) {
            return true;
        }
    }
    return false;
}

void review_image_length(Review *review, const Suspect *suspect)
{
    const Command command = review_command(review, suspect);
    const Measure measure = measure_image(&command);
    const size_t end = command.offset + command.length;
    const size_t sized_end =
        command.offset + measure.header_bytes + measure.count * measure.unit_bytes;
    if (command.spec->role == ROLE_GRAPHICS && !suspect->unfinished &&
        (review_has(review, DIAGNOSTIC_LENGTH_MISMATCH, command.offset, end) ||
         (measure.unit_bytes > 0 && sized_end != end))) {
        /* The printer has told of a length that the picture's size contradicts. */
        review_explain_spill(review, command.offset + 1, end);
    } else if (measure.unit_bytes > 0 && (sized_end == end || suspect->unfinished) &&
               !review_long_image(review, &command, measure)) {
        review_short_image(review, &command, measure);
    }
    if (suspect->unfinished && command.spec->length != NULL &&
        review->explained_until <= command.offset &&
        ends_with_cut(review, command.offset + command.spec->prefix_length)) {
        review_add(review, DIAGNOSTIC_LENGTH_MISMATCH, span_of(&command),
                   "%s promises more data than it has, so it takes in the rest of the job, cut "
                   "and all\nCheck its length or size against the bytes that follow it.",
                   command.spec->name);
    }
}
