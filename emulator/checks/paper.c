/* Mistakes in how much paper a job asks for: wraps, stripes and early cuts. */

#include "base/numbers.h"
#include "emulator/checks/checks.h"
#include "emulator/layout.h"
#include "emulator/state.h"

enum {
    RULE_REPEATS = 4,
    GAP_SPACES = 3,
    NEAR_MISS_CELLS = 2,
    BAND_HALF_DOTS = 48,
};

/* Prose has no wide gaps, and no sign four times running. */
static bool is_laid_out(const char *text, size_t length)
{
    for (size_t step = 1; step <= 3; step += 2) { /* A rule's character has one byte or three. */
        size_t repeats = 0;
        for (size_t at = step; at < length; at++) {
            const uint8_t byte = (uint8_t)text[at];
            const bool is_sign =
                step == 3 ? byte >= 0x80 : !is_ascii_letter(byte) && !is_ascii_digit(byte);
            repeats = is_sign && text[at] == text[at - step] ? repeats + 1 : 0;
            if (repeats >= step * (byte == ' ' ? GAP_SPACES - 1U : RULE_REPEATS - 1U)) {
                return true;
            }
        }
    }
    return false;
}

static bool line_is_laid_out(const Line *line)
{
    int covered = line->run_text.length > 0 ? line->run.width : 0;
    for (size_t index = 0; index < line->items.count; index++) {
        const PlatenItem *item = &line->items.entries[index];
        if (item->type == PLATEN_ITEM_TEXT && is_laid_out(item->data, item->data_length)) {
            return true;
        }
        covered += item->width;
    }
    return covered < line->x || is_laid_out(buffer_text(&line->run_text), line->run_text.length);
}

void checks_before_wrap(Printer *printer, const Cell *cell, Span bytes)
{
    Wrap *wrap = &printer->checks.wrap;
    if (wrap->count == 0) {
        wrap->bytes = bytes;
        wrap->columns = layout_width(printer) / cell->advance;
        wrap->is_laid_out = line_is_laid_out(&printer->line);
        wrap->text = line_content(printer);
    }
    wrap->count = min_int(wrap->count + 1, 2);
}

void wrap_check_step(Printer *printer, const Step *step, bool ends_line)
{
    Wrap *wrap = &printer->checks.wrap;
    if (wrap->count == 1 && step->kind == STEP_TEXT) {
        const Line *line = &printer->line;
        wrap->spilled = (line->x + line->run.advance - 1) / max_int(line->run.advance, 1);
    }
    if (!ends_line) {
        return;
    }
    /* Prose that is left to wrap is no mistake, and nor is a line that fills two. */
    const int most = wrap->is_laid_out ? 2 * wrap->columns / 3 : NEAR_MISS_CELLS;
    if (wrap->count == 1 && wrap->spilled <= most && wrap->spilled < wrap->columns) {
        report(printer, DIAGNOSTIC_LINE_WRAPS, wrap->bytes,
               "the line that begins %s is %d character%s too long, so its end falls onto a line "
               "of its own\n"
               "A line holds %d characters in this font and size. Shorten it, or check the "
               "client's line length against the model's.",
               wrap->text.text, wrap->spilled, wrap->spilled == 1 ? "" : "s", wrap->columns);
    }
    wrap->count = 0;
}

/* In its two outer rows, since grey dots can leave one row blank. */
static bool band_has_ink(const Command *command, bool at_bottom)
{
    const size_t column_bytes = command->params[0] >= 32 ? 3 : 1;
    for (size_t at = 3 + (at_bottom ? column_bytes - 1 : 0); at < command->param_count;
         at += column_bytes) {
        if ((command->params[at] & (at_bottom ? 0x03 : 0xC0)) != 0) {
            return true;
        }
    }
    return false;
}

static void check_band(Printer *printer, const Command *command)
{
    Band *band = &printer->checks.band;
    const Band next = {.columns = read_word(command->params + 1),
                       .mode = command->params[0],
                       .inked_bottom = band_has_ink(command, true),
                       .top_half_dots = printer->page.active
                                            ? printer->page.baseline_half_dots
                                            : printer->mechanism.travelled_half_dots};
    const int64_t gap = next.top_half_dots - band->top_half_dots - BAND_HALF_DOTS;
    const bool continues = band->columns == next.columns && band->mode == next.mode &&
                           band->feeds == 1 && band->inked_bottom && band_has_ink(command, false);
    if (continues && gap >= 2 && gap < 2 * BAND_HALF_DOTS) {
        const int units = (24 * printer->modes.vertical_units) / printer->profile->paper.dpi;
        report(printer, DIAGNOSTIC_IMAGE_STRIPES, span_of(command),
               "a white stripe of %d dots crosses the image, because the line spacing is more than "
               "the 24 dots of an ESC * band\nSend ESC 3 %d before the image, and ESC 2 after it.",
               (int)(gap / 2), min_int(units, UINT8_MAX));
    }
    *band = next;
}

void stripe_check_step(Printer *printer, const Step *step, bool ends_line)
{
    Band *band = &printer->checks.band;
    const Line *line = &printer->line;
    if (step_is(step, ESC, '*') && step->command.param_count > 3) {
        /* Beside text it is an icon, and the gap is the text's. */
        if (line->items.count > 0 && line->items.entries[0].type == PLATEN_ITEM_IMAGE) {
            check_band(printer, &step->command);
        }
    } else if (step->kind == STEP_TEXT) {
        band->columns = 0;
    } else if (ends_line) {
        band->feeds = min_int(band->feeds + 1, 2);
    }
}

void checks_before_bare_cut(Printer *printer, Span bytes)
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
