#include "output/format.h"

#include <stdio.h>
#include <strings.h>

#include "base/array.h"
#include "output/cairo_module.h"
#include "output/png.h"
#include "output/report.h"
#include "output/transcript.h"

static bool write_png(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                      PlatenError *error)
{
    if (options->style == STYLE_DOTS) {
        return png_write_dots(receipt, options, sink, error);
    }
    const CairoModule *module = cairo_module_load(error);
    return module != NULL && module->write_paper_png(receipt, options, sink, error);
}

static bool write_pdf(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                      PlatenError *error)
{
    const CairoModule *module = cairo_module_load(error);
    return module != NULL && module->write_pdf(receipt, options, sink, error);
}

static bool write_svg(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                      PlatenError *error)
{
    const CairoModule *module = cairo_module_load(error);
    return module != NULL && module->write_svg(receipt, options, sink, error);
}

static bool write_pbm(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                      PlatenError *error)
{
    const Rect area = output_area(receipt, options);
    char header[32];
    const int length = snprintf(header, sizeof header, "P4\n%d %d\n", area.width, area.height);
    return sink_write(sink, header, (size_t)length, error) &&
           sink_write(sink, bitmap_row(&receipt->dots, area.y),
                      (size_t)area.height * receipt->dots.row_bytes, error);
}

static bool write_bytes(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                        PlatenError *error)
{
    (void)options;
    return sink_write(sink, receipt->bytes.data, receipt->bytes.length, error);
}

static const OutputFormat formats[] = {
    {"png", "image/png", write_png, .has_styles = true, .has_scale = true},
    {"pbm", "image/x-portable-bitmap", write_pbm},
    {"txt", "text/plain; charset=utf-8", transcript_write, .is_text = true},
    {"json", "application/json", report_write, .is_text = true},
    {"bin", "application/octet-stream", write_bytes},
    {"pdf", "application/pdf", write_pdf, .has_styles = true},
    {"svg", "image/svg+xml", write_svg, .has_styles = true, .has_scale = true},
};

const OutputFormat *output_format_find(const char *name)
{
    for (size_t index = 0; index < ARRAY_LENGTH(formats); index++) {
        if (strcasecmp(formats[index].name, name) == 0) {
            return &formats[index];
        }
    }
    return NULL;
}

const OutputFormat *output_format_at(size_t index)
{
    return index < ARRAY_LENGTH(formats) ? &formats[index] : NULL;
}
