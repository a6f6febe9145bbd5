/* A whole job on one profile, then all that can be made of it. */

#include "golden/compare.h"
#include "golden/golden.h"
#include "input/listing.h"
#include "input/trace.h"
#include "job/job.h"
#include "storage/state.h"
#include "storage/state_format.h"
#include "tests/fuzz/fuzz.h"

enum {
    PROFILE_BITS = 0x1F,
    FLUSH_BIT = 0x20,
    SEQUEL_SHIFT = 6,
};

static void require_golden_matches(const PlatenReceipt *receipt)
{
    Buffer file = {0};
    REQUIRE(golden_encode(receipt, sink_to_buffer(&file), NULL));
    PlatenReceipt *golden = golden_decode(file.data, file.length, NULL);
    REQUIRE(golden != NULL);
    Comparison comparison = {0};
    REQUIRE(compare_receipts(&comparison, golden, receipt, NULL, NULL) && comparison.same);
    comparison_free(&comparison);
    platen_receipt_free(golden);
    buffer_free(&file);
}

static void require_trace_assembles(const TraceJob *job)
{
    Buffer listing = {0};
    Buffer bytes = {0};
    Buffer json = {0};
    PlatenError error = {0};
    REQUIRE(trace_listing(job, &listing, &error) || error.status == PLATEN_ERROR_LIMIT);
    require_printable(listing.data, listing.length);
    REQUIRE(listing_assemble(buffer_text(&listing), listing.length, &bytes, NULL));
    REQUIRE(buffer_equals(&bytes, job->bytes, job->length));
    REQUIRE(trace_json(job, &json, &error) || error.status == PLATEN_ERROR_LIMIT);
    buffer_free(&listing);
    buffer_free(&bytes);
    buffer_free(&json);
}

/* No job may leave a state that the next run would refuse. */
static void require_storable(const NvMemory *memory, const PlatenProfile *profile)
{
    Buffer file = {0};
    NvMemory read = {0};
    state_encode(memory, &file);
    REQUIRE(state_decode(file.data, file.length, &read, NULL));
    REQUIRE(state_check_capacity(&read, profile, NULL));
    nv_memory_free(&read);
    buffer_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const uint8_t choice = take_choice(bytes, &length);
    NvMemory memory = {0};
    const JobOptions options = {.profile = quick_profile(choice & PROFILE_BITS),
                                .memory = &memory,
                                .flush = (choice & FLUSH_BIT) != 0};
    PlatenError error = {0};
    PlatenReceipt *receipt = job_print(bytes, length, &options, &error);
    const int sequel = choice >> SEQUEL_SHIFT;
    if (sequel == 1) {
        require_trace_assembles(&(TraceJob){bytes, length, options.profile});
    }
    if (receipt == NULL) {
        require_explained(&error);
        return 0;
    }
    require_sound(receipt);
    require_storable(&memory, options.profile);
    if (sequel == 2) {
        require_writable(receipt);
    } else if (sequel == 3) {
        require_golden_matches(receipt);
    }
    platen_receipt_free(receipt);
    nv_memory_free(&memory);
    return 0;
}
