#include "job/job.h"

#include "base/error.h"
#include "base/numbers.h"
#include "emulator/printer.h"
#include "lint/lint.h"
#include "system/heap.h"

static size_t reviewed_length(size_t length, const JobOptions *options)
{
    return options->spent != NULL ? min_size(length, JOB_REVIEWED_BYTES) : length;
}

static bool feed(Printer *printer, const uint8_t *bytes, size_t length, const JobOptions *options,
                 PlatenError *error)
{
    enum {
        SLICE_BYTES = 2 << 20
    };
    const size_t kept = reviewed_length(length, options);
    bool going = platen_printer_feed(printer, bytes, kept, error);
    for (size_t done = kept; going && done < length; done += SLICE_BYTES) {
        const size_t count = min_size(SLICE_BYTES, length - done);
        going = platen_printer_feed(printer, bytes + done, count, error);
        /* With the slice before it, for the page that they share. */
        const size_t first = done > kept ? done - SLICE_BYTES : done;
        heap_release(options->spent + first, done + count - first);
    }
    return going;
}

static bool run(Printer *printer, const uint8_t *bytes, size_t length, const JobOptions *options,
                PlatenError *error)
{
    if (options->memory != NULL && !printer_load_memory(printer, options->memory)) {
        return error_out_of_memory(error);
    }
    if (!feed(printer, bytes, length, options, error)) {
        return false;
    }
    printer_print_unfinished(printer);
    printer_drop_unfinished(printer);
    return options->flush ? platen_printer_flush(printer, error) : printer_check(printer, error);
}

static bool save_memory(const Printer *printer, NvMemory *memory, PlatenError *error)
{
    if (memory == NULL || memory->revision == printer_memory(printer)->revision) {
        return true;
    }
    NvMemory copy = {0};
    if (!nv_memory_copy(&copy, printer_memory(printer))) {
        nv_memory_free(&copy);
        return error_out_of_memory(error);
    }
    nv_memory_free(memory);
    *memory = copy;
    return true;
}

PlatenReceipt *job_print(const uint8_t *bytes, size_t length, const JobOptions *options,
                         PlatenError *error)
{
    Printer *printer = platen_printer_new(options->profile, error);
    if (printer == NULL) {
        return NULL;
    }
    PlatenReceipt *receipt = run(printer, bytes, length, options, error)
                                 ? platen_printer_take_receipt(printer, error)
                                 : NULL;
    if (receipt != NULL && (!lint_review_job(receipt, bytes, reviewed_length(length, options),
                                             options->profile, error) ||
                            !save_memory(printer, options->memory, error))) {
        platen_receipt_free(receipt);
        receipt = NULL;
    }
    platen_printer_free(printer);
    return receipt;
}

PlatenReceipt *platen_render(const PlatenProfile *profile, const void *bytes, size_t length,
                             unsigned flags, PlatenError *error)
{
    if ((flags & ~(unsigned)PLATEN_RENDER_FLUSH) != 0) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "flags 0x%x: libplaten %s knows only PLATEN_RENDER_FLUSH", flags,
                     platen_version());
        return NULL;
    }
    const JobOptions options = {.profile = profile, .flush = (flags & PLATEN_RENDER_FLUSH) != 0};
    return job_print(length > 0 ? bytes : "", length, &options, error);
}
