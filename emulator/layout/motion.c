#include "emulator/layout/motion.h"

#include "base/numbers.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"

bool motion_require_length(Printer *printer, int dots)
{
    const PlatenProfile *profile = printer->profile;
    const int64_t limit = (int64_t)profile->limits.paper_metres * 10000 * profile->paper.dpi / 254;
    if ((int64_t)paper_head(&printer->paper) + dots > limit) {
        fail_at_limit(printer, "limits.paper_metres", "%d m of paper in one receipt",
                      profile->limits.paper_metres);
    }
    return !has_failed(printer);
}

static void move_paper(Printer *printer, int half_dots)
{
    paper_move(&printer->paper, half_dots);
    mechanism_move_paper(printer, half_dots);
}

void motion_feed(Printer *printer, int half_dots)
{
    PendingCut *pending = &printer->pending_cut;
    if (!motion_require_length(printer, half_dots / 2)) {
        return;
    }
    if (pending->kind != PLATEN_CUT_NONE && pending->half_dots_to_go <= half_dots) {
        const PendingCut due = *pending;
        pending->kind = PLATEN_CUT_NONE;
        move_paper(printer, due.half_dots_to_go);
        motion_cut(printer, due.kind, due.bytes);
        half_dots -= due.half_dots_to_go;
    } else if (pending->kind != PLATEN_CUT_NONE) {
        pending->half_dots_to_go -= half_dots;
    }
    move_paper(printer, half_dots);
}

int motion_feed_back(Printer *printer, int half_dots)
{
    const Paper *paper = &printer->paper;
    const int stop =
        max_int(paper_last_cut(paper), paper->length - printer->profile->paper.reverse_feed);
    half_dots = max_int(0, min_int(half_dots, paper->head_half_dots - 2 * stop));
    if (printer->pending_cut.kind != PLATEN_CUT_NONE) {
        printer->pending_cut.half_dots_to_go += half_dots;
    }
    move_paper(printer, -half_dots);
    return half_dots;
}

PlatenCut motion_cut_kind(const PlatenProfile *profile, PlatenCut asked)
{
    const CutterKind cutter = profile->cutter.kind;
    return cutter == CUTTER_NONE           ? PLATEN_CUT_NONE
           : cutter == CUTTER_PARTIAL_ONLY ? PLATEN_CUT_PARTIAL
                                           : asked;
}

void motion_cut(Printer *printer, PlatenCut kind, Span bytes)
{
    const PlatenProfile *profile = printer->profile;
    kind = motion_cut_kind(profile, kind);
    if (kind == PLATEN_CUT_NONE || has_failed(printer)) {
        return;
    }
    Paper *paper = &printer->paper;
    const int y = paper_head(paper) - profile->cutter.distance;
    const size_t sheets_before = paper->sheet_count;
    if (require_memory(printer, paper_cut(paper, y, kind))) {
        const bool made_sheet = paper->sheet_count > sheets_before;
        record_event_at_line(printer, (PlatenEvent){.type = PLATEN_EVENT_CUT, .cut = kind}, bytes,
                             made_sheet ? paper_line_after(paper, y) : paper->line);
        printer->mechanism.counters[COUNTER_CUTS]++;
        printer->decoder.sheet_was_cut = printer->decoder.sheet_was_cut || made_sheet;
    }
}

void motion_cut_later(Printer *printer, PlatenCut kind, int half_dots, Span bytes)
{
    printer->pending_cut = (PendingCut){kind, half_dots, bytes};
    motion_feed(printer, 0);
}

void motion_report_unreached_cut(Printer *printer, const char *because)
{
    const PendingCut *pending = &printer->pending_cut;
    if (pending->kind != PLATEN_CUT_NONE && printer->profile->cutter.kind != CUTTER_NONE &&
        pending->bytes.offset >= printer->decoder.receipt_offset) {
        report(printer, DIAGNOSTIC_UNREACHED_CUT, pending->bytes,
               "this cut was not made, because %s %d dots before its place reaches the blade\n"
               "Send FF after it, which feeds there, or cut with GS V 66 0.",
               because, (pending->half_dots_to_go + 1) / 2);
    }
}

int motion_row_at(const Printer *printer, int64_t travelled_half_dots)
{
    const Paper *paper = &printer->paper;
    const int64_t since = printer->mechanism.travelled_half_dots - travelled_half_dots;
    const int64_t row = (paper->head_half_dots - (since > 0 ? since : 0)) / 2;
    return row > paper_last_cut(paper) ? (int)row : paper_last_cut(paper);
}

void motion_end_batch(Printer *printer)
{
    Paper *paper = &printer->paper;
    const int top = motion_row_at(printer, printer->unfinished.batch_start);
    if (printer->unfinished.turns_batch &&
        charge_work(printer, 4 * work_for_dots(paper->dots.width, paper->length - top) +
                                 paper->items.count)) {
        const Rect batch = {0, top, printer->modes.printable_dots, paper->length - top};
        require_memory(printer, paper_turn(paper, batch, &printer->cropped, &printer->turned));
    }
    printer->unfinished.turns_batch = false;
}

bool motion_has_marks(const Printer *printer)
{
    return printer->profile->paper.mark_pitch > 0;
}

int motion_to_mark(const Printer *printer, int offset_half_dots)
{
    const int64_t pitch = 2 * (int64_t)printer->profile->paper.mark_pitch;
    const int64_t ahead = (offset_half_dots - printer->mechanism.travelled_half_dots) % pitch;
    return (int)((ahead + pitch) % pitch);
}

void motion_feed_to_form(Printer *printer)
{
    const Marks *marks = &printer->marks;
    motion_feed(printer, motion_to_mark(printer, marks->print_offset + marks->correction));
}

void motion_allow_correction(Printer *printer, Span bytes)
{
    printer->marks.reached = true;
    printer->marks.reached_at = bytes.offset + bytes.length;
}
