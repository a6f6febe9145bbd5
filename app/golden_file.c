#include "app/golden_file.h"

#include <stdio.h>

#include "base/os/file.h"

enum {
    MAX_FILE_BYTES = 1 << 30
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

bool file_is_golden(const char *path)
{
    uint8_t signature[8];
    FILE *file = fopen(path, "rb");
    const size_t length = file != NULL ? fread(signature, 1, sizeof signature, file) : 0;
    if (file != NULL) {
        fclose(file);
    }
    Buffer content = {0};
    /* Without the memory to tell, it is safer to take a PNG for a golden. */
    PlatenError error = {PLATEN_OK};
    const bool is_golden =
        platen_picture_kind(signature, length) == PLATEN_PICTURE_PNG &&
        (file_read(path, MAX_FILE_BYTES, &content, &error)
             ? platen_picture_kind(content.data, content.length) == PLATEN_PICTURE_GOLDEN
             : error.status == PLATEN_ERROR_MEMORY);
    buffer_free(&content);
    return is_golden;
}
