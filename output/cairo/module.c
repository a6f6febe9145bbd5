#include "base/headroom.h"
#include "output/cairo/writers.h"
#include "output/cairo_module.h"

PLATEN_API const CairoModule platen_cairo_module = {
    .version = PLATEN_VERSION,
    .write_pdf = pdf_write,
    .write_svg = svg_write,
    .write_paper_png = paper_png_write,
};

bool check_drawing(cairo_status_t status, PlatenError *error)
{
    if (status == CAIRO_STATUS_NO_MEMORY) {
        return error_out_of_memory(error);
    }
    return status == CAIRO_STATUS_SUCCESS ||
           error_set(error, PLATEN_ERROR_INVALID, "cairo cannot draw the receipt: %s",
                     cairo_status_to_string(status));
}

bool check_headroom(size_t bytes, PlatenError *error)
{
    return has_headroom(bytes) || error_out_of_memory(error);
}
