#include "formats/golden/compare.h"

#include <stdlib.h>

/* The next event of a type from `*at` on, or NULL. */
static const PlatenEvent *next_event(const Side *side, PlatenEventType type, size_t *at)
{
    while (*at < side->receipt->event_count) {
        const PlatenEvent *event = &side->receipt->events[(*at)++];
        if (event->type == type) {
            return event;
        }
    }
    return NULL;
}

static bool same_event(const PlatenEvent *old, const PlatenEvent *new)
{
    if (old->type == PLATEN_EVENT_CUT) {
        return old->cut == new->cut;
    }
    return old->pin == new->pin && old->on_ms == new->on_ms && old->off_ms == new->off_ms;
}

static bool same_of_type(const Side *old, const Side *new, PlatenEventType type)
{
    size_t old_at = 0;
    size_t new_at = 0;
    for (;;) {
        const PlatenEvent *old_event = next_event(old, type, &old_at);
        const PlatenEvent *new_event = next_event(new, type, &new_at);
        if (old_event == NULL || new_event == NULL) {
            return old_event == new_event;
        }
        if (!same_event(old_event, new_event)) {
            return false;
        }
    }
}

static int sheet_end(const Side *side, size_t index)
{
    const PlatenReceipt *receipt = side->receipt;
    const PlatenSheet *sheet = &receipt->sheets[index < receipt->sheet_count ? index : 0];
    return side_row(side, index + 1 < receipt->sheet_count ? sheet->y + sheet->height
                                                           : receipt->dots.height);
}

/* How far the first sheet that ends elsewhere does so, or 0. The last ends with the dots. */
static int first_shift(const Side *old, const Side *new, size_t *index)
{
    for (*index = 0;
         *index + 1 < old->receipt->sheet_count || *index + 1 < new->receipt->sheet_count;
         ++*index) {
        const int shift = sheet_end(new, *index) - sheet_end(old, *index);
        if (shift != 0) {
            return shift;
        }
    }
    return 0;
}

bool events_are_same(const Side *old, const Side *new)
{
    size_t index = 0;
    return same_of_type(old, new, PLATEN_EVENT_CUT) && same_of_type(old, new, PLATEN_EVENT_PULSE) &&
           first_shift(old, new, &index) == 0;
}

static void describe(Buffer *words, const PlatenEvent *event)
{
    if (event->type == PLATEN_EVENT_CUT) {
        buffer_append_text(words, event->cut == PLATEN_CUT_PARTIAL ? "partial cut" : "full cut");
    } else {
        buffer_printf(words, "drawer pulse on pin %d (%d ms on, %d ms off)", event->pin,
                      event->on_ms, event->off_ms);
    }
}

/* Either event may be NULL. */
static void explain_event(Buffer *words, const PlatenEvent *old, const PlatenEvent *new)
{
    buffer_append_text(words, new == NULL ? "lost " : old == NULL ? "new " : "");
    describe(words, old != NULL ? old : new);
    if (old != NULL && new != NULL) {
        buffer_append_text(words, " is now a ");
        describe(words, new);
    }
    buffer_append_byte(words, '\n');
}

/* A key for each event of a type, for the caller to free. */
static uint64_t *keys_of_events(const Side *side, PlatenEventType type, size_t *count)
{
    uint64_t *keys = calloc(side->receipt->event_count + 1, sizeof *keys);
    const PlatenEvent *event = NULL;
    for (size_t at = 0; keys != NULL && (event = next_event(side, type, &at)) != NULL;) {
        const int pulse[] = {event->pin, event->on_ms, event->off_ms};
        keys[(*count)++] =
            type == PLATEN_EVENT_CUT ? event->cut : key_add_bytes(0, pulse, sizeof pulse);
    }
    return keys;
}

static void explain_type(const Side *old, const Side *new, PlatenEventType type, Buffer *words)
{
    size_t old_count = 0;
    size_t new_count = 0;
    uint64_t *old_keys = keys_of_events(old, type, &old_count);
    uint64_t *new_keys = keys_of_events(new, type, &new_count);
    Alignment alignment = {0};
    if (old_keys == NULL || new_keys == NULL ||
        !align_keys(&alignment, old_keys, old_count, new_keys, new_count)) {
        words->failed = true;
    }
    size_t old_at = 0;
    size_t new_at = 0;
    for (Hunk hunk = {0}; !words->failed && alignment_next(&alignment, &hunk);) {
        for (size_t index = 0; index < hunk.old.count || index < hunk.new.count; index++) {
            const PlatenEvent *was = index < hunk.old.count ? next_event(old, type, &old_at) : NULL;
            const PlatenEvent *is = index < hunk.new.count ? next_event(new, type, &new_at) : NULL;
            if (!hunk.equal && (was != NULL || is != NULL)) {
                explain_event(words, was, is);
            }
        }
    }
    alignment_free(&alignment);
    free(old_keys);
    free(new_keys);
}

void events_explain(const Side *old, const Side *new, Buffer *words)
{
    explain_type(old, new, PLATEN_EVENT_CUT, words);
    explain_type(old, new, PLATEN_EVENT_PULSE, words);
}

void events_explain_places(const Side *old, const Side *new, Buffer *words)
{
    size_t index = 0;
    const int shift = first_shift(old, new, &index);
    if (shift != 0 && same_of_type(old, new, PLATEN_EVENT_CUT)) {
        buffer_printf(words, "cut %zu moved %d dot%s %s\n", index + 1, abs(shift),
                      abs(shift) == 1 ? "" : "s", shift > 0 ? "down" : "up");
    }
}
