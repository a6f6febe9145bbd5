#include "app/server/store/store.h"

#include <string.h>
#include <strings.h>

#include "formats/golden/golden.h"

const PlatenFormat *attachment_format(AttachmentKind kind)
{
    /* As XML, a till's document could run scripts in the origin of the API. */
    static const PlatenFormat formats[ATTACHMENT_KINDS] = {
        [ATTACHED_XML] = {"xml", "text/plain; charset=utf-8", true},
        [ATTACHED_REPLIES] = {"replies", "application/json", true},
    };
    return &formats[kind];
}

const PlatenFormat *attachment_format_find(const char *name)
{
    for (AttachmentKind kind = ATTACHED_XML; kind < ATTACHMENT_KINDS; kind++) {
        if (strcmp(name, attachment_format(kind)->name) == 0) {
            return attachment_format(kind);
        }
    }
    return NULL;
}

static bool text_holds(const char *text, const char *wanted)
{
    const size_t length = strlen(wanted);
    for (; *text != '\0'; text++) {
        if (strncasecmp(text, wanted, length) == 0) {
            return true;
        }
    }
    return length == 0;
}

static Lookup search_transcript(Store *store, ReceiptId id, const char *wanted, PlatenError *error)
{
    Buffer text = {0};
    const Lookup lookup =
        store->encode(store, id, platen_format_find("txt"), &(PlatenOutput){0}, &text, error);
    const bool lacks = lookup == LOOKUP_FOUND && !text_holds(buffer_text(&text), wanted);
    buffer_free(&text);
    return lacks ? LOOKUP_MISSING : lookup;
}

static bool list_one(Store *store, ReceiptId id, const Listing *listing, ReceiptPage *page,
                     PlatenError *error)
{
    Lookup lookup = listing->search != NULL ? search_transcript(store, id, listing->search, error)
                                            : LOOKUP_FOUND;
    const size_t length_before = page->summaries.length;
    if (lookup == LOOKUP_FOUND) {
        buffer_append_text(&page->summaries, page->count > 0 ? "," : "");
        lookup = store->summary(store, id, &page->summaries, error);
    }
    if (lookup == LOOKUP_FOUND && page->count < listing->limit) {
        page->count++;
        return true;
    }
    page->more = lookup == LOOKUP_FOUND;
    buffer_truncate(&page->summaries, length_before);
    return lookup != LOOKUP_FAILED;
}

bool store_list(Store *store, const Listing *listing, ReceiptPage *page, PlatenError *error)
{
    IdSpan span = store->span(store);
    page->last_seen = span.last;
    if (listing->after >= span.first) {
        span.first = listing->after + 1;
    }
    if (listing->before != 0 && listing->before <= span.last) {
        span.last = listing->before - 1;
    }
    ReceiptId id = listing->newest_first ? span.last : span.first;
    while (id >= span.first && id <= span.last && !page->more) {
        if (!list_one(store, id, listing, page, error)) {
            return false;
        }
        id = listing->newest_first ? id_before(&store->gaps, id) : id_after(&store->gaps, id);
    }
    return buffer_ok(&page->summaries, error);
}

bool store_is_plain(const PlatenOutput *options)
{
    return options->sheet == 0 && options->style == PLATEN_STYLE_DOTS && options->scale <= 1;
}

bool store_encode_receipt(const PlatenReceipt *receipt, const PlatenFormat *format,
                          const PlatenOutput *options, Buffer *content, PlatenError *error)
{
    if (options->sheet > receipt->sheet_count) {
        return error_set(error, PLATEN_ERROR_INVALID, "there is no sheet %zu; the last is %zu",
                         options->sheet, receipt->sheet_count);
    }
    if (strcmp(format->name, "png") == 0 && store_is_plain(options)) {
        return platen_golden_write_pending(receipt, platen_buffer_sink(content), error);
    }
    return platen_receipt_write(receipt, format->name, options, platen_buffer_sink(content), error);
}

size_t store_receipt_bytes(const PlatenReceipt *receipt)
{
    const size_t row_bytes = ((size_t)receipt->dots.width + 7) / 8;
    size_t bytes =
        sizeof *receipt + row_bytes * (size_t)receipt->dots.height + receipt->bytes.capacity +
        receipt->replies.capacity + receipt->items.capacity * sizeof(PlatenItem) +
        receipt->sheet_count * sizeof(PlatenSheet) + receipt->event_count * sizeof(PlatenEvent);
    for (size_t index = 0; index < receipt->items.count; index++) {
        bytes += receipt->items.entries[index].data_length;
    }
    return bytes;
}
