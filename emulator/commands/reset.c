
#include "emulator/commands/reset.h"
#include "emulator/commands/logo.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/layout/ruling.h"
#include "emulator/state/settings.h"
#include "emulator/state/state.h"

void printer_initialise(Printer *printer)
{
    ruling_end_uprights(printer);
    printer->pending_cut.kind = PLATEN_CUT_NONE;
    printer->modes = modes_at_power_on(printer->profile);
    settings_apply_to_modes(printer);
    layout_leave_page(printer);
    printer->page.turn = TURN_NONE;
    printer->images.downloaded.height = 0;
    printer->images.buffered.height = 0;
    symbol_state_reset(&printer->symbols);
}

void printer_restart(Printer *printer)
{
    printer_initialise(printer);
    nv_memory_free(&printer->images.by_key);
    Macro *macro = &printer->decoder.macro;
    macro->length = 0;
    macro->recording = false;
    macro->runs_left = 0;
    printer->in_setup_mode = false;
    printer->mechanism.card_tracks = 0;
    printer->mechanism.switched_off = false;
    printer->mechanism.announces_offline = false;
    settings_apply_at_power_on(printer);
    logo_note(printer, LOGO_AT_POWER_ON);
}

static void report_losses(Printer *printer, const Command *command)
{
    report_unprinted(printer, cleared_by(command).text);
    motion_report_unreached_cut(printer, cleared_by(command).text);
}

void initialise_by(Printer *printer, const Command *command)
{
    report_losses(printer, command);
    printer_initialise(printer);
}

void restart_by(Printer *printer, const Command *command)
{
    report_losses(printer, command);
    printer_restart(printer);
}
