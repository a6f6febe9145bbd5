#include "formats/output/cairo/writers.h"
#include "formats/output/cairo_module.h"

const CairoModule platen_cairo_module = {
    .version = PLATEN_VERSION,
    .write_pdf = pdf_write,
    .write_svg = svg_write,
    .write_paper_png = paper_png_write,
};

bool require_drawing(cairo_status_t status, PlatenError *error)
{
    if (status == CAIRO_STATUS_NO_MEMORY) {
        return error_out_of_memory(error);
    }
    return status == CAIRO_STATUS_SUCCESS ||
           error_set(error, PLATEN_ERROR_INVALID, "cairo cannot draw the receipt: %s",
                     cairo_status_to_string(status));
}
