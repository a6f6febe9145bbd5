#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "formats/golden/compare.h"
#include "formats/output/png.h"

enum {
    MARGIN_DOTS = 8,
    HALO_ROWS = 5, /* Around a differing dot, so that a single one can be found. */
    HATCH_DOTS = 8,
};

typedef enum Colour {
    COLOUR_PAPER,
    COLOUR_INK,
    COLOUR_MARGIN,
    COLOUR_MASK,
    COLOUR_CUT,
    COLOUR_OLD_ROW,
    COLOUR_OLD_HALO,
    COLOUR_OLD_INK,
    COLOUR_NEW_ROW,
    COLOUR_NEW_HALO,
    COLOUR_NEW_INK,
    COLOUR_COUNT,
} Colour;

static const uint8_t palette[COLOUR_COUNT][3] = {
    [COLOUR_PAPER] = {255, 255, 255},    [COLOUR_INK] = {70, 70, 70},
    [COLOUR_MARGIN] = {208, 208, 208},   [COLOUR_MASK] = {176, 204, 240},
    [COLOUR_CUT] = {40, 90, 220},        [COLOUR_OLD_ROW] = {255, 235, 233},
    [COLOUR_OLD_HALO] = {255, 184, 180}, [COLOUR_OLD_INK] = {200, 0, 20},
    [COLOUR_NEW_ROW] = {226, 252, 232},  [COLOUR_NEW_HALO] = {150, 232, 170},
    [COLOUR_NEW_INK] = {0, 112, 40},
};

/* One half of the picture. */
typedef struct Panel {
    const Side *side;
    const Side *other;
    Colour row, halo, ink;
    size_t next_sheet;
} Panel;

typedef struct DiffPainter {
    const PlatenComparison *comparison;
    Panel old, new;
    uint8_t *pixels; /* One row of palette indices. */
    uint8_t *halo;   /* For each eight dots across: whether any differs in the rows around. */
} DiffPainter;

static int panel_width(const PlatenComparison *comparison)
{
    return MARGIN_DOTS + comparison->old.dots.width + MARGIN_DOTS;
}

static bool is_alone(RowPair pair)
{
    return pair.old == NO_ROW || pair.new == NO_ROW;
}

/* Returns whether there is any. */
static bool find_halo(DiffPainter *painter, int row)
{
    const PlatenComparison *comparison = painter->comparison;
    const size_t row_bytes = comparison->old.dots.row_bytes;
    memset(painter->halo, 0, row_bytes);
    uint8_t any = 0;
    const int end = min_int(row + HALO_ROWS + 1, comparison->row_count);
    for (int near = max_int(row - HALO_ROWS, 0); near < end; near++) {
        const RowPair pair = comparison->rows[near];
        if (is_alone(pair) != is_alone(comparison->rows[row])) {
            continue;
        }
        for (size_t index = 0; index < row_bytes; index++) {
            painter->halo[index] |= rows_byte(&comparison->old.dots, pair.old, index) ^
                                    rows_byte(&comparison->new.dots, pair.new, index);
            any |= painter->halo[index];
        }
    }
    return any != 0;
}

static bool is_cut_below(Panel *panel, int y)
{
    const PlatenReceipt *receipt = panel->side->receipt;
    bool is_cut = false;
    for (; panel->next_sheet < receipt->sheet_count; panel->next_sheet++) {
        const PlatenSheet *sheet = &receipt->sheets[panel->next_sheet];
        if (side_row(panel->side, sheet->y + sheet->height) > y + 1) {
            break;
        }
        is_cut = is_cut || sheet->cut != PLATEN_CUT_NONE;
    }
    return is_cut;
}

static void paint_dots(const Panel *panel, RowPair rows, const uint8_t *halo, uint8_t *pixels)
{
    const Side *side = panel->side;
    for (size_t index = 0; index < side->dots.row_bytes; index++) {
        const unsigned ink = rows_byte(&side->dots, rows.old, index);
        const unsigned shared = rows_byte(&panel->other->dots, rows.new, index);
        const unsigned masked = rows_byte(&side->masks, rows.old, index);
        uint8_t *eight = pixels + 8 * index;
        if (halo[index] != 0) {
            memset(eight, (int)panel->halo, 8);
        }
        for (unsigned dot = 0; ink != 0 && dot < 8; dot++) {
            const unsigned bit = 0x80U >> dot;
            if ((ink & bit) != 0) {
                eight[dot] = (uint8_t)((masked & bit) != 0   ? COLOUR_MASK
                                       : (shared & bit) != 0 ? COLOUR_INK
                                                             : panel->ink);
            }
        }
    }
}

/* `rows` has the panel's own row first. */
static void paint_panel(DiffPainter *painter, Panel *panel, int row, RowPair rows, bool differs)
{
    const int width = panel_width(painter->comparison);
    const int paper_width = panel->side->receipt->dots.width;
    uint8_t *pixels = painter->pixels + (panel == &painter->new ? width : 0);
    uint8_t *paper = pixels + MARGIN_DOTS;
    if (rows.old == NO_ROW) {
        for (int x = 0; x < paper_width; x++) {
            paper[x] = (x + row) % HATCH_DOTS == 0 ? COLOUR_MARGIN : COLOUR_PAPER;
        }
    } else {
        memset(paper, (int)(differs ? panel->row : COLOUR_PAPER), (size_t)paper_width);
        paint_dots(panel, rows, painter->halo, paper);
    }
    const Colour margin = differs && rows.old != NO_ROW ? panel->ink : COLOUR_MARGIN;
    memset(pixels, (int)margin, MARGIN_DOTS);
    memset(paper + paper_width, COLOUR_MARGIN, (size_t)(width - MARGIN_DOTS - paper_width));
    if (rows.old != NO_ROW && is_cut_below(panel, rows.old)) {
        for (int x = 0; x < width; x++) {
            pixels[x] = x % 16 < 10 ? COLOUR_CUT : pixels[x];
        }
    }
}

static bool fill_rows(void *context, int first, int count, uint8_t *rows, PlatenError *error)
{
    (void)error;
    DiffPainter *painter = context;
    const size_t width = 2 * (size_t)panel_width(painter->comparison);
    for (int row = first - MARGIN_DOTS; count > 0; row++, count--, rows += 1 + width) {
        rows[0] = 0; /* No filter. */
        painter->pixels = memset(rows + 1, COLOUR_MARGIN, width);
        if (row >= 0 && row < painter->comparison->row_count) {
            const RowPair pair = painter->comparison->rows[row];
            const bool differs = find_halo(painter, row) || is_alone(pair);
            paint_panel(painter, &painter->old, row, pair, differs);
            paint_panel(painter, &painter->new, row, (RowPair){pair.new, pair.old}, differs);
        }
    }
    return true;
}

bool platen_comparison_draw(const PlatenComparison *comparison, PlatenSink sink, PlatenError *error)
{
    if (comparison->same) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the receipts are the same, so there is no difference to draw");
    }
    const Side *old = &comparison->old;
    const Side *new = &comparison->new;
    DiffPainter painter = {.comparison = comparison,
                           .old = {old, new, COLOUR_OLD_ROW, COLOUR_OLD_HALO, COLOUR_OLD_INK},
                           .new = {new, old, COLOUR_NEW_ROW, COLOUR_NEW_HALO, COLOUR_NEW_INK},
                           .halo = malloc(old->dots.row_bytes)};
    const PngLayout layout = {2 * panel_width(comparison),
                              comparison->row_count + 2 * MARGIN_DOTS,
                              0,
                              true,
                              palette,
                              COLOUR_COUNT};
    const bool done = painter.halo != NULL
                          ? write_png_rows(&layout, NULL, fill_rows, &painter, sink, error)
                          : error_out_of_memory(error);
    free(painter.halo);
    return done;
}
