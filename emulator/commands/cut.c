#include "base/array.h"
#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"

typedef enum CutMethod {
    CUT_NOW,
    CUT_AFTER_FEED,
    CUT_WHEN_REACHED,
    CUT_AND_RETURN,
} CutMethod;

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

static void cut_now(Printer *printer, const Command *command, PlatenCut kind)
{
    report_early_cut(printer, span_of(command));
    motion_cut(printer, kind, span_of(command));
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
    if (mode->method == CUT_NOW) {
        cut_now(printer, command, mode->kind);
        return;
    }
    int half_dots = 2 * profile->cutter.distance + vertical_half_dots(printer, command->params[1]);
    if (motion_has_marks(printer)) {
        half_dots += motion_to_mark(printer, printer->marks.cut_offset);
    }
    if (mode->method == CUT_WHEN_REACHED) {
        motion_cut_later(printer, mode->kind, half_dots, span_of(command));
        return;
    }
    motion_feed(printer, half_dots);
    motion_cut(printer, mode->kind, span_of(command));
    if (mode->method == CUT_AND_RETURN) {
        motion_feed_back(printer, 2 * profile->cutter.distance);
    }
}

static void cut_partially(Printer *printer, const Command *command)
{
    cut_now(printer, command, PLATEN_CUT_PARTIAL);
}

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
    {"GS V", PREFIX(GS, 'V'), "b", "Cut the paper", cut, cut_length, APPLIES_AT_LINE_START,
     .traits = TOUCHES_PAPER, .role = ROLE_CUT, .meaning = "%c", .forms = cut_forms},
};

const CommandFamily cut_commands = COMMAND_FAMILY("Cuts", rows);
