/* A job that was handled as text on its way. Its commands' own bytes give that away. */

#include <string.h>

#include "base/utf8.h"
#include "emulator/lint/review.h"

/* The end of the bytes of a command that can only be numbers. */
static size_t binary_end(const Review *review, const Suspect *suspect)
{
    const CommandSpec *spec = suspect->spec;
    const Command command = review_command(review, suspect);
    const size_t header =
        spec->prefix_length + command_param_count(spec) + is_counted_barcode(&command);
    return suspect->offset + ((spec->traits & CARRIES_TEXT) != 0 && header < suspect->length
                                  ? header
                                  : suspect->length);
}

static bool report_utf8(Review *review, const Suspect *suspect)
{
    const size_t end = binary_end(review, suspect);
    for (size_t at = suspect->offset; at < end; at++) {
        uint32_t character = 0;
        const size_t length = utf8_decode(review->bytes + at, review->length - at, &character);
        if (length > 1) {
            review_explain(review, suspect->offset, SIZE_MAX);
            review_add(review, DIAGNOSTIC_UTF8_MANGLED, (Span){at, length},
                       "the job went through a text encoder: a byte of %s became the %zu bytes of "
                       "U+%04X in UTF-8, so from here on values are wrong and stray characters "
                       "print\nBuild and send the job as bytes, never as a string. If it must be "
                       "one, encode it as Latin-1.",
                       suspect->spec->name, length, (unsigned)character);
            return true;
        }
    }
    return false;
}

static bool has_bare_line_feed(const Review *review)
{
    const uint8_t *end = review->bytes + review->length;
    for (const uint8_t *at = review->bytes; (at = memchr(at, LF, (size_t)(end - at))) != NULL;
         at++) {
        if (at == review->bytes || at[-1] != CR) {
            return true;
        }
    }
    return false;
}

static bool report_line_ends(Review *review, const Suspect *suspect)
{
    const size_t end = suspect->offset + suspect->length;
    /* In a symbol CR LF is data, unless it has pushed the symbol's end out of place. */
    const size_t last = review_is_boundary(review, end) ? binary_end(review, suspect) : end;
    for (size_t at = suspect->offset; at < last && at + 1 < review->length; at++) {
        if (review->bytes[at] == CR && review->bytes[at + 1] == LF) {
            review_explain(review, suspect->offset, SIZE_MAX);
            review_add(review, DIAGNOSTIC_CRLF_MANGLED, (Span){at, 2},
                       "the job went through a line-end translation: a byte 10 in %s became 13 10, "
                       "so from here on values are wrong and images shift\n"
                       "Write and copy the job in binary mode (\"wb\"), set a serial port to raw, "
                       "and mark the file as binary for git.",
                       suspect->spec->name);
            return true;
        }
    }
    return false;
}

void review_mangling(Review *review)
{
    const SuspectList *list = &review->receipt->suspects;
    if (list->count == 0) {
        return;
    }
    const bool is_utf8 = utf8_is_valid(review->bytes, review->length);
    const bool is_translated = !has_bare_line_feed(review);
    for (size_t index = 0; index < list->count && (is_utf8 || is_translated); index++) {
        if ((is_utf8 && report_utf8(review, &list->entries[index])) ||
            (is_translated && report_line_ends(review, &list->entries[index]))) {
            return;
        }
    }
}
