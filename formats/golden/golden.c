#include "formats/golden/golden.h"

#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "formats/output/pbm_read.h"
#include "formats/output/png.h"

static bool write_golden(const PlatenReceipt *receipt, bool with_findings, PlatenSink sink,
                         PlatenError *error)
{
    if (!golden_has_record(receipt)) {
        return platen_receipt_write(receipt, "png", NULL, sink, error);
    }
    PngChunk chunk = {.type = PNG_GOLDEN_CHUNK};
    const bool done =
        record_write(receipt, with_findings, &chunk.data, error) &&
        encode_png(&receipt->dots, 0, receipt->dots.height, receipt->dpi, &chunk, sink, error);
    buffer_free(&chunk.data);
    return done;
}

bool platen_golden_write(const PlatenReceipt *receipt, PlatenSink sink, PlatenError *error)
{
    return write_golden(receipt, false, sink, error);
}

bool platen_golden_write_pending(const PlatenReceipt *receipt, PlatenSink sink, PlatenError *error)
{
    return write_golden(receipt, true, sink, error);
}

static bool is_lfs_pointer(const uint8_t *bytes, size_t length)
{
    static const char start[] = "version https://git-lfs.";
    return length >= sizeof start - 1 && memcmp(bytes, start, sizeof start - 1) == 0;
}

static bool require_signature(const uint8_t *bytes, size_t length, PlatenError *error)
{
    if (is_lfs_pointer(bytes, length)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "this is a Git LFS pointer, not the picture; fetch it with `git lfs "
                         "pull`, or with `lfs: true` in actions/checkout");
    }
    if (has_png_signature(bytes, length)) {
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

PlatenReceipt *platen_golden_read(const void *bytes, size_t length, PlatenError *error)
{
    if (!require_signature(bytes, length, error)) {
        return NULL;
    }
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    if (receipt == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    PngChunk chunk = {.type = PNG_GOLDEN_CHUNK};
    const bool done =
        decode_png(bytes, length, &receipt->dots, &chunk, error) &&
        (chunk.data.length == 0 || record_read(chunk.data.data, chunk.data.length, receipt, error));
    buffer_free(&chunk.data);
    if (!done) {
        platen_receipt_free(receipt);
        return NULL;
    }
    return receipt;
}

PlatenPictureKind platen_picture_kind(const void *bytes, size_t length)
{
    if (has_png_signature(bytes, length)) {
        return has_png_chunk(bytes, length, PNG_GOLDEN_CHUNK) ? PLATEN_PICTURE_GOLDEN
                                                              : PLATEN_PICTURE_PNG;
    }
    return is_lfs_pointer(bytes, length) ? PLATEN_PICTURE_PNG
           : pbm_is_whole(bytes, length) ? PLATEN_PICTURE_PBM
                                         : PLATEN_PICTURE_NONE;
}

PlatenReceipt *platen_picture_read(const void *bytes, size_t length, PlatenError *error)
{
    const bool is_pbm =
        length >= 2 && *(const char *)bytes == 'P' && is_ascii_digit(((const uint8_t *)bytes)[1]);
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    if (receipt == NULL) {
        error_out_of_memory(error);
    } else if (is_pbm ? !pbm_decode(bytes, length, &receipt->dots, error)
                      : !decode_png(bytes, length, &receipt->dots, NULL, error)) {
        platen_receipt_free(receipt);
        return NULL;
    }
    return receipt;
}
