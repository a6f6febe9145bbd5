/* A state file, as it is and with its checksum put right. What is accepted gets printed. */

#include <zlib.h>

#include "emulator/state/nv_memory.h"
#include "tests/fuzz/fuzz.h"

enum {
    CHECKSUM_BYTES = 4
};

static void read_state(const uint8_t *bytes, size_t length)
{
    const PlatenProfile *profile = quick_profile((uint8_t)length);
    Buffer again = {0};
    PlatenError error = {0};
    PlatenMemory *memory = platen_memory_load(bytes, length, &error);
    if (memory != NULL && platen_memory_fits(memory, profile, &error)) {
        platen_memory_save(memory, &again);
        REQUIRE(buffer_equals(&again, bytes, length));
        print_sampler(profile, memory);
    } else {
        require_explained(&error);
    }
    buffer_free(&again);
    platen_memory_free(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    read_state(bytes, length);
    if (length > CHECKSUM_BYTES) {
        Buffer mended = {0};
        buffer_append(&mended, bytes, length - CHECKSUM_BYTES);
        const uLong checksum = crc32(0, mended.data, (uInt)mended.length);
        for (int index = 0; index < CHECKSUM_BYTES; index++) {
            buffer_append_byte(&mended, (uint8_t)(checksum >> 8 * index));
        }
        read_state(mended.data, mended.length);
        buffer_free(&mended);
    }
    return 0;
}
