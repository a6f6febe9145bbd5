/* One barcode or symbol in well-formed commands, so that the time goes into the encoders. An input
 * is a kind, two bytes that lengthen the data, counted functions up to an empty one, and the data.
 */

#include "base/numbers.h"
#include "emulator/state/command.h"
#include "emulator/state/symbol_state.h"
#include "tests/fuzz/fuzz.h"

enum {
    HEAD_BYTES = 3,
    FIRST_SYMBOL = 48,
    FIRST_BARCODE = 65,
    BARCODE_COUNT = 15,
    MOST_DATA_BYTES = 8000,
};

static void append_function(Buffer *job, int kind, const void *function, size_t length)
{
    const uint8_t head[] = {
        GS, '(', 'k', (uint8_t)(length + 1), (uint8_t)((length + 1) >> 8), (uint8_t)kind};
    buffer_append(job, head, sizeof head);
    buffer_append(job, function, length);
}

/* Repeats the last few bytes: the encoders' limits lie beyond what mutation reaches. */
static void append_lengthened(Buffer *out, const uint8_t *head, const uint8_t *data, size_t length)
{
    const size_t unit = min_size(length, head[1] % 16);
    buffer_append(out, data, length);
    for (size_t added = 0; unit > 0 && added < (size_t)head[2] * (1U << head[1] / 32); added++) {
        buffer_append_byte(out, data[length - unit + added % unit]);
    }
    buffer_truncate(out, min_size(out->length, MOST_DATA_BYTES));
}

static void append_symbol(Buffer *job, int kind, const uint8_t *bytes, size_t length)
{
    size_t at = HEAD_BYTES;
    for (; at < length && bytes[at] > 0 && bytes[at] < length - at; at += 1U + bytes[at]) {
        append_function(job, kind, bytes + at + 1, bytes[at]);
    }
    at = min_size(at + 1, length);
    Buffer store = {0};
    buffer_append_text(&store, "P0");
    append_lengthened(&store, bytes, bytes + at, length - at);
    append_function(job, kind, store.data, store.length);
    append_function(job, kind, "Q0", 2);
    buffer_free(&store);
}

static void append_barcode(Buffer *job, int kind, const uint8_t *bytes, size_t length)
{
    Buffer data = {0};
    append_lengthened(&data, bytes, bytes + HEAD_BYTES, length - HEAD_BYTES);
    const uint8_t count = (uint8_t)min_size(data.length, UINT8_MAX);
    const uint8_t head[] = {GS, 'h', 1, GS, 'H', 2, GS, 'k', (uint8_t)kind, count};
    buffer_append(job, head, sizeof head);
    buffer_append(job, data.data, count);
    buffer_free(&data);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    if (length < HEAD_BYTES) {
        return 0;
    }
    Buffer job = {0};
    if (bytes[0] >= FIRST_BARCODE && bytes[0] < FIRST_BARCODE + BARCODE_COUNT) {
        append_barcode(&job, bytes[0], bytes, length);
    } else {
        append_symbol(&job, FIRST_SYMBOL + (bytes[0] & 0x0F) % KIND_COUNT, bytes, length);
    }
    PlatenError error = {0};
    PlatenReceipt *receipt = platen_render(quick_profile(0), job.data, job.length, 0, &error);
    if (receipt == NULL) {
        require_explained(&error);
    } else {
        require_sound(receipt);
    }
    platen_receipt_free(receipt);
    buffer_free(&job);
    return 0;
}
