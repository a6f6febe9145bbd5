/* A golden: a PNG, whose checksums are put right; a PBM; or else the record from a golden's chunk.
 * What is accepted gets compared with a printed receipt. */

#include <stdlib.h>
#include <zlib.h>

#include "emulator/paper/receipt.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"
#include "formats/output/png.h"
#include "tests/fuzz/fuzz.h"

enum {
    SIGNATURE_BYTES = 8,
    CHUNK_FRAME_BYTES = 12, /* Length, type and checksum. */
    MAX_COMPARED_DOTS = 1 << 20,
};

static const PlatenReceipt *printed(void)
{
    static const char job[] = "Tea 2.50\n\x1b{\1No. 17\n\x1dh\x08\x1dk\4A1\0\x1dV\1\x1bp\0\1\1";
    static const PlatenReceipt *receipt;
    if (receipt == NULL) {
        receipt = platen_render(quick_profile(1), (const uint8_t *)job, sizeof job - 1, 0, NULL);
        REQUIRE(receipt != NULL);
    }
    return receipt;
}

static const PlatenIgnore *some_rules(void)
{
    static PlatenIgnore *rules;
    REQUIRE(rules != NULL || ((rules = platen_ignore_new(NULL, NULL)) != NULL &&
                              platen_ignore_add(rules, PLATEN_IGNORE_TEXT, "[0-9]+", NULL) &&
                              platen_ignore_add(rules, PLATEN_IGNORE_CODE, "1", NULL)));
    return rules;
}

static void compare(const PlatenReceipt *old, const PlatenReceipt *new, const PlatenIgnore *rules,
                    bool draws)
{
    PlatenComparison *comparison = platen_compare(old, new, rules, NULL);
    REQUIRE(comparison != NULL);
    if (!platen_comparison_same(comparison)) {
        Buffer words = {0};
        platen_comparison_explain(comparison, &words);
        REQUIRE(words.length > 0);
        require_printable(words.data, words.length);
        REQUIRE(!draws || platen_comparison_draw(comparison, sink_to_nowhere(), NULL));
        const PlatenTerminal terminal = {.columns = 20};
        REQUIRE(!draws || (platen_comparison_overlay(comparison, sink_to_nowhere(), NULL) &&
                           platen_comparison_show(comparison, &terminal, sink_to_nowhere(), NULL)));
        buffer_free(&words);
    }
    platen_comparison_free(comparison);
}

static void mend_checksums(Buffer *file)
{
    for (size_t at = SIGNATURE_BYTES; file->length - at >= CHUNK_FRAME_BYTES;) {
        uint8_t *chunk = file->data + at;
        const size_t length =
            (size_t)chunk[0] << 24 | (size_t)chunk[1] << 16 | (size_t)chunk[2] << 8 | chunk[3];
        if (length > file->length - at - CHUNK_FRAME_BYTES) {
            return;
        }
        const uLong checksum = crc32(0, chunk + 4, (uInt)length + 4);
        for (size_t index = 0; index < 4; index++) {
            chunk[8 + length + index] = (uint8_t)(checksum >> (24 - 8 * index));
        }
        at += CHUNK_FRAME_BYTES + length;
    }
}

static PlatenReceipt *read_record(const uint8_t *bytes, size_t length, PlatenError *error)
{
    const Bitmap *dots = &printed()->dots;
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    REQUIRE(receipt != NULL && bitmap_crop(&receipt->dots, dots, bitmap_bounds(dots)));
    if (!record_read(bytes, length, receipt, error)) {
        platen_receipt_free(receipt);
        return NULL;
    }
    return receipt;
}

static PlatenReceipt *read_golden(const uint8_t *bytes, size_t length, PlatenError *error)
{
    Buffer file = {0};
    buffer_append(&file, bytes, length);
    PlatenReceipt *receipt = NULL;
    if (has_png_signature(bytes, length)) {
        mend_checksums(&file);
        receipt = platen_golden_read(file.data, file.length, error);
    } else {
        receipt = platen_picture_kind(file.data, file.length) == PLATEN_PICTURE_PBM
                      ? platen_picture_read(file.data, file.length, error)
                      : read_record(bytes, length, error);
    }
    buffer_free(&file);
    return receipt;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    PlatenError error = {0};
    PlatenReceipt *golden = read_golden(bytes, length, &error);
    if (golden == NULL) {
        require_explained(&error);
        return 0;
    }
    if ((size_t)golden->dots.width * (size_t)golden->dots.height <= MAX_COMPARED_DOTS) {
        compare(golden, printed(), some_rules(), length % 8 == 0);
        compare(printed(), golden, NULL, false);
        PlatenSketch sketch;
        REQUIRE(platen_sketch(golden, some_rules(), &sketch, NULL));
        PlatenReceipt *again = platen_checker_print(NULL, golden, "Tea\n", 4, &error);
        if (again == NULL) {
            require_explained(&error);
        }
        platen_receipt_free(again);
        if (golden_has_record(golden)) {
            require_writable(golden); /* As the receipt store does. */
        }
    }
    platen_receipt_free(golden);
    return 0;
}
