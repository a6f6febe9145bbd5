#ifndef PLATEN_EMULATOR_COMMANDS_CUT_H
#define PLATEN_EMULATOR_COMMANDS_CUT_H

#include "emulator/state/command.h"

typedef enum CutMethod {
    CUT_NOW,
    CUT_AFTER_FEED,
    CUT_WHEN_REACHED,
    CUT_AND_RETURN,
} CutMethod;

/* Ends a receipt for any cut command. All but CUT_NOW cut `units` past what has been printed. */
void cut_paper(Printer *printer, const Command *command, PlatenCut kind, CutMethod method,
               int units);

#endif
