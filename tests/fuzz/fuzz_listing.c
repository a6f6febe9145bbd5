/* A listing. What it assembles to must survive being written as a listing again. */

#include "base/saved_text.h"
#include "formats/input/listing.h"
#include "formats/trace/disassemble.h"
#include "tests/fuzz/fuzz.h"

enum {
    MAX_ROUND_TRIP_BYTES = 4096
};

static void require_round_trip(const Buffer *bytes, void write(const uint8_t *, size_t, Buffer *))
{
    Buffer notation = {0};
    Buffer again = {0};
    write(bytes->data, bytes->length, &notation);
    REQUIRE(listing_assemble(buffer_text(&notation), notation.length, &again, NULL));
    REQUIRE(buffer_equals(&again, bytes->data, bytes->length));
    buffer_free(&notation);
    buffer_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    Buffer text = {0};
    Buffer job = {0};
    PlatenError error = {0};
    saved_text_decode(bytes, length, &text);
    if (!listing_assemble(buffer_text(&text), text.length, &job, &error)) {
        require_explained(&error);
    } else if (job.length > 0 && job.length <= MAX_ROUND_TRIP_BYTES) {
        require_round_trip(&job, disassemble_bytes);
        require_round_trip(&job, disassemble_text);
    }
    buffer_free(&text);
    buffer_free(&job);
    return 0;
}
