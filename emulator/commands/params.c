#include "emulator/commands/params.h"

#include <stdio.h>

#include "emulator/state/report.h"
#include "emulator/state/state.h"

Body body_of(const Command *command)
{
    const size_t field_bytes = command_param_count(command->spec);
    return (Body){command->params + field_bytes, command->param_count - field_bytes};
}

int choose(Printer *printer, const Command *command, int last)
{
    const int choice = small_number(command->params[0]);
    if (choice <= last) {
        return choice;
    }
    char allowed[64] = "0 or 48";
    if (last > 0) {
        snprintf(allowed, sizeof allowed, last == 1 ? "0, %d, 48 or %d" : "0 to %d, or 48 to %d",
                 last, '0' + last);
    }
    report_bad_parameter(printer, command, allowed);
    return -1;
}

void choose_font(Printer *printer, const Command *command, PlatenFont *font)
{
    /* Epson's models for South Asia have them. Guess: their cells are those of fonts A and B. */
    const PlatenProfile *profile = printer->profile;
    const uint8_t value = command->params[0];
    const bool is_special = profile->text.special_fonts && (value == 'a' || value == 'b');
    /* Goldens in the classic face were made when fonts C to E were ignored. */
    const int count = profile->text.face == TYPEFACE_CLASSIC ? 2 : profile->text.fonts.count;
    const int number = is_special ? value - 'a' : choose(printer, command, count - 1);
    if (number >= 0) {
        *font =
            number <= PLATEN_FONT_B ? printer->modes.replacements[number] : font_of_number(number);
    }
}

bool are_printable(const uint8_t *bytes, size_t length)
{
    for (size_t index = 0; index < length; index++) {
        if (bytes[index] < SP || bytes[index] > '~') {
            return false;
        }
    }
    return true;
}

bool read_key(Printer *printer, const Command *command, const uint8_t *bytes, uint16_t *key)
{
    if (!are_printable(bytes, 2)) {
        report_bad_parameter(printer, command, "a key of two bytes from 32 to 126");
        return false;
    }
    *key = (uint16_t)(bytes[0] << 8 | bytes[1]);
    return true;
}
