#include "app/golden_file.h"

#include <stdio.h>

#include "base/bytes.h"
#include "base/os/file.h"

enum {
    MAX_FILE_BYTES = 1 << 30,
    SIGNATURE_BYTES = 8,
    CHUNK_HEAD_BYTES = 8,
    CHUNK_CHECK_BYTES = 4,
};

bool golden_read_bytes(const char *path, Buffer *content, PlatenError *error)
{
    return file_read(path, MAX_FILE_BYTES, content, error);
}

PlatenReceipt *golden_read(const char *path, PlatenError *error)
{
    Buffer content = {0};
    PlatenReceipt *receipt = NULL;
    if (golden_read_bytes(path, &content, error)) {
        receipt = platen_golden_read(content.data, content.length, error);
        if (receipt == NULL) {
            error_prefix(error, "%s: ", path);
        }
    }
    buffer_free(&content);
    return receipt;
}

/* Goes from a chunk's head, past its data and its check value, to the next head. */
static bool read_next_head(FILE *file, uint8_t head[CHUNK_HEAD_BYTES])
{
    const uint32_t length = read_ordered(head, 4, true);
    return length <= MAX_FILE_BYTES &&
           fseek(file, (long)length + CHUNK_CHECK_BYTES, SEEK_CUR) == 0 &&
           fread(head, CHUNK_HEAD_BYTES, 1, file) == 1;
}

/* Tries each chunk's head as if it were the first, since a roll's whole PNG is megabytes. */
bool file_is_golden(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return false;
    }
    uint8_t start[SIGNATURE_BYTES + CHUNK_HEAD_BYTES] = {0};
    PlatenPictureKind kind = platen_picture_kind(start, fread(start, 1, sizeof start, file));
    while (kind == PLATEN_PICTURE_PNG && read_next_head(file, start + SIGNATURE_BYTES)) {
        kind = platen_picture_kind(start, sizeof start);
    }
    fclose(file);
    return kind == PLATEN_PICTURE_GOLDEN;
}
