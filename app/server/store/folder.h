#ifndef PLATEN_APP_SERVER_STORE_FOLDER_H
#define PLATEN_APP_SERVER_STORE_FOLDER_H

/* The files of --out:
 *
 *     0001.bin .png .txt .json   a receipt's parts
 *     0001.xml .replies          and its attachment, if it has one
 *     .platen/0001.summary       says that they are whole, and the store's own
 *     .platen/store.json         the format's version, and the first id since the last clearing
 *     .platen/lock
 *
 * Parts are written into .platen, then the summary, and only then are they moved out. So whenever
 * the server is killed, the next one can tell which to move and which to delete. */

#include "app/server/store/store.h"

enum {
    FOLDER_ATTACHMENT_COUNT = ATTACHMENT_KINDS - 1,
    FOLDER_PART_COUNT = FOLDER_ATTACHMENT_COUNT + 4,
};

typedef struct Folder {
    char *path;
    int lock;
} Folder;

/* The name of a part's format, which is also its extension. Attachments come first. */
const char *folder_part_name(size_t part);

/* Gives the ids that are there. Close the folder and free the gaps also after a failure. */
bool folder_open(Folder *folder, const char *path, IdSpan *span, IdGaps *gaps, PlatenError *error);
void folder_close(Folder *folder);

/* The first id from `id` on whose names no file has, whoever made it. */
ReceiptId folder_free_id(const Folder *folder, ReceiptId id);
/* Writes all of a receipt or none of it. An empty attachment gets no file. */
bool folder_write(const Folder *folder, ReceiptId id, const Buffer parts[FOLDER_PART_COUNT],
                  const Buffer *summary, PlatenError *error);
Lookup folder_read_summary(const Folder *folder, ReceiptId id, Buffer *summary, PlatenError *error);
Lookup folder_read_part(const Folder *folder, ReceiptId id, const char *name, Buffer *content,
                        PlatenError *error);
/* Deletes the store's own receipts in the span. Numbering goes on after it. */
bool folder_clear(const Folder *folder, IdSpan span, const IdGaps *gaps, PlatenError *error);
/* Makes the store anew if somebody has deleted it meanwhile. */
void folder_repair(Folder *folder, ReceiptId first);

#endif
