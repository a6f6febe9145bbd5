/* A whole job on one profile, then all that can be made of it. */

#include "emulator/state/nv_memory.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"
#include "formats/input/listing.h"
#include "platen.h"
#include "tests/fuzz/fuzz.h"

enum {
    PROFILE_BITS = 0x1F,
    FLUSH_BIT = 0x20,
    SEQUEL_SHIFT = 6,
};

static void require_golden_matches(const PlatenReceipt *receipt)
{
    Buffer file = {0};
    REQUIRE(platen_golden_write(receipt, platen_buffer_sink(&file), NULL));
    PlatenReceipt *golden = platen_golden_read(file.data, file.length, NULL);
    REQUIRE(golden != NULL);
    PlatenComparison *comparison = platen_compare(golden, receipt, NULL, NULL);
    REQUIRE(comparison != NULL && platen_comparison_same(comparison));
    platen_comparison_free(comparison);
    platen_receipt_free(golden);
    buffer_free(&file);
}

static void require_trace_assembles(const PlatenProfile *profile, const uint8_t *job, size_t length)
{
    Buffer listing = {0};
    Buffer bytes = {0};
    Buffer json = {0};
    PlatenError error = {0};
    REQUIRE(platen_trace_write(profile, NULL, job, length, PLATEN_TRACE_LISTING,
                               platen_buffer_sink(&listing), &error) ||
            error.status == PLATEN_ERROR_LIMIT);
    require_printable(listing.data, listing.length);
    REQUIRE(listing_assemble(buffer_text(&listing), listing.length, &bytes, NULL));
    REQUIRE(buffer_equals(&bytes, job, length));
    REQUIRE(platen_trace_write(profile, NULL, job, length, PLATEN_TRACE_JSON,
                               platen_buffer_sink(&json), &error) ||
            error.status == PLATEN_ERROR_LIMIT);
    buffer_free(&listing);
    buffer_free(&bytes);
    buffer_free(&json);
}

/* No job may leave a state that the next run would refuse. */
static void require_storable(const PlatenMemory *memory, const PlatenProfile *profile)
{
    Buffer file = {0};
    platen_memory_save(memory, &file);
    PlatenMemory *read = platen_memory_load(file.data, file.length, NULL);
    REQUIRE(read != NULL && platen_memory_fits(read, profile, NULL));
    platen_memory_free(read);
    buffer_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const uint8_t choice = take_choice(bytes, &length);
    PlatenMemory memory = {0};
    const PlatenProfile *profile = quick_profile(choice & PROFILE_BITS);
    const unsigned flags = (choice & FLUSH_BIT) != 0 ? PLATEN_RENDER_FLUSH : 0;
    PlatenError error = {0};
    PlatenReceipt *receipt =
        platen_render_with_memory(profile, &memory, bytes, length, flags, &error);
    const int sequel = choice >> SEQUEL_SHIFT;
    if (sequel == 1) {
        require_trace_assembles(profile, bytes, length);
    }
    if (receipt == NULL) {
        require_explained(&error);
        return 0;
    }
    require_sound(receipt);
    require_storable(&memory, profile);
    if (sequel == 2) {
        require_writable(receipt);
    } else if (sequel == 3) {
        require_golden_matches(receipt);
    }
    platen_receipt_free(receipt);
    nv_memory_free(&memory);
    return 0;
}
