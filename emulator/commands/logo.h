#ifndef PLATEN_EMULATOR_COMMANDS_LOGO_H
#define PLATEN_EMULATOR_COMMANDS_LOGO_H

/* The stored graphics that a printer adds to each receipt by itself. */

#include "emulator/paper/item.h"
#include "emulator/state/command.h"

/* When a top logo prints. All but the first are the a of FS ( E function 64. */
typedef enum LogoOccasion {
    LOGO_AT_CUT = 0,
    LOGO_AT_POWER_ON = 64,
    LOGO_AT_COVER,
    LOGO_AT_RECOVERY,
    LOGO_AT_BUTTON,
} LogoOccasion;

/* Makes the top logo due, if one is set for this occasion. A printer prints it at once, and it
 * waits inside for the next receipt. Here it is drawn when that receipt begins. */
void logo_note(Printer *printer, LogoOccasion occasion);
/* Prints the logo that is due, before the step at `offset`. */
void logo_print_top(Printer *printer, size_t offset);
/* Before a cut. Returns whether there was one. */
bool logo_print_bottom(Printer *printer, Span bytes);

#endif
