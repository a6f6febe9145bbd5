#include "lint/lint.h"

#include "lint/review.h"

/* A job that opens the drawer, asks for status or stores a logo has done what it was for. */
static void review_blank_paper(Review *review)
{
    const PlatenReceipt *receipt = review->receipt;
    if (bitmap_has_ink(&receipt->dots, bitmap_bounds(&receipt->dots)) ||
        receipt->replies.length > 0 || receipt->changed_memory) {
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
            entry->code != diagnostic_name(DIAGNOSTIC_UNPRINTED_TEXT)) {
            return;
        }
    }
    const bool waits = review_has(review, DIAGNOSTIC_UNPRINTED_TEXT, 0, SIZE_MAX);
    review_add(review, DIAGNOSTIC_NOTHING_PRINTED, (Span){review->length, 0},
               "the job puts no ink on the paper\n%s",
               waits ? "To see what was waiting to print, render with --flush."
                     : "Check that this is the whole job. `platen trace` shows what it holds.");
}

static void drop_landmarks_past(LandmarkList *list, size_t length)
{
    while (list->count > 0 &&
           list->entries[list->count - 1].offset + list->entries[list->count - 1].length > length) {
        list->count--;
    }
}

bool lint_review(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                 const PlatenProfile *profile, PlatenError *error)
{
    Review review = {receipt, bytes, length, profile};
    review_quiet_zones(&review);
    drop_landmarks_past(&receipt->landmarks, length);
    review_mangling(&review);
    for (size_t index = 0; index < receipt->landmarks.count; index++) {
        const Landmark *landmark = &receipt->landmarks.entries[index];
        if (landmark->offset >= review.explained_until) {
            review_swallowing(&review, landmark);
        }
        if (landmark->offset >= review.explained_until) {
            review_symbol_length(&review, landmark);
        }
        if (landmark->offset >= review.explained_until) {
            review_image_length(&review, landmark);
        }
    }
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
