/* Receipts are kept as the printer made them and encoded only when asked for, as most never are. */

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "app/server/store/store.h"

typedef struct Kept {
    atomic_int references; /* The store, and each reader. */
    PlatenReceipt *receipt;
    char *summary;
    Attachment attachment;
    size_t bytes;
} Kept;

typedef struct MemoryStore {
    Store store;
    size_t max_count, max_bytes;
    pthread_mutex_t lock; /* Guards what follows. */
    IdSpan span;
    size_t bytes;
    Kept **ring; /* By id, modulo `max_count`. */
} MemoryStore;

static void let_go(Kept *kept)
{
    if (atomic_fetch_sub(&kept->references, 1) == 1) {
        platen_receipt_free(kept->receipt);
        buffer_free(&kept->attachment.content);
        free(kept->summary);
        free(kept);
    }
}

static Kept *hold(MemoryStore *memory, ReceiptId id)
{
    Kept *kept = NULL;
    pthread_mutex_lock(&memory->lock);
    if (id >= memory->span.first && id <= memory->span.last) {
        kept = memory->ring[id % memory->max_count];
        atomic_fetch_add(&kept->references, 1);
    }
    pthread_mutex_unlock(&memory->lock);
    return kept;
}

static size_t count_kept(const MemoryStore *memory)
{
    return (size_t)(memory->span.last + 1 - memory->span.first);
}

static void drop_oldest(MemoryStore *memory)
{
    Kept *kept = memory->ring[memory->span.first++ % memory->max_count];
    memory->bytes -= kept->bytes;
    let_go(kept);
}

static IdSpan memory_span(Store *store)
{
    MemoryStore *memory = (MemoryStore *)store;
    pthread_mutex_lock(&memory->lock);
    const IdSpan span = memory->span;
    pthread_mutex_unlock(&memory->lock);
    return span;
}

static ReceiptId memory_add(Store *store, PlatenReceipt *receipt, const Origin *origin,
                            Buffer *summary, PlatenError *error)
{
    MemoryStore *memory = (MemoryStore *)store;
    const ReceiptId id = memory_span(store).last + 1;
    Buffer text = {0};
    summary_append_json(&text, id, origin, receipt);
    buffer_append(summary, text.data, text.length);
    Attachment attachment = {origin->attachment.kind};
    buffer_append(&attachment.content, origin->attachment.content.data,
                  origin->attachment.content.length);
    Kept *kept =
        text.failed || summary->failed || attachment.content.failed ? NULL : malloc(sizeof *kept);
    if (kept == NULL) {
        buffer_free(&attachment.content);
        buffer_free(&text);
        error_out_of_memory(error);
        return 0;
    }
    atomic_init(&kept->references, 1);
    kept->receipt = receipt;
    kept->attachment = attachment;
    kept->bytes = store_receipt_bytes(receipt) + attachment.content.capacity + text.capacity;
    kept->summary = buffer_take_text(&text);

    pthread_mutex_lock(&memory->lock);
    while (count_kept(memory) == memory->max_count ||
           (count_kept(memory) > 0 && memory->bytes + kept->bytes > memory->max_bytes)) {
        drop_oldest(memory);
    }
    memory->ring[id % memory->max_count] = kept;
    memory->bytes += kept->bytes;
    memory->span.last = id;
    pthread_mutex_unlock(&memory->lock);
    return id;
}

static Lookup memory_summary(Store *store, ReceiptId id, Buffer *summary, PlatenError *error)
{
    Kept *kept = hold((MemoryStore *)store, id);
    if (kept == NULL) {
        return LOOKUP_MISSING;
    }
    buffer_append_text(summary, kept->summary);
    let_go(kept);
    return buffer_ok(summary, error) ? LOOKUP_FOUND : LOOKUP_FAILED;
}

static Lookup memory_encode(Store *store, ReceiptId id, const PlatenFormat *format,
                            const PlatenOutput *options, Buffer *content, PlatenError *error)
{
    Kept *kept = hold((MemoryStore *)store, id);
    if (kept == NULL) {
        return LOOKUP_MISSING;
    }
    Lookup lookup = LOOKUP_MISSING;
    if (format == attachment_format(kept->attachment.kind)) {
        buffer_append(content, kept->attachment.content.data, kept->attachment.content.length);
        lookup = buffer_ok(content, error) ? LOOKUP_FOUND : LOOKUP_FAILED;
    } else if (attachment_format_find(format->name) == NULL) {
        lookup = store_encode_receipt(kept->receipt, format, options, content, error)
                     ? LOOKUP_FOUND
                     : LOOKUP_FAILED;
    }
    let_go(kept);
    return lookup;
}

static bool memory_clear(Store *store, PlatenError *error)
{
    (void)error;
    MemoryStore *memory = (MemoryStore *)store;
    pthread_mutex_lock(&memory->lock);
    while (count_kept(memory) > 0) {
        drop_oldest(memory);
    }
    pthread_mutex_unlock(&memory->lock);
    return true;
}

static void memory_close(Store *store)
{
    MemoryStore *memory = (MemoryStore *)store;
    memory_clear(store, NULL);
    pthread_mutex_destroy(&memory->lock);
    free(memory->ring);
    free(memory);
}

Store *memory_store_open(size_t max_count, size_t max_bytes, PlatenError *error)
{
    MemoryStore *memory = malloc(sizeof *memory);
    Kept **ring = calloc(max_count, sizeof(Kept *));
    if (memory == NULL || ring == NULL) {
        free(memory);
        free(ring);
        error_out_of_memory(error);
        return NULL;
    }
    *memory = (MemoryStore){
        .store = {memory_add, memory_span, memory_summary, memory_encode, memory_clear,
                  memory_close},
        .max_count = max_count,
        .max_bytes = max_bytes,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .span = {.first = 1},
        .ring = ring,
    };
    return &memory->store;
}
