/* Mistakes in how much paper a job asks for. */

#include "base/numbers.h"
#include "emulator/layout/layout.h"
#include "emulator/lint/lint.h"
#include "emulator/state/state.h"

enum {
    NEAR_MISS_CELLS = 2,
    BAND_HALF_DOTS = 48,
};

void lint_wrap(Printer *printer, const Step *step, bool ends_line)
{
    Wrap *wrap = &printer->lint.wrap;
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
               "client's line length against the model's. For wider paper, choose a model with "
               "another profile, or give the profile setting paper.width=DOTS.",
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

static void lint_band(Printer *printer, const Command *command)
{
    Band *band = &printer->lint.band;
    const Band next = {.columns = read_word(command->params + 1),
                       .mode = command->params[0],
                       .inked_bottom = band_has_ink(command, true),
                       .top_half_dots = printer->page.active
                                            ? printer->page.baseline_half_dots
                                            : printer->mechanism.travelled_half_dots};
    const int rows = printer->profile->quirks.flat_bands && next.mode < 32 ? 8 : BAND_HALF_DOTS / 2;
    const int64_t gap = next.top_half_dots - band->top_half_dots - 2 * (int64_t)rows;
    const bool continues = band->columns == next.columns && band->mode == next.mode &&
                           band->feeds == 1 && band->inked_bottom && band_has_ink(command, false);
    if (continues && gap >= 2 && gap < 2 * BAND_HALF_DOTS) {
        const int units = (rows * printer->modes.vertical_units) / printer->profile->paper.dpi;
        report(printer, DIAGNOSTIC_IMAGE_STRIPES, span_of(command),
               "a white stripe of %d dots crosses the image, because the line spacing is more than "
               "the %d dots of an ESC * band\nSend ESC 3 %d before the image, and ESC 2 after it.",
               (int)(gap / 2), rows, min_int(units, UINT8_MAX));
    }
    *band = next;
}

void lint_stripe(Printer *printer, const Step *step, bool ends_line)
{
    Band *band = &printer->lint.band;
    const Line *line = &printer->line;
    if (step_role(step) == ROLE_COLUMN_IMAGE && step->command.param_count > 3) {
        /* Beside text it is an icon, and the gap is the text's. */
        if (line->items.count > 0 && line->items.entries[0].type == PLATEN_ITEM_IMAGE) {
            lint_band(printer, &step->command);
        }
    } else if (step->kind == STEP_TEXT) {
        band->columns = 0;
    } else if (ends_line) {
        band->feeds = min_int(band->feeds + 1, 2);
    }
}
