/* A command with too few parameters takes the start of the next one for them. 27, 28 and 29 are
 * also fair values, so the bytes after them must make better sense as a command than as text. */

#include <string.h>

#include "emulator/checks/checks.h"
#include "lint/review.h"

/* These ignore the bits that would tell them that 27, 28 or 29 was never meant. */
static bool takes_switches(const CommandSpec *spec)
{
    static const char *const names[] = {"ESC !", "ESC %", "ESC =", "ESC E", "ESC G", "ESC U",
                                        "ESC {", "FS !",  "FS W",  "GS B",  "GS b",  NULL};
    return review_is_among(spec, names);
}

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

void review_swallowing(Review *review, const Landmark *landmark)
{
    const CommandSpec *spec = landmark->spec;
    const size_t first = landmark->offset + spec->prefix_length;
    const size_t end = landmark->offset + landmark->length;
    /* Of the commands whose length varies, only GS V has nothing but parameters. */
    if (spec->length != NULL && !command_is_cut(spec)) {
        return;
    }
    const bool was_refused = review_has(review, DIAGNOSTIC_BAD_PARAMETER, landmark->offset, first);
    for (size_t start = first; start < end; start++) {
        const CommandSpec *inner = review_command_at(review, start);
        /* Both bytes of a distance can be anything, unless the printer found it out of range. */
        const bool is_distance = spec->params[0] == 'w' && start + 1 < end;
        if (inner != NULL && !landmark->unfinished &&
            (was_refused || takes_switches(spec) ||
             (!is_distance && reads_as_command(review, inner, start, end)))) {
            const size_t inner_end = review_command_end(review, inner, start);
            report_swallowed(review, landmark, start, inner->name, inner_end - 1);
            if (inner->length != NULL && !command_is_cut(inner)) {
                review_explain_spill(review, landmark->offset + 1, inner_end);
            }
            return;
        }
    }
    if (strcmp(spec->name, "ESC p") == 0 && ends_inside_word(review, end)) {
        review_add(review, DIAGNOSTIC_SWALLOWED_COMMAND, (Span){landmark->offset, landmark->length},
                   "ESC p lacks its two times, so it took %s from the text after it\n"
                   "Send all of it, as in ESC p 0 25 250.",
                   quoted(review->bytes + end - 2, 2).text);
    }
    const bool ends_in_padding = end < review->length && review->bytes[end] == NUL;
    if (was_refused && end == first + 1 && review->bytes[first] == LF && !ends_in_padding &&
        strcmp(spec->name, "GS w") != 0 && strcmp(spec->name, "ESC t") != 0) {
        report_swallowed(review, landmark, first, "LF", first);
    }
}
