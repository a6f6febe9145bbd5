#include <string.h>

#include "emulator/commands/families.h"
#include "emulator/state.h"

static size_t barcode_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    if (params[0] >= 'A') {
        return available < 2 ? 2 : 2 + (size_t)params[1];
    }
    const uint8_t *end = memchr(params + 1, NUL, available - 1);
    return end != NULL ? (size_t)(end - params) + 1 : available + 1;
}

static size_t only_the_type(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)params;
    (void)available;
    return 1;
}

static const CommandSpec rows[] = {
    {"GS H", {GS, 'H'}, 2, "b", "Place the readable line"},
    {"GS f", {GS, 'f'}, 2, "b", "Select the readable line's font"},
    {"GS h", {GS, 'h'}, 2, "b", "Set the bar height"},
    {"GS k",
     {GS, 'k'},
     2,
     "b",
     "Print a barcode",
     NULL,
     barcode_length,
     APPLIES_ON_EMPTY_LINE,
     .mid_line_length = only_the_type},
    {"GS w", {GS, 'w'}, 2, "b", "Set the module width"},
};

const CommandFamily barcode_commands = COMMAND_FAMILY("Barcodes", rows);
