
#include "base/error.h"
#include "emulator/decoding/decoder.h"
#include "emulator/lint/lint.h"
#include "emulator/printer.h"

static bool save_memory(const Printer *printer, PlatenMemory *memory, PlatenError *error)
{
    const PlatenMemory *stored = platen_printer_memory(printer);
    return memory == NULL || memory->revision == stored->revision ||
           nv_memory_copy(memory, stored) || error_out_of_memory(error);
}

static PlatenReceipt *print_job(Printer *printer, const uint8_t *bytes, size_t length,
                                unsigned flags, PlatenError *error)
{
    if ((flags & PLATEN_RENDER_KEEP_BYTES) != 0) {
        printer_keep_bytes(printer);
    }
    if (!platen_printer_feed(printer, bytes, length, error)) {
        return NULL;
    }
    printer_print_unfinished(printer);
    printer_drop_unfinished(printer);
    const bool done = (flags & PLATEN_RENDER_FLUSH) != 0 ? platen_printer_flush(printer, error)
                                                         : printer_ok(printer, error);
    return done ? platen_printer_take_receipt(printer, error) : NULL;
}

PlatenReceipt *platen_render_with_memory(const PlatenProfile *profile, PlatenMemory *memory,
                                         const void *bytes, size_t length, unsigned flags,
                                         PlatenError *error)
{
    if ((flags & ~(unsigned)(PLATEN_RENDER_FLUSH | PLATEN_RENDER_KEEP_BYTES)) != 0) {
        error_format(
            error, PLATEN_ERROR_INVALID,
            "flags 0x%x: libplaten %s knows only PLATEN_RENDER_FLUSH and PLATEN_RENDER_KEEP_BYTES",
            flags, platen_version());
        return NULL;
    }
    bytes = length > 0 ? bytes : "";
    Printer *printer = platen_printer_new(profile, error);
    PlatenReceipt *receipt = NULL;
    if (printer != NULL && (memory == NULL || platen_printer_load_memory(printer, memory, error))) {
        receipt = print_job(printer, bytes, length, flags, error);
    }
    if (receipt != NULL && (!lint_review_job(receipt, bytes, length, profile, error) ||
                            !save_memory(printer, memory, error))) {
        platen_receipt_free(receipt);
        receipt = NULL;
    }
    platen_printer_free(printer);
    return receipt;
}

PlatenReceipt *platen_render(const PlatenProfile *profile, const void *bytes, size_t length,
                             unsigned flags, PlatenError *error)
{
    return platen_render_with_memory(profile, NULL, bytes, length, flags, error);
}
