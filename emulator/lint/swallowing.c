/* A command with too few parameters takes the start of the next one for them. 27, 28 and 29 are
 * also fair values, so the bytes after them must make better sense as a command than as text. */

#include <string.h>

#include "base/utf8.h"
#include "emulator/lint/review.h"

static bool reads_as_command(const Review *review, const CommandSpec *inner, size_t start,
                             size_t outer_end)
{
    if (start + inner->prefix_length <= outer_end) {
        return true;
    }
    const size_t params = start + inner->prefix_length;
    const size_t end = review_command_end(review, inner, start);
    bool all_digits = true;
    for (size_t at = params; at < end; at++) {
        const uint8_t byte = review->bytes[at];
        /* A one-letter line, or a letter and then a command, is still text. */
        if (!is_text_byte(byte) && byte < 0x80 && !review_is_boundary(review, at) && byte != HT) {
            return true;
        }
        all_digits = all_digits && is_ascii_digit(byte);
    }
    /* As text it would never be fed, or would begin as no text does. */
    const uint8_t first = review->bytes[start + 1];
    const bool stands_alone =
        review_is_boundary(review, end) && (end == params || review->bytes[end - 1] <= '3');
    return end == review->length || (all_digits && (first == '@' || first == '!' || stands_alone));
}

static void report_swallowed(Review *review, const Suspect *suspect, size_t start,
                             const char *swallowed, size_t end)
{
    const size_t missing = suspect->offset + suspect->length - start;
    review_explain(review, suspect->offset, end + 1);
    review_add(review, DIAGNOSTIC_SWALLOWED_COMMAND, (Span){suspect->offset, end - suspect->offset},
               "%s lacks %zu parameter%s, so it took the %s after it in their place; that command "
               "is lost, and its remains may print\n%s takes %zu bytes in all.",
               suspect->spec->name, missing, missing == 1 ? "" : "s", swallowed,
               suspect->spec->name, suspect->length);
}

static bool is_small_letter(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z';
}

/* Whether the last two parameters are the start of a word that goes on after them. */
static bool ends_inside_word(const Review *review, size_t end)
{
    const uint8_t *word = review->bytes + end - 2;
    return end + 1 < review->length && is_ascii_letter(word[0]) && !is_small_letter(word[0]) &&
           is_small_letter(word[1]) && is_small_letter(word[2]);
}

void review_swallowing(Review *review, const Suspect *suspect)
{
    const CommandSpec *spec = suspect->spec;
    const size_t first = suspect->offset + spec->prefix_length;
    const size_t end = suspect->offset + suspect->length;
    /* Of the commands whose length varies, only GS V has nothing but parameters. */
    if (spec->length != NULL && spec->role != ROLE_CUT) {
        return;
    }
    const bool was_refused = review_has(review, DIAGNOSTIC_BAD_PARAMETER, suspect->offset, first);
    for (size_t start = first; start < end; start++) {
        const CommandSpec *inner = review_command_at(review, start);
        /* Both bytes of a distance can be anything, unless the printer found it out of range. */
        const bool is_distance = spec->params[0] == 'w' && start + 1 < end;
        if (inner != NULL && !suspect->unfinished &&
            (was_refused || (spec->traits & TAKES_SWITCHES) != 0 ||
             (!is_distance && reads_as_command(review, inner, start, end)))) {
            const size_t inner_end = review_command_end(review, inner, start);
            report_swallowed(review, suspect, start, inner->name, inner_end - 1);
            if (inner->length != NULL && inner->role != ROLE_CUT) {
                review_explain_spill(review, suspect->offset + 1, inner_end);
            }
            return;
        }
    }
    if (spec->role == ROLE_PULSE && ends_inside_word(review, end)) {
        review_add(review, DIAGNOSTIC_SWALLOWED_COMMAND, (Span){suspect->offset, suspect->length},
                   "ESC p lacks its two times, so it took %s from the text after it\n"
                   "Send all of it, as in ESC p 0 25 250.",
                   quoted(review->bytes + end - 2, 2).text);
    }
    const bool ends_in_padding = end < review->length && review->bytes[end] == NUL;
    if (was_refused && end == first + 1 && review->bytes[first] == LF && !ends_in_padding &&
        (spec->traits & MAY_TAKE_TEN) == 0) {
        report_swallowed(review, suspect, first, "LF", first);
    }
}
