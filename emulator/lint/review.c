#include "emulator/lint/review.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "emulator/lint/lint.h"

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

void review_drop(Review *review, DiagnosticCode code, size_t first, size_t end)
{
    DiagnosticList *list = &review->receipt->diagnostics;
    for (size_t index = list->count; index > 0; index--) {
        const PlatenDiagnostic *entry = &list->entries[index - 1];
        if (entry->offset >= first && entry->offset < end &&
            entry->code == platen_diagnostic_code(code)) {
            diagnostic_list_remove(list, index - 1);
        }
    }
}

bool review_has(const Review *review, DiagnosticCode code, size_t first, size_t end)
{
    const DiagnosticList *list = &review->receipt->diagnostics;
    for (size_t index = 0; index < list->count; index++) {
        const PlatenDiagnostic *entry = &list->entries[index];
        if (entry->offset >= first && entry->offset < end &&
            entry->code == platen_diagnostic_code(code)) {
            return true;
        }
    }
    return false;
}

Command review_command(const Review *review, const Suspect *suspect)
{
    const uint8_t *bytes = review->bytes + suspect->offset;
    const size_t prefix_length = suspect->spec->prefix_length;
    return (Command){.spec = suspect->spec,
                     .bytes = bytes,
                     .byte_count = suspect->length,
                     .params = bytes + prefix_length,
                     .param_count = suspect->length - prefix_length,
                     .offset = suspect->offset,
                     .length = suspect->length};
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

/* Settings may come with them, but no text and no data. */
static bool only_feeds_or_cuts(const Review *review)
{
    bool moves = false;
    for (size_t at = 0; at < review->length;) {
        const CommandSpec *spec = command_starting(review->bytes + at, review->length - at);
        if (spec == NULL ? review->bytes[at] != NUL
                         : spec->length != NULL && spec->role != ROLE_CUT) {
            return false;
        }
        moves |= spec != NULL && (spec->traits & TOUCHES_PAPER) != 0;
        at = spec != NULL ? review_command_end(review, spec, at) : at + 1;
    }
    return moves;
}

/* A job that feeds, cuts, opens the drawer, asks for status or stores a logo has done its work. */
static void review_blank_paper(Review *review)
{
    const PlatenReceipt *receipt = review->receipt;
    if (bitmap_has_ink(&receipt->dots, bitmap_bounds(&receipt->dots)) ||
        receipt->replies.length > 0 || receipt->changed_memory || only_feeds_or_cuts(review)) {
        return;
    }
    for (size_t index = 0; index < receipt->event_count; index++) {
        if (receipt->events[index].type != PLATEN_EVENT_CUT) {
            return;
        }
    }
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        const PlatenDiagnostic *entry = &receipt->diagnostics.entries[index];
        if (entry->severity == PLATEN_SEVERITY_ERROR &&
            entry->code != platen_diagnostic_code(DIAGNOSTIC_UNPRINTED_TEXT)) {
            return;
        }
    }
    const bool waits = review_has(review, DIAGNOSTIC_UNPRINTED_TEXT, 0, SIZE_MAX);
    review_add(review, DIAGNOSTIC_NOTHING_PRINTED, (Span){review->length, 0},
               "the job puts no ink on the paper\n%s",
               waits ? "To see what was waiting to print, render with the flush option."
                     : "Check that this is the whole job. `platen trace` shows what it holds.");
}

bool lint_review(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                 const PlatenProfile *profile, PlatenError *error)
{
    Review review = {receipt, bytes, length, profile};
    if (review_language(&review)) {
        return !review.failed || error_out_of_memory(error);
    }
    review_quiet_zones(&review);
    review_raster_stripes(&review);
    review_mangling(&review);
    review_ascii(&review);
    for (size_t index = 0; index < receipt->suspects.count; index++) {
        const Suspect *suspect = &receipt->suspects.entries[index];
        if (suspect->offset >= review.explained_until) {
            review_swallowing(&review, suspect);
        }
        if (suspect->offset >= review.explained_until) {
            review_symbol_length(&review, suspect);
        }
        if (suspect->offset >= review.explained_until) {
            review_image_length(&review, suspect);
        }
    }
    review_spelling(&review);
    review_code_page(&review);
    return !review.failed || error_out_of_memory(error);
}

bool lint_review_job(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, PlatenError *error)
{
    Review review = {receipt, bytes, length, profile};
    if (!lint_review(receipt, bytes, length, profile, error)) {
        return false;
    }
    review_blank_paper(&review);
    return !review.failed || error_out_of_memory(error);
}
