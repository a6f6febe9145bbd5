#include "golden/golden.h"

#include <stdlib.h>
#include <string.h>

#include "golden/record.h"
#include "output/png.h"
#include "system/file.h"

enum {
    MAX_FILE_BYTES = 1 << 30
};

bool golden_encode(const PlatenReceipt *receipt, Sink sink, PlatenError *error)
{
    PngChunk chunk = {.type = PNG_GOLDEN_CHUNK};
    const bool done =
        record_write(receipt, &chunk.data, error) &&
        png_encode(&receipt->dots, 0, receipt->dots.height, receipt->dpi, &chunk, sink, error);
    buffer_free(&chunk.data);
    return done;
}

bool golden_is_lfs_pointer(const uint8_t *bytes, size_t length)
{
    static const char start[] = "version https://git-lfs.";
    return length >= sizeof start - 1 && memcmp(bytes, start, sizeof start - 1) == 0;
}

static bool check_signature(const uint8_t *bytes, size_t length, PlatenError *error)
{
    if (golden_is_lfs_pointer(bytes, length)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "this is a Git LFS pointer, not the picture; fetch it with `git lfs "
                         "pull`, or with `lfs: true` in actions/checkout");
    }
    if (png_has_signature(bytes, length)) {
        return true;
    }
    if (length >= 4 && memcmp(bytes, "\x89PNG", 4) == 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the PNG is damaged, as by a translation of line ends; put `*.png "
                         "binary` in .gitattributes and restore the file");
    }
    return error_set(error, PLATEN_ERROR_INVALID, "the file is damaged: it is %s",
                     length == 0 ? "empty" : "not a PNG");
}

PlatenReceipt *golden_decode(const uint8_t *bytes, size_t length, PlatenError *error)
{
    if (!check_signature(bytes, length, error)) {
        return NULL;
    }
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    if (receipt == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    PngChunk chunk = {.type = PNG_GOLDEN_CHUNK};
    const bool done =
        png_decode(bytes, length, &receipt->dots, &chunk, error) &&
        (chunk.data.length == 0 || record_read(chunk.data.data, chunk.data.length, receipt, error));
    buffer_free(&chunk.data);
    if (!done) {
        platen_receipt_free(receipt);
        return NULL;
    }
    return receipt;
}

PlatenReceipt *golden_read(const char *path, PlatenError *error)
{
    Buffer content = {0};
    PlatenReceipt *receipt = NULL;
    if (file_read(path, MAX_FILE_BYTES, &content, error)) {
        receipt = golden_decode(content.data, content.length, error);
        if (receipt == NULL) {
            error_prefix(error, "%s: ", path);
        }
    }
    buffer_free(&content);
    return receipt;
}
