#include "formats/golden/align.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum {
    /* Myers's search costs the length times the number of edits, so it stops after this many. */
    WINDOW_EDITS = 96,
    UNREACHED = -1,
};

typedef struct EditSearch {
    const uint64_t *old_keys, *new_keys;
    size_t *partners;
    /* How many old keys a path with so many edits, so many of them deletions, can get past. */
    ptrdiff_t reach[WINDOW_EDITS + 1][WINDOW_EDITS + 1];
} EditSearch;

/* The part of both sequences that is still to be aligned. */
typedef struct Box {
    size_t old_at, old_end, new_at, new_end;
} Box;

typedef struct EditPath {
    int edits, deletions;
} EditPath;

uint64_t key_add(uint64_t key, uint64_t value)
{
    key = (key + value + 1) * UINT64_C(0x9E3779B97F4A7C15);
    return key ^ key >> 29;
}

uint64_t key_add_bytes(uint64_t key, const void *bytes, size_t length)
{
    for (size_t at = 0; at < length; at += sizeof key) {
        uint64_t word = 0;
        memcpy(&word, (const uint8_t *)bytes + at, min_size(length - at, sizeof word));
        key = key_add(key, word);
    }
    return key_add(key, length);
}

static bool box_is_empty(const Box *box)
{
    return box->old_at == box->old_end || box->new_at == box->new_end;
}

static void match_ends(EditSearch *search, Box *box)
{
    while (!box_is_empty(box) && search->old_keys[box->old_at] == search->new_keys[box->new_at]) {
        search->partners[box->old_at++] = ++box->new_at;
    }
    while (!box_is_empty(box) &&
           search->old_keys[box->old_end - 1] == search->new_keys[box->new_end - 1]) {
        search->partners[--box->old_end] = box->new_end--;
    }
}

/* How many new keys a path has passed, once it has passed so many old ones. */
static ptrdiff_t new_passed(EditPath path, ptrdiff_t old_passed)
{
    return old_passed + path.edits - 2 * (ptrdiff_t)path.deletions;
}

/* Where a path stands just after its last edit. `previous` gets the path that it extends. */
static ptrdiff_t after_edit(const EditSearch *search, const Box *box, EditPath path,
                            EditPath *previous)
{
    if (path.edits == 0) {
        return 0;
    }
    const ptrdiff_t *reach = search->reach[path.edits - 1];
    ptrdiff_t inserting = path.deletions < path.edits ? reach[path.deletions] : UNREACHED;
    if (new_passed(path, inserting) > (ptrdiff_t)(box->new_end - box->new_at)) {
        inserting = UNREACHED;
    }
    const ptrdiff_t before = path.deletions > 0 ? reach[path.deletions - 1] : UNREACHED;
    const bool deletes = before != UNREACHED && before >= inserting &&
                         before < (ptrdiff_t)(box->old_end - box->old_at);
    *previous = (EditPath){path.edits - 1, path.deletions - deletes};
    return deletes ? before + 1 : inserting;
}

/* Follows a path through equal keys, and returns what it leaves of the box. */
static Box follow(const EditSearch *search, Box box, EditPath path, ptrdiff_t old_passed)
{
    box.old_at += (size_t)old_passed;
    box.new_at += (size_t)new_passed(path, old_passed);
    while (!box_is_empty(&box) && search->old_keys[box.old_at] == search->new_keys[box.new_at]) {
        box.old_at++;
        box.new_at++;
    }
    return box;
}

/* Finds the path that leaves the least of the box, and returns how many keys that is. */
static size_t search_window(EditSearch *search, const Box *box, EditPath *best)
{
    size_t least_left = SIZE_MAX;
    for (int edits = 0; edits <= WINDOW_EDITS && least_left > 0; edits++) {
        for (EditPath path = {edits, 0}; path.deletions <= edits; path.deletions++) {
            EditPath previous;
            ptrdiff_t *reach = &search->reach[edits][path.deletions];
            *reach = after_edit(search, box, path, &previous);
            if (*reach == UNREACHED) {
                continue;
            }
            const Box rest = follow(search, *box, path, *reach);
            const size_t left = rest.old_end - rest.old_at + rest.new_end - rest.new_at;
            *reach = (ptrdiff_t)(rest.old_at - box->old_at);
            /* Among equals, stay level: replaced keys are likelier than a long insertion. */
            if (left < least_left || (left == least_left && path.deletions <= edits / 2)) {
                least_left = left;
                *best = path;
            }
        }
    }
    return least_left;
}

/* Pairs the keys along a path of the last search, and takes them out of the box. */
static void take_path(EditSearch *search, Box *box, EditPath path)
{
    const Box rest = follow(search, *box, path, search->reach[path.edits][path.deletions]);
    while (path.edits >= 0) {
        EditPath previous = {.edits = -1};
        const ptrdiff_t end = search->reach[path.edits][path.deletions];
        for (ptrdiff_t at = after_edit(search, box, path, &previous); at < end; at++) {
            search->partners[box->old_at + (size_t)at] =
                box->new_at + (size_t)new_passed(path, at) + 1;
        }
        path = previous;
    }
    *box = rest;
}

static void match_by_windows(EditSearch *search, Box box)
{
    match_ends(search, &box);
    while (!box_is_empty(&box)) {
        EditPath best = {0};
        search_window(search, &box, &best);
        take_path(search, &box, best);
    }
}

/* Anchors: keys that each sequence has exactly once. They carry the alignment over insertions that
 * are longer than a window. */

typedef struct Occurrence {
    uint64_t key;
    size_t index;
    bool is_new;
} Occurrence;

typedef struct UniqueKey {
    size_t partner; /* As in Alignment. */
    size_t next;    /* The old index of the following anchor in its chain. */
} UniqueKey;

static int compare_occurrences(const void *left, const void *right)
{
    const Occurrence *a = left;
    const Occurrence *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->is_new - b->is_new;
}

static bool find_anchors(const EditSearch *search, const Box *box, UniqueKey *anchors)
{
    Occurrence *all = calloc(box->old_end + box->new_end, sizeof *all);
    if (all == NULL) {
        return false;
    }
    size_t count = 0;
    for (size_t index = box->old_at; index < box->old_end; index++) {
        all[count++] = (Occurrence){search->old_keys[index], index, false};
    }
    for (size_t index = box->new_at; index < box->new_end; index++) {
        all[count++] = (Occurrence){search->new_keys[index], index, true};
    }
    qsort(all, count, sizeof *all, compare_occurrences);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].key == all[first].key) {
            end++;
        }
        if (end - first == 2 && !all[first].is_new && all[first + 1].is_new) {
            anchors[all[first].index].partner = all[first + 1].index + 1;
        }
    }
    free(all);
    return true;
}

/* Links the longest chain of anchors that keeps its order in both sequences, by patience sorting
 * from the end. Returns the old index of its first, or the box's end. */
static size_t chain_anchors(const Box *box, UniqueKey *anchors, size_t *heads)
{
    size_t longest = 0;
    heads[0] = box->old_end;
    for (size_t index = box->old_end; index-- > box->old_at;) {
        if (anchors[index].partner == 0) {
            continue;
        }
        size_t low = 0;
        for (size_t high = longest; low < high;) {
            const size_t middle = (low + high + 1) / 2;
            if (anchors[heads[middle]].partner > anchors[index].partner) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        anchors[index].next = heads[low];
        heads[low + 1] = index;
        longest = max_size(longest, low + 1);
    }
    return heads[longest];
}

static bool match_by_anchors(EditSearch *search, Box box)
{
    UniqueKey *anchors = calloc(box.old_end, sizeof *anchors);
    size_t *heads = calloc(box.old_end + 1, sizeof *heads);
    const bool done = anchors != NULL && heads != NULL && find_anchors(search, &box, anchors);
    if (done) {
        for (size_t at = chain_anchors(&box, anchors, heads); at < box.old_end;
             at = anchors[at].next) {
            match_by_windows(search, (Box){box.old_at, at, box.new_at, anchors[at].partner - 1});
            search->partners[at] = anchors[at].partner;
            box.old_at = at + 1;
            box.new_at = anchors[at].partner;
        }
        match_by_windows(search, box);
    }
    free(anchors);
    free(heads);
    return done;
}

static bool match(EditSearch *search, Box box)
{
    match_ends(search, &box);
    if (box_is_empty(&box)) {
        return true;
    }
    EditPath best = {0};
    if (search_window(search, &box, &best) > 0) {
        return match_by_anchors(search, box);
    }
    take_path(search, &box, best);
    return true;
}

bool align_keys(Alignment *alignment, const uint64_t *old_keys, size_t old_count,
                const uint64_t *new_keys, size_t new_count)
{
    *alignment = (Alignment){calloc(old_count + 1, sizeof(size_t)), old_count, new_count};
    EditSearch *search = malloc(sizeof *search);
    bool done = search != NULL && alignment->partners != NULL;
    if (done) {
        search->old_keys = old_keys;
        search->new_keys = new_keys;
        search->partners = alignment->partners;
        done = match(search, (Box){0, old_count, 0, new_count});
    }
    free(search);
    return done;
}

bool alignment_next(const Alignment *alignment, Hunk *hunk)
{
    const size_t old_at = hunk->old.first + hunk->old.count;
    const size_t new_at = hunk->new.first + hunk->new.count;
    size_t old_end = old_at;
    while (old_end < alignment->old_count && alignment->partners[old_end] == 0) {
        old_end++;
    }
    const bool at_pair = old_end < alignment->old_count;
    const size_t new_end = at_pair ? alignment->partners[old_end] - 1 : alignment->new_count;
    if (old_end == old_at && new_end == new_at) {
        *hunk = (Hunk){{old_at, at_pair}, {new_at, at_pair}, true};
        return at_pair;
    }
    *hunk = (Hunk){{old_at, old_end - old_at}, {new_at, new_end - new_at}, false};
    return true;
}

void alignment_free(Alignment *alignment)
{
    free(alignment->partners);
    *alignment = (Alignment){0};
}
