/* Which caught receipt belongs to which golden. It takes linear time, bar sorting. */

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"

enum {
    FEATURE_WORDS = ARRAY_LENGTH(((PlatenSketch *)NULL)->features),
    FULL_LIKENESS = 1000,
    /* In order, how far a changed receipt is looked for from where it would be expected. */
    REACH = 64,
    BAND = 2 * REACH + 1,
    BATCH = 512, /* In any order, how many changed receipts are weighed against each other. */
};

static void add_feature(PlatenSketch *sketch, uint64_t key)
{
    sketch->features[key / 32 % FEATURE_WORDS] |= UINT32_C(1) << key % 32;
}

static uint64_t events_key(const PlatenReceipt *receipt)
{
    uint64_t keys[] = {[PLATEN_EVENT_CUT] = 0, [PLATEN_EVENT_PULSE] = 0, [PLATEN_EVENT_BEEP] = 0};
    for (size_t index = 0; index < receipt->event_count; index++) {
        const PlatenEvent *event = &receipt->events[index];
        const int parts[] = {(int)event->cut, event->pin, event->on_ms, event->off_ms};
        if (event->type <= PLATEN_EVENT_PULSE) {
            keys[event->type] = key_add_bytes(keys[event->type], parts, sizeof parts);
        }
    }
    return key_add(keys[PLATEN_EVENT_CUT], keys[PLATEN_EVENT_PULSE]);
}

/* Styles and places count, so that a bold copy is not taken for the plain one. */
static uint64_t line_look(const Side *side, const TextLine *line)
{
    uint64_t styles = 0;
    uint64_t places = 0;
    bool can_move = false;
    for (size_t index = 0; index < line->pieces.count; index++) {
        const Piece *piece = line_piece(side, line, index);
        if (!piece->is_space) {
            styles = key_add(styles, text_style_key(&piece->item->style));
            places = key_add(places, (uint64_t)piece->rect.x);
            can_move = can_move || piece->ignored || piece->item->encoding != NULL;
        }
    }
    return key_add(styles, can_move ? 0 : places);
}

/* Bands of ink stand for the lines of a receipt that is one picture. */
static void add_bands(const Bitmap *dots, PlatenSketch *sketch)
{
    for (int y = 0; y < dots->height; y++) {
        const int top = y;
        while (bitmap_has_ink(dots, (Rect){0, y, dots->width, 1})) {
            y++;
        }
        if (y > top) {
            add_feature(sketch, key_add_bytes(0, bitmap_row(dots, top),
                                              (size_t)(y - top) * dots->row_bytes));
        }
    }
}

bool platen_sketch(const PlatenReceipt *receipt, const PlatenIgnore *ignore, PlatenSketch *sketch,
                   PlatenError *error)
{
    const Bitmap *dots = &receipt->dots;
    const uint64_t events = events_key(receipt);
    *sketch = (PlatenSketch){
        .exact = key_add_bytes(events, dots->bits, dots->row_bytes * (size_t)dots->height)};
    sketch->content = golden_has_record(receipt) ? events : sketch->exact;
    Side side;
    PlatenError cause;
    error_out_of_memory(&cause);
    const bool done = side_build(&side, receipt, ignore, dots->width, &cause) ||
                      error_set(error, cause.status, "%s", cause.message);
    if (done) {
        for (size_t index = 0; index < side.line_count; index++) {
            sketch->content = key_add(key_add(sketch->content, side.line_keys[index]),
                                      line_look(&side, &side.lines[index]));
            add_feature(sketch, side.line_keys[index]);
        }
        add_bands(&side.dots, sketch);
    }
    side_free(&side);
    return done;
}

/* At least 1, since a receipt that has changed altogether is still better paired than not. */
static int likeness(const PlatenSketch *a, const PlatenSketch *b)
{
    int both = 0;
    int either = 0;
    for (size_t index = 0; index < FEATURE_WORDS; index++) {
        both += count_bits(a->features[index] & b->features[index]);
        either += count_bits(a->features[index] | b->features[index]);
    }
    /* Squared, so that one near match outweighs two that share only a heading. */
    const int share = FULL_LIKENESS * both / max_int(either, 1);
    return 1 + share * share / FULL_LIKENESS;
}

typedef struct Pairing {
    const PlatenSketch *goldens, *receipts;
    size_t golden_count, receipt_count;
    size_t *partners;
} Pairing;

/* In order */

typedef enum Move {
    MOVE_LONGER,
    MOVE_SHORTER,
    MOVE_BOTH,
} Move;

/* The best pairing of two runs is found in a band around the diagonal of their table. */
typedef struct Table {
    const PlatenSketch *longer, *shorter;
    size_t rows, columns;
    uint8_t (*moves)[BAND];
    int64_t scores[2][BAND]; /* Of this row and the last. Negative where no path leads. */
} Table;

/* Where a cell is in its row's band; BAND or more if it is outside. */
static size_t band_place(const Table *table, size_t row, size_t column)
{
    return column + REACH - (size_t)((uint64_t)row * table->columns / table->rows);
}

static int64_t score_at(const Table *table, size_t row, size_t column)
{
    const size_t place = band_place(table, row, column);
    return row == 0 || column == 0 ? 0 : place < BAND ? table->scores[row % 2][place] : -1;
}

static void fill_row(Table *table, size_t row)
{
    const size_t middle = REACH - band_place(table, row, 0);
    const size_t last = min_size(middle + REACH, table->columns);
    for (size_t column = middle > REACH ? middle - REACH : 1; column <= last; column++) {
        const int64_t before = score_at(table, row - 1, column - 1);
        const int64_t scores[] = {[MOVE_LONGER] = score_at(table, row - 1, column),
                                  [MOVE_SHORTER] = score_at(table, row, column - 1),
                                  [MOVE_BOTH] =
                                      before < 0 ? -1
                                                 : before + likeness(&table->longer[row - 1],
                                                                     &table->shorter[column - 1])};
        Move best = scores[MOVE_SHORTER] > scores[MOVE_LONGER] ? MOVE_SHORTER : MOVE_LONGER;
        best = scores[MOVE_BOTH] > scores[best] ? MOVE_BOTH : best;
        table->scores[row % 2][band_place(table, row, column)] = scores[best];
        table->moves[row][band_place(table, row, column)] = (uint8_t)best;
    }
}

static bool pair_run(const Pairing *pairing, Slice old, Slice new)
{
    const bool old_is_longer = old.count > new.count;
    const PlatenSketch *goldens = pairing->goldens + old.first;
    const PlatenSketch *receipts = pairing->receipts + new.first;
    Table table = {old_is_longer ? goldens : receipts, old_is_longer ? receipts : goldens,
                   max_size(old.count, new.count), min_size(old.count, new.count)};
    table.moves = calloc(table.rows + 1, sizeof *table.moves);
    if (table.moves == NULL) {
        return false;
    }
    for (size_t row = 1; row <= table.rows; row++) {
        fill_row(&table, row);
    }
    for (size_t row = table.rows, column = table.columns; row > 0 && column > 0;) {
        const Move move = table.moves[row][band_place(&table, row, column)];
        row -= move != MOVE_SHORTER;
        column -= move != MOVE_LONGER;
        if (move == MOVE_BOTH) {
            pairing->partners[new.first + (old_is_longer ? column : row)] =
                old.first + (old_is_longer ? row : column);
        }
    }
    free(table.moves);
    return true;
}

static bool pair_in_order(const Pairing *pairing)
{
    const size_t goldens = pairing->golden_count;
    uint64_t *keys = calloc(goldens + pairing->receipt_count + 1, sizeof *keys);
    for (size_t index = 0; keys != NULL && index < goldens + pairing->receipt_count; index++) {
        keys[index] =
            (index < goldens ? pairing->goldens[index] : pairing->receipts[index - goldens])
                .content;
    }
    Alignment alignment = {0};
    bool done = keys != NULL &&
                align_keys(&alignment, keys, goldens, keys + goldens, pairing->receipt_count);
    for (Hunk hunk = {0}; done && alignment_next(&alignment, &hunk);) {
        if (hunk.equal) {
            pairing->partners[hunk.new.first] = hunk.old.first;
        } else if (hunk.old.count > 0 && hunk.new.count > 0) {
            done = pair_run(pairing, hunk.old, hunk.new);
        }
    }
    alignment_free(&alignment);
    free(keys);
    return done;
}

/* In any order */

typedef struct Candidate {
    uint64_t key;
    size_t index;
} Candidate;

/* Those of one side that have no partner yet. */
typedef struct Singles {
    const PlatenSketch *sketches;
    Candidate *entries;
    size_t count;
} Singles;

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left;
    const Candidate *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->index > b->index) - (a->index < b->index);
}

typedef enum SortKey {
    BY_DOTS,
    BY_CONTENT,
    BY_PLACE,
} SortKey;

/* Also drops those whose index has been struck out with SIZE_MAX. */
static void sort_singles(Singles *singles, SortKey key)
{
    size_t kept = 0;
    for (size_t at = 0; at < singles->count; at++) {
        const size_t index = singles->entries[at].index;
        if (index != SIZE_MAX) {
            const PlatenSketch *sketch = &singles->sketches[index];
            singles->entries[kept++] = (Candidate){key == BY_DOTS      ? sketch->exact
                                                   : key == BY_CONTENT ? sketch->content
                                                                       : 0,
                                                   index};
        }
    }
    singles->count = kept;
    qsort(singles->entries, kept, sizeof *singles->entries, compare_candidates);
}

static void join(const Pairing *pairing, Candidate *golden, Candidate *receipt)
{
    if (golden->index != SIZE_MAX && receipt->index != SIZE_MAX) {
        pairing->partners[receipt->index] = golden->index;
        golden->index = receipt->index = SIZE_MAX;
    }
}

static void join_equals(const Pairing *pairing, Singles *old, Singles *new, SortKey key)
{
    sort_singles(old, key);
    sort_singles(new, key);
    for (size_t old_at = 0, new_at = 0; old_at < old->count && new_at < new->count;) {
        Candidate *golden = &old->entries[old_at];
        Candidate *receipt = &new->entries[new_at];
        old_at += golden->key <= receipt->key;
        new_at += receipt->key <= golden->key;
        if (golden->key == receipt->key) {
            join(pairing, golden, receipt);
        }
    }
}

static bool join_likest(const Pairing *pairing, Singles *old, Singles *new, size_t first)
{
    const size_t rows = min_size(old->count - first, BATCH);
    const size_t columns = min_size(new->count - first, BATCH);
    Candidate *goldens = old->entries + first;
    Candidate *receipts = new->entries + first;
    Candidate *pairs = calloc(rows * columns, sizeof *pairs);
    if (pairs == NULL) {
        return false;
    }
    for (size_t at = 0; at < rows * columns; at++) {
        const int like = likeness(&old->sketches[goldens[at / columns].index],
                                  &new->sketches[receipts[at % columns].index]);
        pairs[at] = (Candidate){UINT64_MAX - (uint64_t)like, at};
    }
    qsort(pairs, rows * columns, sizeof *pairs, compare_candidates);
    for (size_t at = 0; at < rows * columns; at++) {
        join(pairing, &goldens[pairs[at].index / columns], &receipts[pairs[at].index % columns]);
    }
    free(pairs);
    return true;
}

static bool pair_in_any_order(const Pairing *pairing)
{
    Candidate *all = calloc(pairing->golden_count + pairing->receipt_count + 1, sizeof *all);
    if (all == NULL) {
        return false;
    }
    Singles old = {pairing->goldens, all, pairing->golden_count};
    Singles new = {pairing->receipts, all + old.count, pairing->receipt_count};
    for (size_t at = 0; at < old.count + new.count; at++) {
        all[at].index = at < old.count ? at : at - old.count;
    }
    join_equals(pairing, &old, &new, BY_DOTS);
    join_equals(pairing, &old, &new, BY_CONTENT);
    sort_singles(&old, BY_PLACE);
    sort_singles(&new, BY_PLACE);
    bool done = true;
    for (size_t first = 0; done && first < min_size(old.count, new.count); first += BATCH) {
        done = join_likest(pairing, &old, &new, first);
    }
    free(all);
    return done;
}

bool platen_pair(const PlatenSketch *goldens, size_t golden_count, const PlatenSketch *receipts,
                 size_t receipt_count, bool any_order, size_t *partners, PlatenError *error)
{
    for (size_t index = 0; index < receipt_count; index++) {
        partners[index] = SIZE_MAX;
    }
    const Pairing pairing = {goldens, receipts, golden_count, receipt_count, partners};
    return (any_order ? pair_in_any_order(&pairing) : pair_in_order(&pairing)) ||
           error_out_of_memory(error);
}
