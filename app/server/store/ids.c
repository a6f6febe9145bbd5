#include "app/server/store/store.h"

#include <stdlib.h>

#include "base/array.h"

static int compare_ids(const void *left, const void *right)
{
    const ReceiptId first = *(const ReceiptId *)left;
    const ReceiptId second = *(const ReceiptId *)right;
    return (first > second) - (first < second);
}

bool id_gaps_find(IdGaps *gaps, ReceiptId *ids, size_t count)
{
    if (count > 1) {
        qsort(ids, count, sizeof *ids, compare_ids);
    }
    size_t capacity = 0;
    for (size_t index = 1; index < count; index++) {
        if (ids[index] - ids[index - 1] > 1) {
            IdSpan *runs = array_grow(gaps->runs, &capacity, gaps->count + 1, sizeof *runs);
            if (runs == NULL) {
                return false;
            }
            gaps->runs = runs;
            runs[gaps->count++] = (IdSpan){ids[index - 1] + 1, ids[index] - 1};
        }
    }
    return true;
}

void id_gaps_free(IdGaps *gaps)
{
    free(gaps->runs);
    *gaps = (IdGaps){0};
}

static int compare_with_run(const void *id, const void *run)
{
    const ReceiptId wanted = *(const ReceiptId *)id;
    const IdSpan *span = run;
    return (wanted > span->last) - (wanted < span->first);
}

static const IdSpan *gap_at(const IdGaps *gaps, ReceiptId id)
{
    return gaps->count > 0
               ? bsearch(&id, gaps->runs, gaps->count, sizeof *gaps->runs, compare_with_run)
               : NULL;
}

ReceiptId id_after(const IdGaps *gaps, ReceiptId id)
{
    const IdSpan *gap = gap_at(gaps, id + 1);
    return (gap != NULL ? gap->last : id) + 1;
}

ReceiptId id_before(const IdGaps *gaps, ReceiptId id)
{
    const IdSpan *gap = gap_at(gaps, id - 1);
    return (gap != NULL ? gap->first : id) - 1;
}
