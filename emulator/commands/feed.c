#include "base/numbers.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"

static void line_feed(Printer *printer, const Command *command)
{
    const size_t raster_end = printer->images.raster_end;
    if (!printer->profile->quirks.swallows_raster_lf || raster_end == 0 ||
        command->offset != raster_end) {
        layout_new_line(printer);
    }
}

static void carriage_return(Printer *printer, const Command *command)
{
    if (printer->modes.auto_line_feed) {
        line_feed(printer, command);
    }
}

static void feed_units(Printer *printer, const Command *command)
{
    if (printer->profile->quirks.ignores_esc_j) {
        report_unsupported(printer, command);
        return;
    }
    layout_feed(printer, half_dots_across(printer, command->params[0]), 0);
}

static void feed_lines(Printer *printer, const Command *command)
{
    const int lines = command->params[0];
    layout_feed(printer, lines * layout_spacing(printer)->line_half_dots, lines);
}

/* Guess: the paper goes back from the top of the line just printed, as on an impact printer. */
static void feed_back(Printer *printer, const Command *command, int half_dots)
{
    layout_print_line(printer);
    const int moved = motion_feed_back(printer, half_dots);
    const PendingCut *pending = &printer->pending_cut;
    if (moved > 0 && pending->kind != PLATEN_CUT_NONE &&
        pending->half_dots_to_go > 2 * printer->profile->cutter.distance) {
        report(printer, DIAGNOSTIC_CUT_THROUGH_PRINT, span_of(command),
               "%s pulled the paper back past a reserved cut, so the next print lands on the "
               "receipt before\nFeed back less, or cut with GS V 66 0.",
               described(command).text);
    }
    if (moved < half_dots) {
        report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
               "%s pulled the paper back by %d of %d dots, which is as far as it goes here\n"
               "The limit is the start of the sheet, and the profile's paper.reverse_feed.",
               described(command).text, moved / 2, half_dots / 2);
    }
}

static void feed_back_units(Printer *printer, const Command *command)
{
    feed_back(printer, command, vertical_half_dots(printer, command->params[0]));
}

static void feed_back_lines(Printer *printer, const Command *command)
{
    feed_back(printer, command, command->params[0] * layout_spacing(printer)->line_half_dots);
}

static void set_spacing(Printer *printer, int half_dots)
{
    layout_spacing(printer)->line_half_dots = min_int(half_dots, layout_max_feed(printer));
}

static void use_default_spacing(Printer *printer, const Command *command)
{
    (void)command;
    set_spacing(printer, 2 * printer->profile->text.line_spacing);
}

static void set_spacing_in_units(Printer *printer, const Command *command)
{
    set_spacing(printer, half_dots_across(printer, command->params[0]));
}

static void set_spacing_in_360ths(Printer *printer, const Command *command)
{
    set_spacing(printer, command->params[0] * 2 * printer->profile->paper.dpi / 360);
}

static void set_spacing_in_60ths(Printer *printer, const Command *command)
{
    set_spacing(printer, command->params[0] * 2 * printer->profile->paper.dpi / 60);
}

/* Paper takes no time to print, so all that shows of a batch is its direction. Guess: the values,
 * and that a cut or the job's end also ends a batch. */
static void mark_batch(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    if (body.length != 2 || small_number(body.bytes[0]) > 1 || small_number(body.bytes[1]) > 1) {
        report_bad_parameter(printer, command,
                             "1 to begin or 0 to print, then 0 for upright or 1 for upside down");
        return;
    }
    motion_end_batch(printer);
    printer->unfinished.turns_batch =
        small_number(body.bytes[0]) == 1 && small_number(body.bytes[1]) == 1;
    printer->unfinished.batch_start = printer->mechanism.travelled_half_dots;
}

static const CommandSpec rows[] = {
    {"LF", PREFIX(LF), "", "Print and feed one line", line_feed, .traits = PRINTS_LINE},
    {"CR", PREFIX(CR), "", "Carriage return, ignored without auto line feed", carriage_return,
     .traits = PRINTS_LINE | NEEDS_AUTO_LINE_FEED},
    {"ESC ( Y", PREFIX(ESC, '(', 'Y'), "w", "Print lines as one batch", mark_batch, counted_length,
     APPLIES_AT_STANDARD_LINE_START, .meaning = "%(print|begin), %(upright|upside down)"},
    {"ESC +", PREFIX(ESC, '+'), "b", "Set line spacing in 360ths of an inch",
     set_spacing_in_360ths},
    {"ESC 2", PREFIX(ESC, '2'), "", "Select the default line spacing", use_default_spacing},
    {"ESC 3", PREFIX(ESC, '3'), "b", "Set line spacing", set_spacing_in_units,
     .meaning = "%b units"},
    {"ESC A", PREFIX(ESC, 'A'), "b", "Set line spacing in 60ths of an inch", set_spacing_in_60ths},
    {"ESC J", PREFIX(ESC, 'J'), "b", "Print and feed", feed_units, .traits = PRINTS_LINE,
     .meaning = "%b units"},
    {"ESC K", PREFIX(ESC, 'K'), "b", "Print and feed backwards", feed_back_units,
     .applies = APPLIES_IN_STANDARD_MODE, .traits = PRINTS_LINE},
    {"ESC d", PREFIX(ESC, 'd'), "b", "Print and feed lines", feed_lines, .traits = PRINTS_LINE,
     .meaning = "%b"},
    {"ESC e", PREFIX(ESC, 'e'), "b", "Print and feed lines backwards", feed_back_lines,
     .applies = APPLIES_IN_STANDARD_MODE, .traits = PRINTS_LINE},
};

const CommandFamily feed_commands = COMMAND_FAMILY("Feeds and line spacing", rows);
