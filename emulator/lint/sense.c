/* Tells the bytes of a job from the dots of an image, wherever the printer believes itself to be.
 */

#include "base/numbers.h"
#include "emulator/lint/review.h"

enum {
    /* Dots pass for text about 4 times in 10, so these many do so once in a hundred million. */
    SURE_BYTES = 20,
    SURE_VALUES = 8,
    SURE_COMMANDS = 4,
    SHORT_FUNCTION_BYTES = 8,
};

/* Bytes that read as ASCII text and commands. */
typedef struct Stretch {
    size_t start, end;
    size_t line_feeds;
    size_t commands, values; /* Different ones. */
    bool seen_commands[128], seen[128];
} Stretch;

size_t review_command_end(const Review *review, const CommandSpec *spec, size_t offset)
{
    const size_t params = offset + spec->prefix_length;
    size_t end = params + command_param_count(spec);
    if (end > review->length) {
        return review->length;
    }
    if (spec->length == counted_length) {
        const size_t count = (size_t)read_word(review->bytes + params);
        end += count <= SHORT_FUNCTION_BYTES ? count : 0;
    } else if (spec->role == ROLE_CUT && spec->length != NULL && review->bytes[params] >= 'A') {
        end++;
    }
    return min_size(end, review->length);
}

static bool extend(const Review *review, Stretch *stretch)
{
    const uint8_t byte = review->bytes[stretch->end];
    const CommandSpec *spec = review_command_at(review, stretch->end);
    if (spec != NULL) {
        /* Halftones repeat themselves, and are rich in FS, which is three dots in a row. */
        const uint8_t letter = spec->prefix[1] & 0x7F;
        stretch->commands += byte != FS && !stretch->seen_commands[letter];
        stretch->seen_commands[letter] = true;
        stretch->end = review_command_end(review, spec, stretch->end);
        return true;
    }
    if (!is_text_byte(byte) && byte != LF && byte != CR && byte != HT) {
        return false;
    }
    stretch->line_feeds += byte == LF;
    stretch->values += !stretch->seen[byte];
    stretch->seen[byte] = true;
    stretch->end++;
    return true;
}

static bool is_sure(const Stretch *stretch)
{
    return stretch->commands >= SURE_COMMANDS ||
           (stretch->end - stretch->start >= SURE_BYTES && stretch->values >= SURE_VALUES &&
            stretch->commands + stretch->line_feeds > 0);
}

static void advance(const Review *review, Stretch *stretch)
{
    if (!extend(review, stretch)) {
        *stretch = (Stretch){.start = stretch->end + 1, .end = stretch->end + 1};
    }
}

bool review_makes_sense(const Review *review, size_t offset)
{
    enum {
        LONGEST_LINE = 128
    };
    Stretch stretch = {.start = offset, .end = offset};
    while (stretch.end < min_size(review->length, offset + LONGEST_LINE) && !is_sure(&stretch)) {
        if (!extend(review, &stretch)) {
            return false;
        }
    }
    return is_sure(&stretch) || (stretch.end == review->length && stretch.line_feeds > 0);
}

size_t review_sense_before(const Review *review, size_t first, size_t end)
{
    Stretch stretch = {.start = first, .end = first};
    while (stretch.end < end) {
        advance(review, &stretch);
    }
    return is_sure(&stretch) ? stretch.start : end;
}

void review_explain_spill(Review *review, size_t first, size_t spill)
{
    Stretch stretch = {.start = spill, .end = spill};
    while (stretch.end < review->length && !is_sure(&stretch)) {
        advance(review, &stretch);
    }
    /* What spilled stays in the line until it is fed. */
    size_t end = is_sure(&stretch) ? stretch.start : review->length;
    while (end < review->length && review->bytes[end] != LF) {
        end++;
    }
    review_explain(review, first, end + 1);
}
