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
    COLOUR_MASK_INK,
    COLOUR_BOTH_HALO,
    COLOUR_COUNT,
} Colour;

static const uint8_t palette[COLOUR_COUNT][3] = {
    [COLOUR_PAPER] = {255, 255, 255},     [COLOUR_INK] = {70, 70, 70},
    [COLOUR_MARGIN] = {208, 208, 208},    [COLOUR_MASK] = {176, 204, 240},
    [COLOUR_CUT] = {40, 90, 220},         [COLOUR_OLD_ROW] = {255, 235, 233},
    [COLOUR_OLD_HALO] = {255, 184, 180},  [COLOUR_OLD_INK] = {200, 0, 20},
    [COLOUR_NEW_ROW] = {226, 252, 232},   [COLOUR_NEW_HALO] = {150, 232, 170},
    [COLOUR_NEW_INK] = {0, 112, 40},      [COLOUR_MASK_INK] = {60, 96, 160},
    [COLOUR_BOTH_HALO] = {255, 236, 150},
};

/* One side as it is drawn: the receipt's own dots, coloured by what was compared. */
typedef struct Panel {
    const Side *side;
    Colour row, halo, ink;
    int next_y; /* Of the receipt. */
    size_t next_sheet;
    /* The row being drawn. Each is NO_ROW if there is none. */
    int y, compared, compared_other;
    /* For each eight dots across: whether this side has ink in the rows around that the other
     * lacks. */
    uint8_t *halos;
} Panel;

typedef struct DiffPainter {
    const PlatenComparison *comparison;
    bool is_overlay;
    Panel old, new;
    int next_pair;
} DiffPainter;

static int panel_width(const PlatenComparison *comparison)
{
    return MARGIN_DOTS + comparison->old.dots.width + MARGIN_DOTS;
}

static bool is_alone(RowPair pair)
{
    return pair.old == NO_ROW || pair.new == NO_ROW;
}

static void find_halos(DiffPainter *painter, int row)
{
    const PlatenComparison *comparison = painter->comparison;
    const int end = min_int(row + HALO_ROWS + 1, comparison->row_count);
    for (int near = max_int(row - HALO_ROWS, 0); near < end; near++) {
        const RowPair pair = comparison->rows[near];
        if (is_alone(pair) != is_alone(comparison->rows[row])) {
            continue;
        }
        for (size_t index = 0; index < comparison->old.dots.row_bytes; index++) {
            const uint8_t old = rows_byte(&comparison->old.dots, pair.old, index);
            const uint8_t new = rows_byte(&comparison->new.dots, pair.new, index);
            painter->old.halos[index] |= (uint8_t)(old & ~new);
            painter->new.halos[index] |= (uint8_t)(new & ~old);
        }
    }
}

/* The rows that an ignored symbol has gained or lost were not compared, but are shown. */
static bool takes_uncompared_row(Panel *panel)
{
    const Side *side = panel->side;
    const bool takes = panel->next_y < side->receipt->dots.height &&
                       side_row(side, panel->next_y + 1) == side_row(side, panel->next_y);
    panel->y = takes ? panel->next_y++ : NO_ROW;
    return takes;
}

/* False past the last row. */
static bool next_row(DiffPainter *painter)
{
    Panel *old = &painter->old;
    Panel *new = &painter->new;
    RowPair pair = {NO_ROW, NO_ROW};
    memset(old->halos, 0, 2 * old->side->dots.row_bytes);
    new->y = NO_ROW;
    if (!takes_uncompared_row(old) && !takes_uncompared_row(new) &&
        painter->next_pair < painter->comparison->row_count) {
        find_halos(painter, painter->next_pair);
        pair = painter->comparison->rows[painter->next_pair++];
        old->y = pair.old != NO_ROW ? old->next_y++ : NO_ROW;
        new->y = pair.new != NO_ROW ? new->next_y++ : NO_ROW;
    }
    old->compared = new->compared_other = pair.old;
    new->compared = old->compared_other = pair.new;
    return old->y != NO_ROW || new->y != NO_ROW;
}

static bool is_cut_below(Panel *panel)
{
    const PlatenReceipt *receipt = panel->side->receipt;
    bool is_cut = false;
    for (; panel->y != NO_ROW && panel->next_sheet < receipt->sheet_count; panel->next_sheet++) {
        const PlatenSheet *sheet = &receipt->sheets[panel->next_sheet];
        if (sheet->y + sheet->height > panel->y + 1) {
            break;
        }
        is_cut = is_cut || sheet->cut != PLATEN_CUT_NONE;
    }
    return is_cut;
}

/* Whether the row has ink that the other side lacks, or is itself lacking there. */
static bool is_blamed(const Panel *panel)
{
    uint8_t any = 0;
    for (size_t index = 0; index < panel->side->dots.row_bytes; index++) {
        any |= panel->halos[index];
    }
    return panel->compared != NO_ROW && (any != 0 || panel->compared_other == NO_ROW);
}

static void paint_ground(const Panel *panel, Colour halo, uint8_t *paper)
{
    const Side *side = panel->side;
    for (size_t index = 0; panel->y != NO_ROW && index < side->dots.row_bytes; index++) {
        const unsigned masked = rows_byte(&side->masks, panel->y, index);
        for (unsigned dot = 0; masked != 0 && dot < 8; dot++) {
            paper[8 * index + dot] = masked & 0x80U >> dot ? COLOUR_MASK : paper[8 * index + dot];
        }
        if (panel->halos[index] != 0) {
            memset(paper + 8 * index, (int)halo, 8);
        }
    }
}

static void paint_ink(const Panel *panel, const Side *other, bool shows_all, uint8_t *paper)
{
    const Side *side = panel->side;
    for (size_t index = 0; panel->y != NO_ROW && index < side->receipt->dots.row_bytes; index++) {
        const unsigned masked = rows_byte(&side->masks, panel->y, index);
        const unsigned own = rows_byte(&side->dots, panel->compared, index) &
                             ~(unsigned)rows_byte(&other->dots, panel->compared_other, index);
        const unsigned ink =
            rows_byte(&side->receipt->dots, panel->y, index) & (shows_all ? 0xFFU : own & ~masked);
        for (unsigned dot = 0; ink != 0 && dot < 8; dot++) {
            const unsigned bit = 0x80U >> dot;
            if ((ink & bit) != 0) {
                paper[8 * index + dot] = (uint8_t)((masked & bit) != 0 ? COLOUR_MASK_INK
                                                   : (own & bit) != 0  ? panel->ink
                                                                       : COLOUR_INK);
            }
        }
    }
}

static void paint_cut(Colour colour, int width, uint8_t *pixels)
{
    for (int x = 0; x < width; x++) {
        pixels[x] = x % 16 < 10 ? (uint8_t)colour : pixels[x];
    }
}

static void paint_panel(Panel *panel, const Side *other, int row, int width, uint8_t *pixels)
{
    const int paper_width = panel->side->receipt->dots.width;
    uint8_t *paper = pixels + MARGIN_DOTS;
    const bool blamed = is_blamed(panel);
    memset(paper, (int)(blamed ? panel->row : COLOUR_PAPER), (size_t)paper_width);
    for (int x = 0; panel->y == NO_ROW && x < paper_width; x++) {
        paper[x] = (x + row) % HATCH_DOTS == 0 ? COLOUR_MARGIN : COLOUR_PAPER;
    }
    paint_ground(panel, panel->halo, paper);
    paint_ink(panel, other, true, paper);
    memset(pixels, (int)(blamed ? panel->ink : COLOUR_MARGIN), MARGIN_DOTS);
    memset(paper + paper_width, COLOUR_MARGIN, (size_t)(width - MARGIN_DOTS - paper_width));
    if (is_cut_below(panel)) {
        paint_cut(COLOUR_CUT, width, pixels);
    }
}

/* What is lost is marked in the left margin, and what is new in the right. */
static void paint_overlay(Panel *old, Panel *new, int width, uint8_t *pixels)
{
    const size_t paper_width = (size_t)old->side->dots.width;
    uint8_t *paper = pixels + MARGIN_DOTS;
    const Panel *only = old->y == NO_ROW ? new : new->y == NO_ROW ? old : NULL;
    memset(paper, (int)(only != NULL && is_blamed(only) ? only->row : COLOUR_PAPER), paper_width);
    paint_ground(old, only == old ? old->halo : COLOUR_BOTH_HALO, paper);
    paint_ground(new, only == new ? new->halo : COLOUR_BOTH_HALO, paper);
    paint_ink(old, new->side, only == old, paper);
    paint_ink(new, old->side, true, paper);
    memset(pixels, (int)(is_blamed(old) ? old->ink : COLOUR_MARGIN), MARGIN_DOTS);
    memset(paper + paper_width, (int)(is_blamed(new) ? new->ink : COLOUR_MARGIN), MARGIN_DOTS);
    const bool was_cut = is_cut_below(old);
    const bool is_cut = is_cut_below(new);
    if (was_cut || is_cut) {
        paint_cut(!is_cut ? old->ink : !was_cut ? new->ink : COLOUR_CUT, width, pixels);
    }
}

static bool fill_rows(void *context, int first, int count, uint8_t *rows, PlatenError *error)
{
    (void)error;
    DiffPainter *painter = context;
    const int panel = panel_width(painter->comparison);
    const size_t width = (size_t)panel * (painter->is_overlay ? 1 : 2);
    for (int row = first - MARGIN_DOTS; count > 0; row++, count--, rows += 1 + width) {
        rows[0] = 0; /* No filter. */
        uint8_t *pixels = memset(rows + 1, COLOUR_MARGIN, width);
        if (row < 0 || !next_row(painter)) {
            continue;
        }
        if (painter->is_overlay) {
            paint_overlay(&painter->old, &painter->new, panel, pixels);
        } else {
            paint_panel(&painter->old, painter->new.side, row, panel, pixels);
            paint_panel(&painter->new, painter->old.side, row, panel, pixels + panel);
        }
    }
    return true;
}

bool require_difference(const PlatenComparison *comparison, PlatenError *error)
{
    return !comparison->same ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "the receipts are the same, so there is no difference to draw");
}

static bool draw(const PlatenComparison *comparison, bool is_overlay, PlatenSink sink,
                 PlatenError *error)
{
    if (!require_difference(comparison, error)) {
        return false;
    }
    const Side *old = &comparison->old;
    const Side *new = &comparison->new;
    uint8_t *halos = calloc(2, old->dots.row_bytes);
    if (halos == NULL) {
        return error_out_of_memory(error);
    }
    DiffPainter painter = {comparison,
                           is_overlay,
                           {old, COLOUR_OLD_ROW, COLOUR_OLD_HALO, COLOUR_OLD_INK, .halos = halos},
                           {new, COLOUR_NEW_ROW, COLOUR_NEW_HALO, COLOUR_NEW_INK,
                            .halos = halos + old->dots.row_bytes}};
    const int uncompared_rows =
        old->receipt->dots.height - old->dots.height + new->receipt->dots.height - new->dots.height;
    const PngLayout layout = {.width = panel_width(comparison) * (is_overlay ? 1 : 2),
                              .height = comparison->row_count + uncompared_rows + 2 * MARGIN_DOTS,
                              .has_colour = true,
                              .palette = palette,
                              .palette_size = COLOUR_COUNT};
    const bool done = write_png_rows(&layout, NULL, fill_rows, &painter, sink, error);
    free(halos);
    return done;
}

bool platen_comparison_draw(const PlatenComparison *comparison, PlatenSink sink, PlatenError *error)
{
    return draw(comparison, false, sink, error);
}

bool platen_comparison_overlay(const PlatenComparison *comparison, PlatenSink sink,
                               PlatenError *error)
{
    return draw(comparison, true, sink, error);
}
