#include "base/numbers.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/characters.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

static int next_tab_stop(const Modes *modes, int x)
{
    for (int stop = 0; stop < modes->tab_stop_count; stop++) {
        if (modes->tab_stops_dots[stop] > x) {
            return modes->tab_stops_dots[stop];
        }
    }
    return -1;
}

static void tab(Printer *printer, const Command *command)
{
    (void)command;
    Line *line = &printer->line;
    const int width = layout_width(printer);
    if (line->x >= width && line->x > 0 && printer->modes.tab_stop_count > 0) {
        layout_new_line(printer);
    }
    const int stop = next_tab_stop(&printer->modes, line->x);
    if (stop >= 0) {
        line_move_to(line, min_int(stop, width));
    }
}

static size_t tab_list_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    for (size_t index = 0; index < available; index++) {
        if (params[index] == NUL) {
            return index + 1;
        }
        if (index == MAX_TAB_STOPS || (index > 0 && params[index] <= params[index - 1])) {
            return index;
        }
    }
    return available + 1;
}

static void set_tab_stops(Printer *printer, const Command *command)
{
    Modes *modes = &printer->modes;
    const bool ended = command->params[command->param_count - 1] == NUL;
    const int cell_dots = characters_cell(printer).advance;
    modes->tab_stop_count = (int)command->param_count - ended;
    for (int stop = 0; stop < modes->tab_stop_count; stop++) {
        modes->tab_stops_dots[stop] = command->params[stop] * cell_dots;
    }
    if (!ended) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "%s has no NUL at its end, so its list ran on until a value did not rise\n"
               "Send up to 32 columns in rising order, then NUL.",
               described(command).text);
        report_spill(printer, command, 0);
        printer->log.refused = false; /* The stops so far are set. */
    }
}

static void move_to(Printer *printer, const Command *command, int x)
{
    const int width = layout_width(printer);
    if (x < 0 || x > width) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "%s was ignored because it leads to dot %d of a line of %d\n"
               "Keep the position inside the print area, and check the paper's width.",
               described(command).text, x, width);
        return;
    }
    line_move_to(&printer->line, x);
}

static void set_position(Printer *printer, const Command *command)
{
    if (printer->profile->quirks.ignores_late_position && line_has_data(&printer->line)) {
        report_mid_line(printer, command);
        return;
    }
    move_to(printer, command, dots_along(printer, read_word(command->params)));
}

static void move_position(Printer *printer, const Command *command)
{
    if (printer->profile->quirks.ignores_moves_back && read_signed_word(command->params) < 0) {
        report_unsupported(printer, command);
        return;
    }
    move_to(printer, command,
            printer->line.x + dots_along(printer, read_signed_word(command->params)));
}

static void select_justification(Printer *printer, const Command *command)
{
    const int choice = choose(printer, command, JUSTIFY_RIGHT);
    if (choice >= 0) {
        printer->modes.justify = (Justify)choice;
    }
}

static void set_left_margin(Printer *printer, const Command *command)
{
    printer->modes.left_margin_dots = min_int(horizontal_dots(printer, read_word(command->params)),
                                              printer->modes.printable_dots);
}

static void set_area_width(Printer *printer, const Command *command)
{
    printer->modes.area_width_dots = horizontal_dots(printer, read_word(command->params));
}

static void set_units(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    printer->modes.horizontal_units =
        params[0] != 0 ? params[0] : printer->profile->units.horizontal;
    printer->modes.vertical_units = params[1] != 0 ? params[1] : printer->profile->units.vertical;
}

static void go_to_line_start(Printer *printer, const Command *command)
{
    const int choice = choose(printer, command, 1);
    if (choice == 0) {
        report_unprinted_text(printer, cleared_by(command).text);
        line_clear(&printer->line);
    } else if (choice == 1 && !line_is_at_start(&printer->line)) {
        layout_new_line(printer);
    }
}

static const CommandSpec rows[] = {
    {"HT", PREFIX(HT), "", "Move to the next tab stop", tab},
    {"ESC $", PREFIX(ESC, '$'), "w", "Set the position in the line", set_position,
     .meaning = "%w units"},
    {"ESC D", PREFIX(ESC, 'D'), "", "Set tab stops", set_tab_stops, tab_list_length},
    {"ESC \\", PREFIX(ESC, '\\'), "w", "Move along the line", move_position, .meaning = "%s units"},
    {"ESC a", PREFIX(ESC, 'a'), "b", "Select justification", select_justification,
     .applies = APPLIES_AT_LINE_START, .only_sets_layout = true, .role = ROLE_JUSTIFICATION,
     .meaning = "%(left|centre|right)"},
    {"GS L", PREFIX(GS, 'L'), "w", "Set the left margin", set_left_margin,
     .applies = APPLIES_AT_LINE_START, .only_sets_layout = true, .meaning = "%w units"},
    {"GS P", PREFIX(GS, 'P'), "bb", "Set the motion units", set_units,
     .meaning = "%b across and %b down to the inch"},
    {"GS T", PREFIX(GS, 'T'), "b", "Go to the start of the line", go_to_line_start,
     .applies = APPLIES_IN_STANDARD_MODE, .traits = PRINTS_LINE},
    {"GS W", PREFIX(GS, 'W'), "w", "Set the print area's width", set_area_width,
     .applies = APPLIES_AT_LINE_START, .only_sets_layout = true, .meaning = "%w units"},
};

const CommandFamily position_commands = COMMAND_FAMILY("Position", rows);
