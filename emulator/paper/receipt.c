#include "emulator/paper/receipt.h"
#include "base/array.h"
#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

const char *platen_receipt_profile(const PlatenReceipt *receipt)
{
    return receipt->profile_name;
}

bool platen_receipt_has_ink(const PlatenReceipt *receipt)
{
    return bitmap_has_ink(&receipt->dots, bitmap_bounds(&receipt->dots));
}

void platen_receipt_drop_diagnostics(PlatenReceipt *receipt, const char *code)
{
    for (size_t index = receipt->diagnostics.count; index > 0; index--) {
        if (strcmp(receipt->diagnostics.entries[index - 1].code, code) == 0) {
            diagnostic_list_remove(&receipt->diagnostics, index - 1);
        }
    }
}

int platen_receipt_width(const PlatenReceipt *receipt)
{
    return receipt->dots.width;
}

int platen_receipt_height(const PlatenReceipt *receipt)
{
    return receipt->dots.height;
}

int platen_receipt_dpi(const PlatenReceipt *receipt)
{
    return receipt->dpi;
}

const uint8_t *platen_receipt_row(const PlatenReceipt *receipt, int y)
{
    return y >= 0 && y < receipt->dots.height ? bitmap_row(&receipt->dots, y) : NULL;
}

const PlatenSheet *platen_receipt_sheet(const PlatenReceipt *receipt, size_t index)
{
    return index < receipt->sheet_count ? &receipt->sheets[index] : NULL;
}

const PlatenItem *platen_receipt_item(const PlatenReceipt *receipt, size_t index)
{
    return index < receipt->items.count ? &receipt->items.entries[index] : NULL;
}

const PlatenEvent *platen_receipt_event(const PlatenReceipt *receipt, size_t index)
{
    return index < receipt->event_count ? &receipt->events[index] : NULL;
}

const PlatenDiagnostic *platen_receipt_diagnostic(const PlatenReceipt *receipt, size_t index)
{
    return index < receipt->diagnostics.count ? &receipt->diagnostics.entries[index] : NULL;
}

const uint8_t *platen_receipt_replies(const PlatenReceipt *receipt, size_t *length)
{
    *length = receipt->replies.length;
    return (const uint8_t *)buffer_text(&receipt->replies);
}

void platen_receipt_free(PlatenReceipt *receipt)
{
    if (receipt == NULL) {
        return;
    }
    bitmap_free(&receipt->dots);
    free(receipt->sheets);
    item_list_free(&receipt->items);
    free(receipt->events);
    diagnostic_list_free(&receipt->diagnostics);
    free(receipt->suspects.entries);
    buffer_free(&receipt->profile_changes);
    buffer_free(&receipt->replies);
    buffer_free(&receipt->bytes);
    free(receipt);
}

static int line_at_end(const PlatenReceipt *receipt)
{
    int line = 0;
    for (size_t index = 0; index < receipt->items.count; index++) {
        line = max_int(line, receipt->items.entries[index].line + 1);
    }
    for (size_t index = 0; index < receipt->event_count; index++) {
        line = max_int(line, receipt->events[index].line);
    }
    return line;
}

static bool append_events(PlatenReceipt *receipt, const PlatenReceipt *blank, size_t base)
{
    if (blank->event_count == 0) {
        return true;
    }
    PlatenEvent *events =
        realloc(receipt->events, (receipt->event_count + blank->event_count) * sizeof *events);
    if (events == NULL) {
        return false;
    }
    receipt->events = events;
    const int line = line_at_end(receipt);
    for (size_t index = 0; index < blank->event_count; index++) {
        PlatenEvent *event = &events[receipt->event_count++];
        *event = blank->events[index];
        event->offset += base;
        event->line += line;
    }
    return true;
}

static bool append_diagnostics(PlatenReceipt *receipt, const PlatenReceipt *blank, size_t base)
{
    for (size_t index = 0; index < blank->diagnostics.count; index++) {
        const PlatenDiagnostic *diagnostic = &blank->diagnostics.entries[index];
        Finding finding = {.offset = base + diagnostic->offset,
                           .length = diagnostic->length,
                           .message = diagnostic->message,
                           .cure = diagnostic->cure};
        if (diagnostic_find(diagnostic->code, &finding.code) &&
            !diagnostic_list_add(&receipt->diagnostics, &finding, SIZE_MAX)) {
            return false;
        }
    }
    return true;
}

static bool append_suspects(SuspectList *list, const SuspectList *more, size_t base)
{
    for (size_t index = 0; index < more->count; index++) {
        Suspect *entries =
            array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
        if (entries == NULL) {
            return false;
        }
        list->entries = entries;
        entries[list->count] = more->entries[index];
        entries[list->count++].offset += base;
    }
    return true;
}

bool receipt_append_blank(PlatenReceipt *receipt, const PlatenReceipt *blank)
{
    const size_t base = receipt->bytes.length;
    buffer_append(&receipt->bytes, blank->bytes.data, blank->bytes.length);
    buffer_append(&receipt->replies, blank->replies.data, blank->replies.length);
    receipt->changed_memory |= blank->changed_memory;
    return !receipt->bytes.failed && !receipt->replies.failed &&
           append_suspects(&receipt->suspects, &blank->suspects, base) &&
           append_events(receipt, blank, base) && append_diagnostics(receipt, blank, base);
}
