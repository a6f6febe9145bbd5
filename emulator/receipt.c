#include "emulator/receipt.h"

#include <stdlib.h>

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
    free(receipt->landmarks.entries);
    buffer_free(&receipt->replies);
    buffer_free(&receipt->bytes);
    free(receipt);
}
