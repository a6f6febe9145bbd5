/* What single makers have added to ESC/POS. */

#include "emulator/commands/cut.h"
#include "emulator/commands/table.h"
#include "emulator/state/state.h"

/* Guess: the values of all three of Bixolon's, of which only the names could be had. */
static void select_device_font(Printer *printer, const Command *command)
{
    const int number = command->params[1] - 'A';
    if (command->params[0] != 0 || number < 0 || number >= printer->profile->text.fonts.count) {
        report_bad_parameter(printer, command, "0, and the letter of a font that the model has");
        return;
    }
    printer->modes.font = font_of_number(number);
}

static size_t device_cut_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return params[0] == 'A' || params[0] == 'B' ? 2 : 1;
}

/* As GS V, but with the partial cut first. */
static void cut_by_device(Printer *printer, const Command *command)
{
    const bool feeds = command->param_count == 2;
    const int choice = feeds ? command->params[0] - 'A' : small_number(command->params[0]);
    if (choice > 1) {
        report_bad_parameter(printer, command, "0, 1, 48, 49, 65 or 66");
        return;
    }
    cut_paper(printer, command, choice == 0 ? PLATEN_CUT_PARTIAL : PLATEN_CUT_FULL,
              feeds ? CUT_AFTER_FEED : CUT_NOW, feeds ? command->params[1] : 0);
}

static size_t power_saving_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return params[0] == 'P' && small_number(params[1]) == 0 ? 4 : 2;
}

/* From the MP-4200 TH Programmer's Manual. Guess: its other functions have one value too. */
static void configure_bematech(Printer *printer, const Command *command)
{
    enum {
        SELECT_FOR_NOW = SP,
        SELECT = '5',
    };
    const uint8_t *params = command->params;
    if ((params[0] == SELECT_FOR_NOW || params[0] == SELECT) && small_number(params[1]) == 0) {
        report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
               "%s selects ESC/Bema, and what follows is still read as ESC/POS\n"
               "Set the client to ESC/POS.",
               described(command).text);
    }
}

static const CommandSpec rows[] = {
    {"BS M", PREFIX(BS, 'M'), "bb", "Select the font (Bixolon)", select_device_font},
    {"BS V", PREFIX(BS, 'V'), "b", "Cut the paper (Bixolon)", cut_by_device, device_cut_length,
     APPLIES_AT_LINE_START, .traits = TOUCHES_PAPER},
    {"BS ^", PREFIX(BS, '^'), "bb", "With P, set power saving (Bixolon)", NULL, power_saving_length,
     .effect = EFFECT_ACCEPTED},
    {"GS 0xF9", PREFIX(GS, 0xF9), "bb", "Configure the printer (Bematech)", configure_bematech,
     .effect = EFFECT_ACCEPTED},
};

const CommandFamily maker_commands = COMMAND_FAMILY("Makers' own commands", rows);
