/* A command with too few parameters takes the start of the next one for them. 27, 28 and 29 are
 * also fair values, so the bytes after them must make better sense as a command than as text. */

#include <string.h>

#include "base/numbers.h"
#include "lint/review.h"

static bool is_text_byte(uint8_t byte)
{
    return byte >= SP && byte < 0x7F;
}

/* The end of the prefix and fixed parameters of a command at an offset. */
static size_t header_end(const Review *review, const CommandSpec *spec, size_t offset)
{
    return min_size(offset + spec->prefix_length + command_param_count(spec), review->length);
}

static bool reads_as_command(const Review *review, const CommandSpec *inner, size_t start,
                             size_t outer_end)
{
    if (start + inner->prefix_length <= outer_end) {
        return true;
    }
    const size_t params = start + inner->prefix_length;
    const size_t end = header_end(review, inner, start);
    bool all_digits = true;
    for (size_t at = params; at < end; at++) {
        const uint8_t byte = review->bytes[at];
        /* A one-letter line, or a letter and then a command, is still text. */
        if (!is_text_byte(byte) && byte < 0x80 && !review_is_boundary(review, at) && byte != HT) {
            return true;
        }
        all_digits = all_digits && byte >= '0' && byte <= '3';
    }
    return all_digits && (review_is_boundary(review, end) || review->bytes[params - 1] == '@');
}

static void report_swallowed(Review *review, const Landmark *landmark, size_t start,
                             const char *swallowed, size_t end)
{
    const size_t missing = landmark->offset + landmark->length - start;
    review_explain(review, landmark->offset, end + 1);
    review_add(review, DIAGNOSTIC_SWALLOWED_COMMAND,
               (Span){landmark->offset, end - landmark->offset},
               "%s lacks %zu parameter%s, so it took the %s after it in their place; that command "
               "is lost, and its remains may print\n%s takes %zu bytes in all.",
               landmark->spec->name, missing, missing == 1 ? "" : "s", swallowed,
               landmark->spec->name, landmark->length);
}

void review_swallowing(Review *review, const Landmark *landmark)
{
    const CommandSpec *spec = landmark->spec;
    const size_t first = landmark->offset + spec->prefix_length;
    const size_t end = landmark->offset + landmark->length;
    /* Of the commands whose length varies, only GS V has nothing but parameters. */
    if (spec->length != NULL && strcmp(spec->name, "GS V") != 0) {
        return;
    }
    const bool was_refused = review_has(review, DIAGNOSTIC_BAD_PARAMETER, landmark->offset, first);
    for (size_t start = first; start < end; start++) {
        const CommandSpec *inner = review_command_at(review, start);
        /* Both bytes of a distance can be anything, unless the printer found it out of range. */
        const bool is_distance = spec->params[0] == 'w' && start + 1 < end;
        if (inner != NULL && !landmark->unfinished &&
            (was_refused || (!is_distance && reads_as_command(review, inner, start, end)))) {
            report_swallowed(review, landmark, start, inner->name,
                             header_end(review, inner, start) - 1);
            return;
        }
    }
    const bool ends_in_padding = end < review->length && review->bytes[end] == NUL;
    if (was_refused && end == first + 1 && review->bytes[first] == LF && !ends_in_padding &&
        strcmp(spec->name, "GS w") != 0 && strcmp(spec->name, "ESC t") != 0) {
        report_swallowed(review, landmark, first, "LF", first);
    }
}
