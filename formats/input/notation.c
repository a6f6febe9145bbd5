#include "formats/input/notation.h"

#include <string.h>

#include "base/array.h"
#include "emulator/commands/table.h"

enum {
    DEL = 127
};

static const char control_names[][4] = {
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
    "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
    "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP",
};

const char *control_name(uint8_t byte)
{
    if (byte == DEL) {
        return "DEL";
    }
    return byte < ARRAY_LENGTH(control_names) ? control_names[byte] : NULL;
}

bool control_find(TextSpan name, uint8_t *byte)
{
    char padded[sizeof control_names[0]] = {0};
    if (span_length(name) < 2 || span_length(name) >= sizeof padded || !is_letter(*name.at)) {
        return false;
    }
    memcpy(padded, name.at, span_length(name));
    for (size_t index = 0; index < ARRAY_LENGTH(control_names); index++) {
        if (memcmp(padded, control_names[index], sizeof padded) == 0) {
            *byte = (uint8_t)index;
            return true;
        }
    }
    *byte = DEL;
    return span_equals(name, "DEL");
}

bool digit_may_follow(uint8_t first, uint8_t second)
{
    const CommandFamily *family = NULL;
    for (size_t index = 0; (family = command_family_at(index)) != NULL; index++) {
        for (size_t row = 0; row < family->count; row++) {
            const CommandSpec *spec = &family->commands[row];
            if (spec->prefix_length == 3 && spec->prefix[0] == first && spec->prefix[1] == second &&
                is_digit((char)spec->prefix[2])) {
                return true;
            }
        }
    }
    return false;
}
