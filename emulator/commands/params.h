#ifndef PLATEN_EMULATOR_COMMANDS_PARAMS_H
#define PLATEN_EMULATOR_COMMANDS_PARAMS_H

/* Kinds of parameter that many commands have. */

#include "emulator/state/command.h"

/* What follows a command's length field. */
typedef struct Body {
    const uint8_t *bytes;
    size_t length;
} Body;

Body body_of(const Command *command);

/* Bit 0 of the first parameter. */
static inline bool is_switched_on(const Command *command)
{
    return (command->params[0] & 1) != 0;
}

/* The first parameter as 0 to `last`, sent as a number or a digit. -1, and reported, otherwise. */
int choose(Printer *printer, const Command *command, int last);
/* Sets `font` to the one that the first parameter names, if the model has it. Else reports. */
void choose_font(Printer *printer, const Command *command, PlatenFont *font);
/* Whether all are from 32 to 126. */
bool are_printable(const uint8_t *bytes, size_t length);
/* Two printable characters. False, and reported, otherwise. */
bool read_key(Printer *printer, const Command *command, const uint8_t *bytes, uint16_t *key);

#endif
