#include "formats/output/format.h"

#include <stdlib.h>
#include <strings.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/os/file.h"
#include "formats/output/cairo_module.h"
#include "formats/output/png.h"
#include "formats/output/transcript.h"

enum {
    FIRST_WRITE_BYTES = 100000
};

static bool write_png(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                      PlatenError *error)
{
    if (options->style == PLATEN_STYLE_DOTS) {
        return write_dots_png(receipt, options, sink, error);
    }
    const CairoModule *module = load_cairo_module(error);
    return module != NULL && module->write_paper_png(receipt, options, sink, error);
}

static bool write_pdf(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                      PlatenError *error)
{
    const CairoModule *module = load_cairo_module(error);
    return module != NULL && module->write_pdf(receipt, options, sink, error);
}

static bool write_svg(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                      PlatenError *error)
{
    const CairoModule *module = load_cairo_module(error);
    return module != NULL && module->write_svg(receipt, options, sink, error);
}

static bool write_pbm(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                      PlatenError *error)
{
    const Rect area = output_area(receipt, options);
    const uint8_t *rows = bitmap_row(&receipt->dots, area.y);
    const size_t length = (size_t)area.height * receipt->dots.row_bytes;
    /* After a write of the header alone, Linux takes a fifth longer to make the file. */
    const size_t with_header = min_size(length, FIRST_WRITE_BYTES);
    Buffer start = {0};
    buffer_printf(&start, "P4\n%d %d\n", area.width, area.height);
    buffer_append(&start, rows, with_header);
    const bool done = sink_drain(sink, &start, error) &&
                      sink_write(sink, rows + with_header, length - with_header, error);
    buffer_free(&start);
    return done;
}

static bool write_bytes(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                        PlatenError *error)
{
    (void)options;
    return sink_write(sink, receipt->bytes.data, receipt->bytes.length, error);
}

typedef struct FormatRow {
    PlatenFormat format;
    OutputWriter *write;
} FormatRow;

static const FormatRow formats[] = {
    {{"png", "image/png", .has_styles = true, .has_scale = true}, write_png},
    {{"pbm", "image/x-portable-bitmap"}, write_pbm},
    {{"txt", "text/plain; charset=utf-8", .is_text = true}, transcript_write},
    {{"json", "application/json", .is_text = true}, receipt_json_write},
    {{"bin", "application/octet-stream"}, write_bytes},
    {{"pdf", "application/pdf", .has_styles = true}, write_pdf},
    {{"svg", "image/svg+xml", .has_styles = true, .has_scale = true}, write_svg},
};

const PlatenFormat *platen_format_find(const char *name)
{
    for (size_t index = 0; index < ARRAY_LENGTH(formats); index++) {
        if (strcasecmp(formats[index].format.name, name) == 0) {
            return &formats[index].format;
        }
    }
    return NULL;
}

const PlatenFormat *platen_format(size_t index)
{
    return index < ARRAY_LENGTH(formats) ? &formats[index].format : NULL;
}

bool platen_receipt_write(const PlatenReceipt *receipt, const char *format,
                          const PlatenOutput *options, PlatenSink sink, PlatenError *error)
{
    static const PlatenOutput plain = {0};
    const FormatRow *row = (const FormatRow *)platen_format_find(format);
    options = options != NULL ? options : &plain;
    if (row == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "there is no format '%.40s'; platen_format lists them", format);
    }
    if (options->sheet > receipt->sheet_count || options->scale < 0 ||
        options->scale > PLATEN_MAX_SCALE) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the sheet must be at most %zu, and the scale 1 to %d",
                         receipt->sheet_count, PLATEN_MAX_SCALE);
    }
    const bool is_dots =
        row->write == write_pbm || (row->write == write_png && options->style == PLATEN_STYLE_DOTS);
    return receipt->sheet_count > 0 || is_dots
               ? row->write(receipt, options, sink, error)
               : error_set(error, PLATEN_ERROR_INVALID,
                           "a bare picture can only be written as plain png or pbm");
}

/* Short ways to the common formats. */

static char *encode(const char *format, const PlatenReceipt *receipt, size_t *length,
                    PlatenError *error)
{
    Buffer encoded = {0};
    char *result = NULL;
    *length = 0;
    if (platen_receipt_write(receipt, format, NULL, platen_buffer_sink(&encoded), error)) {
        const size_t written = encoded.length;
        result = buffer_take_text(&encoded);
        if (result != NULL) {
            *length = written;
        } else {
            error_out_of_memory(error);
        }
    }
    buffer_free(&encoded);
    return result;
}

char *platen_receipt_text(const PlatenReceipt *receipt, PlatenError *error)
{
    return encode("txt", receipt, &(size_t){0}, error);
}

char *platen_receipt_json(const PlatenReceipt *receipt, PlatenError *error)
{
    return encode("json", receipt, &(size_t){0}, error);
}

void platen_text_free(char *text)
{
    free(text);
}

uint8_t *platen_receipt_png(const PlatenReceipt *receipt, size_t *length, PlatenError *error)
{
    return (uint8_t *)encode("png", receipt, length, error);
}

void platen_bytes_free(uint8_t *bytes)
{
    free(bytes);
}

bool platen_receipt_write_png(const PlatenReceipt *receipt, const char *path, PlatenError *error)
{
    PendingFile file;
    const bool is_written = pending_file_open(&file, path, error) &&
                            platen_receipt_write(receipt, "png", NULL, sink_to_file(&file), error);
    return pending_file_finish(&file, is_written, error);
}
