/* In place of cairo_module.c in a release, which is one file and has cairo in it. */

#include "formats/output/cairo_module.h"

const CairoModule *load_cairo_module(PlatenError *error)
{
    (void)error;
    return &platen_cairo_module;
}
