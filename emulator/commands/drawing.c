/* GS ( Q. Functions 48 and 49 are from Epson's reference. Guess: the values of 50 and 51, and the
 * double styles. */

#include <stdlib.h>

#include "base/numbers.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/layout/ruling.h"
#include "emulator/state/state.h"

typedef enum DrawingFunction {
    PAGE_LINE = 48,
    PAGE_BOX,
    LINE_ACROSS,
    LINE_ALONG,
} DrawingFunction;

/* Both ends belong to the figure. A line thickens to the right or downwards, and a box inwards. */
static void draw_on_page(Printer *printer, const Command *command, Body body, int style)
{
    const int x1 = dots_along(printer, read_word(body.bytes + 1));
    const int y1 = half_dots_across(printer, read_word(body.bytes + 3)) / 2;
    const int x2 = dots_along(printer, read_word(body.bytes + 5));
    const int y2 = half_dots_across(printer, read_word(body.bytes + 7)) / 2;
    if (body.bytes[0] == PAGE_LINE && x1 != x2 && y1 != y2) {
        report_bad_parameter(printer, command, "only horizontal and vertical lines");
        return;
    }
    const int thickness = ruling_thickness(style);
    const Rect rect = {min_int(x1, x2), min_int(y1, y2), max_int(abs(x2 - x1) + 1, thickness),
                       max_int(abs(y2 - y1) + 1, thickness)};
    ruling_draw_on_page(printer, rect, style, span_of(command));
}

static void draw_across(Printer *printer, const Command *command, Body body, int style)
{
    const int x1 = horizontal_dots(printer, read_word(body.bytes + 1));
    const int x2 = horizontal_dots(printer, read_word(body.bytes + 3));
    ruling_draw_across(printer, printer->modes.left_margin_dots + min_int(x1, x2), abs(x2 - x1) + 1,
                       style, span_of(command));
    line_clear(&printer->line);
    motion_feed(printer,
                max_int(2 * ruling_thickness(style), vertical_half_dots(printer, body.bytes[5])));
}

static void draw_along(Printer *printer, const Command *command, Body body, int style)
{
    const int x =
        printer->modes.left_margin_dots + horizontal_dots(printer, read_word(body.bytes + 1));
    if ((body.bytes[3] & 1) == 0) {
        ruling_end_upright(printer, x);
    } else if (!ruling_start_upright(printer, x, style, span_of(command))) {
        report_bad_parameter(printer, command, "up to 16 vertical lines at a time");
    }
}

static void draw(Printer *printer, const Command *command)
{
    static const struct {
        size_t length, style_at;
        void (*run)(Printer *printer, const Command *command, Body body, int style);
    } functions[] = {
        {12, 10, draw_on_page}, {14, 10, draw_on_page}, {9, 7, draw_across}, {7, 5, draw_along}};
    const Body body = body_of(command);
    const int number = body.length > 0 ? body.bytes[0] : 0;
    if (number < PAGE_LINE || number > LINE_ALONG ||
        body.length != functions[number - PAGE_LINE].length) {
        report_bad_parameter(printer, command,
                             "function 48, 49, 50 or 51, with a length of 12, 14, 9 or 7");
        return;
    }
    const int style = body.bytes[functions[number - PAGE_LINE].style_at];
    if (style < 1 || style > RULING_STYLES) {
        report_bad_parameter(printer, command, "a line style of 1 to 6");
    } else if (printer->page.active != (number <= PAGE_BOX)) {
        report_wrong_mode(printer, command);
    } else if (number == LINE_ACROSS && line_has_data(&printer->line)) {
        report_mid_line(printer, command);
    } else {
        functions[number - PAGE_LINE].run(printer, command, body, style);
    }
}

static const CommandForm drawing_forms[] = {
    {{PAGE_LINE, ANY}, "line from %w, %w to %w, %w, %_style %b"},
    {{PAGE_BOX, ANY}, "box from %w, %w to %w, %w, %_style %b"},
    {{LINE_ACROSS, ANY}, "line from %w to %w, feeding %b units, %_style %b", TOUCHES_PAPER},
    {{LINE_ALONG, ANY}, "vertical line at %w, %<end|start>, %_style %b", TOUCHES_PAPER},
    {{0}},
};

static const CommandSpec rows[] = {
    {"GS ( Q", PREFIX(GS, '(', 'Q'), "w", "Draw a line or a box", draw, counted_length,
     .forms = drawing_forms},
};

const CommandFamily drawing_commands = COMMAND_FAMILY("Lines and boxes", rows);
