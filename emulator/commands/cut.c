#include "emulator/commands/cut.h"

#include "base/array.h"
#include "base/numbers.h"
#include "emulator/commands/logo.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/layout/ruling.h"
#include "emulator/state/state.h"

typedef struct CutMode {
    uint8_t number;
    PlatenCut kind;
    CutMethod method;
} CutMode;

static const CutMode *find_cut_mode(uint8_t number)
{
    static const CutMode modes[] = {
        {0, PLATEN_CUT_FULL, CUT_NOW},           {1, PLATEN_CUT_PARTIAL, CUT_NOW},
        {48, PLATEN_CUT_FULL, CUT_NOW},          {49, PLATEN_CUT_PARTIAL, CUT_NOW},
        {65, PLATEN_CUT_FULL, CUT_AFTER_FEED},   {66, PLATEN_CUT_PARTIAL, CUT_AFTER_FEED},
        {97, PLATEN_CUT_FULL, CUT_WHEN_REACHED}, {98, PLATEN_CUT_PARTIAL, CUT_WHEN_REACHED},
        {103, PLATEN_CUT_FULL, CUT_AND_RETURN},  {104, PLATEN_CUT_PARTIAL, CUT_AND_RETURN},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(modes); index++) {
        if (modes[index].number == number) {
            return &modes[index];
        }
    }
    return NULL;
}

const char *cut_name(const PlatenProfile *profile, uint8_t mode)
{
    const CutMode *found = find_cut_mode(mode);
    const PlatenCut kind = found != NULL ? motion_cut_kind(profile, found->kind) : PLATEN_CUT_NONE;
    return kind == PLATEN_CUT_FULL ? "full" : kind == PLATEN_CUT_PARTIAL ? "partial" : "no cut";
}

/* A model takes no feed amount after a mode that it does not know. */
static size_t cut_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)available;
    const CutMode *mode = find_cut_mode(params[0]);
    const bool has_cutter = printer->profile->cutter.kind != CUTTER_NONE;
    const bool known = !has_cutter || byte_set_has(&printer->profile->cutter.modes, params[0]);
    return mode != NULL && known && mode->method != CUT_NOW ? 2 : 1;
}

static void report_early_cut(Printer *printer, Span bytes)
{
    const PlatenProfile *profile = printer->profile;
    const Paper *paper = &printer->paper;
    const bool assumed = profile->cutter.distance == 0;
    const int distance = assumed ? profile->cutter.assumed_distance : profile->cutter.distance;
    const int blade = max_int(paper_head(paper) - distance, paper_last_cut(paper));
    int ink_end = min_int(paper->dots.height, paper_head(paper));
    while (ink_end > blade &&
           !bitmap_has_ink(&paper->dots, (Rect){0, ink_end - 1, paper->dots.width, 1})) {
        ink_end--;
    }
    const int early = ink_end + distance - paper_head(paper);
    if (ink_end > blade && profile->cutter.kind != CUTTER_NONE) {
        report(printer, DIAGNOSTIC_CUT_THROUGH_PRINT, bytes,
               "the cut comes %d dot%s too early: %s %d mm past the head, so the last print %s cut "
               "through or left for the next receipt\n"
               "Cut with GS V 66 0, which feeds to the blade first, or feed more lines.",
               early, early == 1 ? "" : "s", assumed ? "a real blade is about" : "the blade is",
               (distance * 254 + 5 * profile->paper.dpi) / (10 * profile->paper.dpi),
               assumed ? "would be" : "is");
    }
}

/* Only a reverse feed leaves ink that the head has yet to pass. */
static bool report_print_past_cut(Printer *printer, Span bytes, int half_dots_past_head)
{
    const Paper *paper = &printer->paper;
    const int row = (paper->head_half_dots + half_dots_past_head) / 2;
    const Rect rest = {0, row, paper->dots.width, paper->dots.height - row};
    const bool is_past = !rect_is_empty(rest) && printer->profile->cutter.kind != CUTTER_NONE &&
                         charge_work(printer, work_for_dots(rest.width, rest.height)) &&
                         bitmap_has_ink(&paper->dots, rest);
    if (is_past) {
        report(printer, DIAGNOSTIC_CUT_THROUGH_PRINT, bytes,
               "a reverse feed has left print past this cut, so it is cut through or left for the "
               "next receipt\nFeed forward again by %d dots before the cut.",
               rest.height);
    }
    return is_past;
}

void cut_paper(Printer *printer, const Command *command, PlatenCut kind, CutMethod method,
               int units)
{
    const int distance = 2 * printer->profile->cutter.distance;
    const Span bytes = span_of(command);
    ruling_end_uprights(printer);
    motion_end_batch(printer);
    /* Guess: a bottom logo is fed clear of the blade, whichever cut was asked for. */
    if (logo_print_bottom(printer, bytes) && method == CUT_NOW) {
        method = CUT_AFTER_FEED;
    }
    int half_dots = vertical_half_dots(printer, units);
    if (method != CUT_NOW && motion_has_marks(printer)) {
        half_dots += motion_to_mark(printer, printer->marks.cut_offset);
    }
    if (!report_print_past_cut(printer, bytes, half_dots) && method == CUT_NOW) {
        report_early_cut(printer, bytes);
    }
    if (method == CUT_WHEN_REACHED) {
        motion_cut_later(printer, kind, distance + half_dots, bytes);
    } else {
        if (method != CUT_NOW) {
            motion_feed(printer, distance + half_dots);
        }
        motion_cut(printer, kind, bytes);
    }
    if (method == CUT_AND_RETURN) {
        motion_feed_back(printer, distance);
    }
    printer->unfinished.lines_to_remove = 0;
    logo_note(printer, LOGO_AT_CUT);
}

static void cut(Printer *printer, const Command *command)
{
    const PlatenProfile *profile = printer->profile;
    const CutMode *mode = find_cut_mode(command->params[0]);
    if (mode == NULL || !byte_set_has(&profile->cutter.modes, mode->number)) {
        report_bad_parameter(printer, command, listed(&profile->cutter.modes).text);
        report_spill(printer, command, 0);
        return;
    }
    cut_paper(printer, command, mode->kind, mode->method,
              mode->method == CUT_NOW ? 0 : command->params[1]);
}

static void cut_partially(Printer *printer, const Command *command)
{
    cut_paper(printer, command, PLATEN_CUT_PARTIAL, CUT_NOW, 0);
}

/* Guess: functions 49 and 51, as the two longer forms of GS V. */
static void cut_by_function(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    const bool at_once = body.length == 2 && body.bytes[0] == 48;
    const bool later = body.length == 3 && (body.bytes[0] == 49 || body.bytes[0] == 51);
    if ((!at_once && !later) || small_number(body.bytes[1]) > 1) {
        report_bad_parameter(printer, command,
                             "function 48 and a cut of 0 or 1, or 49 or 51 with a feed after that");
        return;
    }
    cut_paper(printer, command,
              small_number(body.bytes[1]) == 0 ? PLATEN_CUT_FULL : PLATEN_CUT_PARTIAL,
              at_once               ? CUT_NOW
              : body.bytes[0] == 49 ? CUT_AFTER_FEED
                                    : CUT_WHEN_REACHED,
              at_once ? 0 : body.bytes[2]);
}

static const CommandForm function_forms[] = {
    {{48, ANY}, "%(full|partial)"},
    {{49, ANY}, "%(full|partial), after feeding to the blade and %b units more"},
    {{51, ANY}, "%(full|partial), once the paper has been fed to the blade and %b units more"},
    {{0}},
};

static const CommandForm cut_forms[] = {
    {{65, ANY}, "%c, after feeding to the blade and %b units more"},
    {{66, ANY}, "%c, after feeding to the blade and %b units more"},
    {{97, ANY}, "%c, once the paper has been fed to the blade and %b units more"},
    {{98, ANY}, "%c, once the paper has been fed to the blade and %b units more"},
    {{103, ANY}, "%c, after feeding to the blade and %b units more; then feed back"},
    {{104, ANY}, "%c, after feeding to the blade and %b units more; then feed back"},
    {{0}},
};

static const CommandSpec rows[] = {
    {"ESC i", PREFIX(ESC, 'i'), "", "Cut, leaving one point", cut_partially,
     .applies = APPLIES_AT_LINE_START, .traits = TOUCHES_PAPER, .role = ROLE_CUT},
    {"ESC m", PREFIX(ESC, 'm'), "", "Cut, leaving three points", cut_partially,
     .applies = APPLIES_AT_LINE_START, .traits = TOUCHES_PAPER, .role = ROLE_CUT},
    {"GS ( V", PREFIX(GS, '(', 'V'), "w", "Cut the paper", cut_by_function, counted_length,
     APPLIES_AT_LINE_START, .traits = TOUCHES_PAPER, .forms = function_forms},
    {"GS V", PREFIX(GS, 'V'), "b", "Cut the paper", cut, cut_length, APPLIES_AT_LINE_START,
     .traits = TOUCHES_PAPER, .role = ROLE_CUT, .meaning = "%c", .forms = cut_forms},
};

const CommandFamily cut_commands = COMMAND_FAMILY("Cuts", rows);
