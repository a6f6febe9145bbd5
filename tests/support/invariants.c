#include "tests/support/invariants.h"

static const char *sheet_flaw(const PlatenReceipt *receipt)
{
    int y = 0;
    size_t item = 0;
    for (size_t index = 0; index < receipt->sheet_count; index++) {
        const PlatenSheet *sheet = &receipt->sheets[index];
        if (sheet->y != y || sheet->height < 1 || sheet->first_item != item) {
            return "a sheet does not follow the one before it";
        }
        y += sheet->height;
        item += sheet->item_count;
    }
    if (y == 0 || y != receipt->dots.height || item != receipt->items.count) {
        return "the sheets do not add up to the receipt";
    }
    return NULL;
}

static const char *item_flaw(const PlatenReceipt *receipt)
{
    const PlatenItem *item = NULL;
    for (size_t index = 0; (item = platen_receipt_item(receipt, index)) != NULL; index++) {
        if (item->width < 1 || item->height < 1) {
            return "an item is empty";
        }
        if (item->data[item->data_length] != '\0') {
            return "an item's data has no NUL after it";
        }
    }
    return NULL;
}

static const char *ink_flaw(const PlatenReceipt *receipt)
{
    Bitmap rest = {0};
    if (!bitmap_crop(&rest, &receipt->dots, bitmap_bounds(&receipt->dots))) {
        return "out of memory";
    }
    const PlatenItem *item = NULL;
    for (size_t index = 0; (item = platen_receipt_item(receipt, index)) != NULL; index++) {
        bitmap_erase(&rest, item_rect(item));
    }
    const bool has_stray_ink = bitmap_has_ink(&rest, bitmap_bounds(&rest));
    bitmap_free(&rest);
    return has_stray_ink ? "there is ink outside every item" : NULL;
}

static const char *diagnostic_flaw(const PlatenReceipt *receipt)
{
    const PlatenDiagnostic *entries = receipt->diagnostics.entries;
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        if (index > 0 && entries[index].offset < entries[index - 1].offset) {
            return "the diagnostics are out of order";
        }
        if (entries[index].message[0] == '\0' || entries[index].cure[0] == '\0') {
            return "a diagnostic lacks its cause or its cure";
        }
    }
    return NULL;
}

const char *torn_receipt_flaw(const PlatenReceipt *receipt)
{
    const char *flaw = sheet_flaw(receipt);
    flaw = flaw != NULL ? flaw : item_flaw(receipt);
    return flaw != NULL ? flaw : diagnostic_flaw(receipt);
}

const char *receipt_flaw(const PlatenReceipt *receipt)
{
    const char *flaw = torn_receipt_flaw(receipt);
    return flaw != NULL ? flaw : ink_flaw(receipt);
}
