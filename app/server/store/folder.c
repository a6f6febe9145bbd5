#include "app/server/store/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "base/json.h"
#include "base/os/file.h"
#include "base/os/lock.h"

#define INNER ".platen/"
#define SUMMARY "summary"
#define MANIFEST "store.json"

enum {
    STORE_VERSION = 1,
    PATH_SIZE = 4096,
    NAME_ROOM = 300, /* For INNER and any one name. */
    MAX_RECORD_BYTES = 1 << 20,
    MAX_PART_BYTES = 1 << 30,
};

/* JavaScript holds such numbers exactly. */
static const ReceiptId max_id = 999999999999999;

typedef struct FolderPath {
    char text[PATH_SIZE];
} FolderPath;

typedef struct FoundIds {
    ReceiptId *ids;
    size_t count, capacity;
} FoundIds;

const char *folder_part_name(size_t part)
{
    const char *const names[] = {"bin", "txt", "json", "png"};
    return part < FOLDER_ATTACHMENT_COUNT ? attachment_format((AttachmentKind)(part + 1))->name
                                          : names[part - FOLDER_ATTACHMENT_COUNT];
}

static FolderPath inner_path(const Folder *folder, const char *name)
{
    FolderPath path;
    snprintf(path.text, sizeof path.text, "%s/" INNER "%s", folder->path, name);
    return path;
}

static FolderPath numbered_path(const Folder *folder, const char *inner, ReceiptId id,
                                const char *name)
{
    FolderPath path;
    snprintf(path.text, sizeof path.text, "%s/%s%04" PRIu64 ".%s", folder->path, inner, id, name);
    return path;
}

static bool has_summary(const Folder *folder, ReceiptId id)
{
    return path_exists(numbered_path(folder, INNER, id, SUMMARY).text);
}

static bool has_any_part(const Folder *folder, ReceiptId id)
{
    for (size_t part = FOLDER_PART_COUNT; part-- > 0;) {
        if (path_exists(numbered_path(folder, "", id, folder_part_name(part)).text)) {
            return true;
        }
    }
    return false;
}

static bool remove_file(const char *path, PlatenError *error)
{
    return unlink(path) == 0 || errno == ENOENT || file_error(error, path, "delete it", errno);
}

/* Writing */

ReceiptId folder_free_id(const Folder *folder, ReceiptId id)
{
    while (has_any_part(folder, id)) {
        id++;
    }
    return id;
}

static bool move_out(const Folder *folder, ReceiptId id, const char *name, PlatenError *error)
{
    const FolderPath target = numbered_path(folder, "", id, name);
    return rename(numbered_path(folder, INNER, id, name).text, target.text) == 0 ||
           file_error(error, target.text, "write it", errno);
}

static bool is_absent(const Buffer parts[FOLDER_PART_COUNT], size_t part)
{
    return part < FOLDER_ATTACHMENT_COUNT && parts[part].length == 0;
}

bool folder_write(const Folder *folder, ReceiptId id, const Buffer parts[FOLDER_PART_COUNT],
                  const Buffer *summary, PlatenError *error)
{
    bool done = true;
    for (size_t part = 0; done && part < FOLDER_PART_COUNT; part++) {
        done = is_absent(parts, part) ||
               file_write_in_place(numbered_path(folder, INNER, id, folder_part_name(part)).text,
                                   parts[part].data, parts[part].length, error);
    }
    done = done && file_write(numbered_path(folder, INNER, id, SUMMARY).text, summary->data,
                              summary->length, SURVIVES_KILL, error);
    size_t moved = 0;
    while (done && moved < FOLDER_PART_COUNT) {
        done = is_absent(parts, moved) || move_out(folder, id, folder_part_name(moved), error);
        moved += done;
    }
    if (done) {
        return true;
    }
    unlink(numbered_path(folder, INNER, id, SUMMARY).text);
    for (size_t part = 0; part < FOLDER_PART_COUNT; part++) {
        unlink(numbered_path(folder, part < moved ? "" : INNER, id, folder_part_name(part)).text);
    }
    return false;
}

static bool write_manifest(const Folder *folder, ReceiptId first, PlatenError *error)
{
    char text[80];
    snprintf(text, sizeof text, "{\"version\": %d, \"first\": %" PRIu64 "}\n", STORE_VERSION,
             first);
    return file_write(inner_path(folder, MANIFEST).text, text, strlen(text), SURVIVES_POWER_CUT,
                      error);
}

static bool remove_receipt(const Folder *folder, ReceiptId id, PlatenError *error)
{
    for (size_t part = 0; part < FOLDER_PART_COUNT; part++) {
        if (!remove_file(numbered_path(folder, "", id, folder_part_name(part)).text, error)) {
            return false;
        }
    }
    return remove_file(numbered_path(folder, INNER, id, SUMMARY).text, error);
}

bool folder_clear(const Folder *folder, IdSpan span, const IdGaps *gaps, PlatenError *error)
{
    /* Noted first, a clearing is finished after a kill. A full disk has no room for that yet. */
    const bool noted = write_manifest(folder, span.last + 1, NULL);
    for (ReceiptId id = span.first; id <= span.last; id = id_after(gaps, id)) {
        if (has_summary(folder, id) && !remove_receipt(folder, id, error)) {
            return false;
        }
    }
    return noted || write_manifest(folder, span.last + 1, error);
}

/* Reading */

static Lookup read_file(const char *path, size_t max_bytes, Buffer *content, PlatenError *error)
{
    if (file_read(path, max_bytes, content, error)) {
        return LOOKUP_FOUND;
    }
    return path_exists(path) ? LOOKUP_FAILED : LOOKUP_MISSING;
}

/* `*object` is NULL if the file holds anything else. */
static Lookup read_object(const char *path, json_t **object, PlatenError *error)
{
    Buffer text = {0};
    Lookup lookup = read_file(path, MAX_RECORD_BYTES, &text, error);
    if (!read_json(text.data, text.length, object, NULL, error)) {
        lookup = LOOKUP_FAILED;
    }
    if (!json_is_object(*object)) {
        json_decref(*object);
        *object = NULL;
    }
    buffer_free(&text);
    return lookup;
}

Lookup folder_read_summary(const Folder *folder, ReceiptId id, Buffer *summary, PlatenError *error)
{
    if (!has_any_part(folder, id)) { /* As after `rm DIR/0*`, which leaves the summaries. */
        return LOOKUP_MISSING;
    }
    json_t *object = NULL;
    const Lookup lookup =
        read_object(numbered_path(folder, INNER, id, SUMMARY).text, &object, error);
    if (object == NULL) { /* One summary lost to a power cut must not spoil the whole list. */
        return lookup == LOOKUP_FAILED ? LOOKUP_FAILED : LOOKUP_MISSING;
    }
    append_compact_json(summary, object);
    return buffer_ok(summary, error) ? LOOKUP_FOUND : LOOKUP_FAILED;
}

Lookup folder_read_part(const Folder *folder, ReceiptId id, const char *name, Buffer *content,
                        PlatenError *error)
{
    return has_summary(folder, id)
               ? read_file(numbered_path(folder, "", id, name).text, MAX_PART_BYTES, content, error)
               : LOOKUP_MISSING;
}

/* Opening */

static bool take_lock(Folder *folder, PlatenError *error)
{
    if (!folder_make(folder->path, error) || !folder_make(inner_path(folder, "").text, error)) {
        return false;
    }
    const FolderPath path = inner_path(folder, "lock");
    if (folder->lock >= 0) {
        close(folder->lock);
    }
    folder->lock = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (folder->lock < 0) {
        return file_error(error, path.text, "write it", errno);
    }
    /* Any other failure is a file system without locks, which must still be usable. */
    if (!lock_take(folder->lock, 0, false) && errno == EAGAIN) {
        return error_set(error, PLATEN_ERROR_FILE,
                         "%s: another server keeps its receipts here; stop it, or choose another "
                         "folder with --out",
                         folder->path);
    }
    return true;
}

static bool read_manifest(const Folder *folder, ReceiptId *first, PlatenError *error)
{
    const FolderPath path = inner_path(folder, MANIFEST);
    json_t *manifest = NULL;
    const Lookup lookup = read_object(path.text, &manifest, error);
    if (lookup != LOOKUP_FOUND) {
        json_decref(manifest);
        *first = 1;
        return lookup == LOOKUP_MISSING && write_manifest(folder, *first, error);
    }
    const json_int_t version = json_integer_value(json_object_get(manifest, "version"));
    const json_int_t number = json_integer_value(json_object_get(manifest, "first"));
    json_decref(manifest);
    if (version > STORE_VERSION) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: this receipt store has version %lld, and this Platen knows version "
                         "%d; upgrade it, or choose another folder with --out",
                         folder->path, (long long)version, STORE_VERSION);
    }
    *first = (ReceiptId)number;
    return (version >= 1 && number >= 1 && *first <= max_id) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s: the file is damaged; delete it, and the receipts will be found again",
                     path.text);
}

static bool recover_summary(const Folder *folder, ReceiptId id, ReceiptId first, FoundIds *found,
                            PlatenError *error)
{
    if (id < first) {
        return remove_receipt(folder, id, error);
    }
    ReceiptId *ids = array_grow(found->ids, &found->capacity, found->count + 1, sizeof *ids);
    if (ids == NULL) {
        return error_out_of_memory(error);
    }
    found->ids = ids;
    ids[found->count++] = id;
    return true;
}

static bool recover_file(const Folder *folder, const char *name, ReceiptId first, FoundIds *found,
                         PlatenError *error)
{
    const size_t digits = strspn(name, "0123456789");
    const ReceiptId id = strtoull(name, NULL, 10);
    if (digits == 0 || id > max_id || name[digits] != '.') {
        const char *extension = strrchr(name, '.');
        const bool is_temporary = extension != NULL && strcmp(extension, ".tmp") == 0;
        return !is_temporary || remove_file(inner_path(folder, name).text, error);
    }
    const char *part = name + digits + 1;
    if (strcmp(part, SUMMARY) == 0) {
        return recover_summary(folder, id, first, found, error);
    }
    return id >= first && has_summary(folder, id)
               ? move_out(folder, id, part, error)
               : remove_file(inner_path(folder, name).text, error);
}

static bool recover(const Folder *folder, ReceiptId first, IdSpan *span, IdGaps *gaps,
                    PlatenError *error)
{
    const FolderPath path = inner_path(folder, "");
    DIR *entries = opendir(path.text);
    if (entries == NULL) {
        return file_error(error, path.text, "read it", errno);
    }
    FoundIds found = {0};
    bool done = true;
    for (const struct dirent *entry; done && (entry = readdir(entries)) != NULL;) {
        done = recover_file(folder, entry->d_name, first, &found, error);
    }
    closedir(entries);
    done = done && (id_gaps_find(gaps, found.ids, found.count) || error_out_of_memory(error));
    *span = found.count > 0 ? (IdSpan){found.ids[0], found.ids[found.count - 1]}
                            : (IdSpan){first, first - 1};
    free(found.ids);
    return done;
}

bool folder_open(Folder *folder, const char *path, IdSpan *span, IdGaps *gaps, PlatenError *error)
{
    *folder = (Folder){.path = strdup(path), .lock = -1};
    if (folder->path == NULL) {
        return error_out_of_memory(error);
    }
    if (strlen(path) > PATH_SIZE - NAME_ROOM) {
        return file_error(error, path, "keep receipts there", ENAMETOOLONG);
    }
    ReceiptId first = 1;
    return take_lock(folder, error) && read_manifest(folder, &first, error) &&
           recover(folder, first, span, gaps, error);
}

void folder_repair(Folder *folder, ReceiptId first)
{
    if (!path_exists(inner_path(folder, MANIFEST).text) && take_lock(folder, NULL)) {
        (void)write_manifest(folder, first, NULL);
    }
}

void folder_close(Folder *folder)
{
    if (folder->lock >= 0) {
        close(folder->lock);
    }
    free(folder->path);
}
