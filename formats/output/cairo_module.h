#ifndef PLATEN_FORMATS_OUTPUT_CAIRO_MODULE_H
#define PLATEN_FORMATS_OUTPUT_CAIRO_MODULE_H

#include "formats/output/format.h"

/* Linking cairo costs more at each start than a whole receipt does, so what needs it is in a
 * module, output/cairo/, that is loaded on first use. */

#define CAIRO_MODULE_SYMBOL "platen_cairo_module"

typedef struct CairoModule {
    /* The module reads receipts directly, so it must be of the program's own release. This field
     * stays first. */
    const char *version;
    OutputWriter *write_pdf;
    OutputWriter *write_svg;
    OutputWriter *write_paper_png;
} CairoModule;

PLATEN_API extern const CairoModule platen_cairo_module;

/* Safe on several threads. The module stays loaded. NULL, naming its file, if it cannot be had. */
const CairoModule *load_cairo_module(PlatenError *error);

#endif
