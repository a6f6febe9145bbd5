/* Cairo would outweigh the rest of the module's code, and a browser draws for itself. */

#include "base/error.h"
#include "formats/output/cairo_module.h"

const CairoModule *load_cairo_module(PlatenError *error)
{
    error_format(error, PLATEN_ERROR_INVALID,
                 "PDF, SVG and the paper style are not in the WebAssembly library; use the program "
                 "platen for those");
    return NULL;
}
