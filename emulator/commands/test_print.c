#include "emulator/commands/test_print.h"

#include <stdio.h>

#include "emulator/commands/reset.h"
#include "emulator/layout/characters.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"

static void finish_page(Printer *printer, const Command *command)
{
    motion_feed(printer, 2 * printer->profile->cutter.distance);
    motion_cut(printer, PLATEN_CUT_PARTIAL, span_of(command));
    restart_by(printer, command);
}

void test_print_status(Printer *printer, const Command *command)
{
    const PlatenProfile *profile = printer->profile;
    char text[512];
    snprintf(text, sizeof text,
             "Self test\n\nModel     %s\nFirmware  %s\nWidth     %d dots\nDensity   %d dpi\n"
             "Code page %d\n\n",
             profile->model.name, profile->id.firmware, profile->paper.width, profile->paper.dpi,
             profile->text.code_page);
    initialise_by(printer, command);
    characters_print_own(printer, text, span_of(command));
    finish_page(printer, command);
}

void test_print_pattern(Printer *printer, const Command *command)
{
    enum {
        LINES = 10,
        PRINTABLE = 94,
    };
    initialise_by(printer, command);
    const int columns = layout_width(printer) / characters_cell(printer).advance;
    for (int line = 0; line < LINES; line++) {
        for (int column = 0; column < columns; column++) {
            const char text[] = {(char)('!' + (line + column) % PRINTABLE), '\0'};
            characters_print_own(printer, text, span_of(command));
        }
        layout_new_line(printer);
    }
    finish_page(printer, command);
}

void test_print_begin_dump(Printer *printer, const Command *command)
{
    restart_by(printer, command);
    characters_print_own(printer, "Hexadecimal dump\n", span_of(command));
    printer->decoder.dumps_hex = true;
}

void test_print_dump_byte(Printer *printer, const Command *command)
{
    char text[4];
    if (layout_room(printer) < 3 * characters_cell(printer).advance) {
        layout_new_line(printer);
    }
    snprintf(text, sizeof text, "%02X ", command->bytes[0]);
    characters_print_own(printer, text, span_of(command));
}

void test_print_end_dump(Printer *printer)
{
    if (printer->decoder.dumps_hex) {
        printer->decoder.dumps_hex = false;
        layout_new_line(printer);
    }
}
