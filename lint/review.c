#include "lint/review.h"

#include <string.h>

#include "base/numbers.h"

void review_add(Review *review, DiagnosticCode code, Span bytes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    review->failed |= !diagnostic_list_format(
        &review->receipt->diagnostics, (Finding){code, bytes.offset, bytes.length},
        (size_t)review->profile->limits.findings_per_code, format, arguments);
    va_end(arguments);
}

void review_explain(Review *review, size_t first, size_t end)
{
    DiagnosticList *list = &review->receipt->diagnostics;
    for (size_t index = list->count; index > 0; index--) {
        const size_t offset = list->entries[index - 1].offset;
        if (offset >= first && offset < end) {
            diagnostic_list_remove(list, index - 1);
        }
    }
    review->explained_until = max_size(review->explained_until, end);
}

bool review_has(const Review *review, DiagnosticCode code, size_t first, size_t end)
{
    const DiagnosticList *list = &review->receipt->diagnostics;
    for (size_t index = 0; index < list->count; index++) {
        const PlatenDiagnostic *entry = &list->entries[index];
        if (entry->offset >= first && entry->offset < end && entry->code == diagnostic_name(code)) {
            return true;
        }
    }
    return false;
}

Command review_command(const Review *review, const Landmark *landmark)
{
    const uint8_t *bytes = review->bytes + landmark->offset;
    const size_t prefix_length = landmark->spec->prefix_length;
    return (Command){.spec = landmark->spec,
                     .bytes = bytes,
                     .byte_count = landmark->length,
                     .params = bytes + prefix_length,
                     .param_count = landmark->length - prefix_length,
                     .offset = landmark->offset,
                     .length = landmark->length};
}

bool review_is_among(const CommandSpec *spec, const char *const *names)
{
    while (*names != NULL && strcmp(spec->name, *names) != 0) {
        names++;
    }
    return *names != NULL;
}

const CommandSpec *review_command_at(const Review *review, size_t offset)
{
    if (offset + 2 > review->length || review->bytes[offset] < DLE || review->bytes[offset] >= SP) {
        return NULL;
    }
    const CommandSpec *spec = command_starting(review->bytes + offset, review->length - offset);
    return spec != NULL && spec->prefix_length > 1 ? spec : NULL;
}

bool review_is_boundary(const Review *review, size_t offset)
{
    return offset == review->length ||
           (offset < review->length &&
            (review->bytes[offset] == LF || review->bytes[offset] == CR ||
             review_command_at(review, offset) != NULL));
}

size_t review_find(const Review *review, const uint8_t *bytes, size_t count, size_t first,
                   size_t end)
{
    for (size_t at = first; at < end; at++) {
        const uint8_t *next = memchr(review->bytes + at, bytes[0], end - at);
        if (next == NULL) {
            break;
        }
        at = (size_t)(next - review->bytes);
        if (at + count <= review->length && memcmp(next, bytes, count) == 0) {
            return at;
        }
    }
    return end;
}
