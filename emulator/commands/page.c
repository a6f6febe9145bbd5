#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"

static void go_home(Printer *printer)
{
    if (printer->page.active) {
        line_clear(&printer->line);
        page_home(&printer->page);
    }
}

static void settle(Printer *printer)
{
    if (printer->page.active) {
        layout_settle_line(printer);
    }
}

/* A sideways line can be longer than the paper is wide. */
static void reserve_line(Printer *printer)
{
    if (printer->page.active) {
        require_memory(printer, line_reserve(&printer->line, layout_width(printer)));
    }
}

static void enter_page_mode(Printer *printer, const Command *command)
{
    (void)command;
    printer->page.active = true;
    go_home(printer);
    reserve_line(printer);
}

/* Clients send ESC S at the start of a job to be sure, so standard mode is no mistake. */
static void leave_page_mode(Printer *printer, const Command *command)
{
    if (printer->page.active) {
        report_unprinted_text(printer, cleared_by(command).text);
        layout_leave_page(printer);
    }
}

static void select_direction(Printer *printer, const Command *command)
{
    static const Turn turns[] = {TURN_NONE, TURN_THREE_QUARTERS, TURN_HALF, TURN_QUARTER};
    const int choice = choose(printer, command, 3);
    if (choice >= 0) {
        settle(printer);
        printer->page.turn = turns[choice];
        go_home(printer);
        reserve_line(printer);
    }
}

static void set_area(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    const Rect printable = printer->modes.page_limit;
    const Rect asked = {printable.x + horizontal_dots(printer, read_word(params)),
                        vertical_half_dots(printer, read_word(params + 2)) / 2,
                        horizontal_dots(printer, read_word(params + 4)),
                        vertical_half_dots(printer, read_word(params + 6)) / 2};
    const Rect area = rect_intersect(asked, printable);
    if (rect_is_empty(area)) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "ESC W was ignored because an area of %d by %d dots at %d, %d holds nothing\n"
               "Give it a size, and a corner within %d by %d dots.",
               asked.width, asked.height, asked.x, asked.y, printable.width, printable.height);
        return;
    }
    if (area.height < asked.height && printable.height == printer->profile->page.max_height) {
        report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
               "the area was cut to this model's limit of %d dots for a page\n"
               "If the printer takes more, raise it with the profile setting page.max_height=N.",
               printable.height);
    }
    settle(printer);
    printer->page.area = area;
    go_home(printer);
    reserve_line(printer);
}

static void set_printable_area(Printer *printer, const Command *command)
{
    Modes *modes = &printer->modes;
    const Body body = body_of(command);
    Rect area = {0};
    if (body.length == 8 && body.bytes[0] == 48) {
        const Rect asked = {horizontal_dots(printer, read_word(body.bytes + 5)), 0,
                            horizontal_dots(printer, read_word(body.bytes + 1)),
                            vertical_half_dots(printer, read_word(body.bytes + 3)) / 2};
        area = rect_intersect(
            asked, (Rect){0, 0, modes->printable_dots, printer->profile->page.max_height});
    }
    if (rect_is_empty(area)) {
        report_bad_parameter(printer, command,
                             "function 48, a width and a height from 1, an offset within the "
                             "paper, and 1");
        return;
    }
    modes->page_limit = printer->page.area = area;
    modes->page_height = area.height;
}

static void move_baseline_to(Printer *printer, const Command *command, int half_dots)
{
    Page *page = &printer->page;
    const int depth = page_frame(page).height;
    if (half_dots < 0 || half_dots > 2 * depth) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "%s was ignored because it leads to dot %d of an area %d deep\n"
               "Keep the baseline inside the area that ESC W set.",
               described(command).text, half_dots / 2, depth);
        return;
    }
    layout_settle_line(printer);
    page->baseline_half_dots = half_dots;
    page->baseline_moved = true;
}

static void set_baseline(Printer *printer, const Command *command)
{
    move_baseline_to(printer, command, half_dots_across(printer, read_word(command->params)));
}

static void move_baseline(Printer *printer, const Command *command)
{
    move_baseline_to(printer, command,
                     printer->page.baseline_half_dots +
                         half_dots_across(printer, read_signed_word(command->params)));
}

static void print_and_keep(Printer *printer, const Command *command)
{
    (void)command;
    layout_print_page(printer);
}

static void form_feed(Printer *printer, const Command *command)
{
    if (printer->page.active) {
        layout_print_page(printer);
        layout_leave_page(printer);
    } else if (printer->pending_cut.kind != PLATEN_CUT_NONE) {
        layout_feed(printer, 0, 0);
        if (printer->pending_cut.kind != PLATEN_CUT_NONE) {
            motion_feed(printer, printer->pending_cut.half_dots_to_go);
        }
    } else if (motion_has_marks(printer)) {
        layout_feed(printer, 1, 0);
        motion_feed_to_form(printer);
        motion_allow_correction(printer, span_of(command));
    } else {
        report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command),
               "FF was ignored: on plain paper it only ends a page of page mode\n"
               "Feed with LF or ESC d, and cut with GS V. For marked paper, set paper.mark_pitch.");
    }
}

/* Like ESC S, it is sent to be sure. */
static void erase_area(Printer *printer, const Command *command)
{
    Page *page = &printer->page;
    if (page->active) {
        /* Erasing a part of the page is a way to draw. */
        if (page_area_holds_all(page)) {
            report_unprinted_text(printer, cleared_by(command).text);
        }
        line_wipe(&printer->line);
        charge_work(printer,
                    work_for_dots(page->area.width, page->area.height) + 8 * page->items.count);
        require_memory(printer, page_erase_area(page));
        page->unprinted = page->unprinted && page->items.count > 0;
    }
}

static const CommandSpec rows[] = {
    {"FF", PREFIX(FF), "",
     "Print the page and leave page mode, or feed to a reserved cut or the next mark", form_feed,
     .traits = PRINTS_LINE},
    {"CAN", PREFIX(CAN), "", "Erase the page area", erase_area},
    {"ESC FF", PREFIX(ESC, FF), "", "Print the page and keep it", print_and_keep,
     .applies = APPLIES_IN_PAGE_MODE, .traits = PRINTS_LINE},
    {"ESC L", PREFIX(ESC, 'L'), "", "Enter page mode", enter_page_mode,
     .applies = APPLIES_AT_STANDARD_LINE_START, .role = ROLE_PAGE_MODE},
    {"ESC S", PREFIX(ESC, 'S'), "", "Discard the page and leave page mode", leave_page_mode,
     .traits = ENDS_LINE},
    {"ESC T", PREFIX(ESC, 'T'), "b", "Select the page direction", select_direction,
     .meaning = "%(left to right|bottom to top|right to left|top to bottom)"},
    {"ESC W", PREFIX(ESC, 'W'), "wwww", "Set the page area", set_area,
     .meaning = "at %w, %w; %w x %w units"},
    {"GS $", PREFIX(GS, '$'), "w", "Set the baseline", set_baseline,
     .applies = APPLIES_IN_PAGE_MODE, .traits = ENDS_LINE, .meaning = "%w units"},
    {"GS ( P", PREFIX(GS, '(', 'P'), "w", "Set the printable area of pages", set_printable_area,
     counted_length, APPLIES_IN_STANDARD_MODE, .meaning = "%_%w x %w units, %w from the left"},
    {"GS \\", PREFIX(GS, '\\'), "w", "Move the baseline", move_baseline,
     .applies = APPLIES_IN_PAGE_MODE, .traits = ENDS_LINE, .meaning = "%s units"},
};

const CommandFamily page_commands = COMMAND_FAMILY("Page mode", rows);
