/* Nothing is kept in memory but the ends and the gaps of the numbering, however many receipts the
 * folder holds. */

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/store/folder.h"
#include "formats/golden/golden.h"

typedef struct FolderStore {
    Store store;
    Folder folder;
    pthread_mutex_t lock; /* Guards the span. */
    IdSpan span;
} FolderStore;

static IdSpan stored_span(Store *store)
{
    FolderStore *disk = (FolderStore *)store;
    pthread_mutex_lock(&disk->lock);
    const IdSpan span = disk->span;
    pthread_mutex_unlock(&disk->lock);
    return span;
}

static void set_span(FolderStore *disk, IdSpan span)
{
    pthread_mutex_lock(&disk->lock);
    disk->span = span;
    pthread_mutex_unlock(&disk->lock);
}

static bool is_in_span(Store *store, ReceiptId id)
{
    const IdSpan span = stored_span(store);
    return id >= span.first && id <= span.last;
}

static ReceiptId stored_add(Store *store, PlatenReceipt *receipt, const Origin *origin,
                            Buffer *summary, PlatenError *error)
{
    FolderStore *disk = (FolderStore *)store;
    const IdSpan span = stored_span(store);
    folder_repair(&disk->folder, span.first);
    const ReceiptId id = folder_free_id(&disk->folder, span.last + 1);
    summary_append_json(summary, id, origin, receipt);
    bool done = buffer_ok(summary, error);
    Buffer parts[FOLDER_PART_COUNT] = {0};
    if (origin->attachment.kind != ATTACHED_NOTHING) {
        parts[origin->attachment.kind - 1] = origin->attachment.content; /* Lent. */
    }
    for (size_t part = FOLDER_ATTACHMENT_COUNT; done && part < FOLDER_PART_COUNT; part++) {
        done = store_encode_receipt(receipt, platen_format_find(folder_part_name(part)),
                                    &(PlatenOutput){0}, &parts[part], error);
    }
    done = done && folder_write(&disk->folder, id, parts, summary, error);
    for (size_t part = FOLDER_ATTACHMENT_COUNT; part < FOLDER_PART_COUNT; part++) {
        buffer_free(&parts[part]);
    }
    if (!done) {
        return 0;
    }
    platen_receipt_free(receipt);
    set_span(disk, (IdSpan){span.first, id});
    return id;
}

static Lookup stored_summary(Store *store, ReceiptId id, Buffer *summary, PlatenError *error)
{
    return is_in_span(store, id)
               ? folder_read_summary(&((FolderStore *)store)->folder, id, summary, error)
               : LOOKUP_MISSING;
}

/* The stored PNG is a golden, so it holds all that any other picture needs. */
static Lookup draw_again(const Folder *folder, ReceiptId id, const PlatenFormat *format,
                         const PlatenOutput *options, Buffer *content, PlatenError *error)
{
    Buffer png = {0};
    const Lookup lookup = folder_read_part(folder, id, "png", &png, error);
    PlatenError problem = {0};
    PlatenReceipt *receipt =
        lookup == LOOKUP_FOUND ? platen_golden_read(png.data, png.length, &problem) : NULL;
    buffer_free(&png);
    if (lookup != LOOKUP_FOUND) {
        return lookup;
    }
    bool done = false;
    if (receipt != NULL && golden_has_record(receipt)) {
        done = store_encode_receipt(receipt, format, options, content, error);
    } else if (receipt == NULL && problem.status == PLATEN_ERROR_MEMORY) {
        error_out_of_memory(error);
    } else {
        error_format(error, PLATEN_ERROR_FILE,
                     "%s: the PNG of receipt %" PRIu64 " was changed after it was stored",
                     folder->path, id);
    }
    platen_receipt_free(receipt);
    return done ? LOOKUP_FOUND : LOOKUP_FAILED;
}

static bool is_part(const PlatenFormat *format)
{
    for (size_t part = 0; part < FOLDER_PART_COUNT; part++) {
        if (strcmp(format->name, folder_part_name(part)) == 0) {
            return true;
        }
    }
    return false;
}

static Lookup stored_encode(Store *store, ReceiptId id, const PlatenFormat *format,
                            const PlatenOutput *options, Buffer *content, PlatenError *error)
{
    const Folder *folder = &((FolderStore *)store)->folder;
    if (!is_in_span(store, id)) {
        return LOOKUP_MISSING;
    }
    return is_part(format) && store_is_plain(options)
               ? folder_read_part(folder, id, format->name, content, error)
               : draw_again(folder, id, format, options, content, error);
}

static bool stored_clear(Store *store, PlatenError *error)
{
    FolderStore *disk = (FolderStore *)store;
    const IdSpan span = stored_span(store);
    set_span(disk, (IdSpan){span.last + 1, span.last});
    folder_repair(&disk->folder, span.first);
    return folder_clear(&disk->folder, span, &store->gaps, error);
}

static void stored_close(Store *store)
{
    FolderStore *disk = (FolderStore *)store;
    folder_close(&disk->folder);
    id_gaps_free(&store->gaps);
    pthread_mutex_destroy(&disk->lock);
    free(disk);
}

Store *folder_store_open(const char *path, PlatenError *error)
{
    FolderStore *disk = malloc(sizeof *disk);
    if (disk == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *disk = (FolderStore){
        .store = {stored_add, stored_span, stored_summary, stored_encode, stored_clear,
                  stored_close},
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    if (!folder_open(&disk->folder, path, &disk->span, &disk->store.gaps, error)) {
        stored_close(&disk->store);
        return NULL;
    }
    return &disk->store;
}
