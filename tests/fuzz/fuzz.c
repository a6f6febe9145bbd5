#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/os/file.h"
#include "base/utf8.h"
#include "formats/input/listing.h"
#include "formats/output/format.h"
#include "tests/support/invariants.h"
#include "tests/support/support.h"

enum {
    MAX_PROFILES = 64
};

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    abort();
}

uint8_t take_choice(const uint8_t *bytes, size_t *length)
{
    return *length > 0 ? bytes[--*length] : 0;
}

const char *write_scratch(const char *name, const void *bytes, size_t length)
{
    const char *path = scratch_path(name);
    REQUIRE(folder_make_for(path, NULL) && file_write(path, bytes, length, SURVIVES_KILL, NULL));
    return path;
}

static bool discard(void *context, const void *bytes, size_t length, PlatenError *error)
{
    (void)context;
    Buffer copy = {0};
    buffer_append(&copy, bytes, length);
    const bool done = buffer_ok(&copy, error);
    buffer_free(&copy);
    return done;
}

PlatenSink sink_to_nowhere(void)
{
    return (PlatenSink){discard, NULL};
}

bool buffer_equals(const Buffer *buffer, const void *bytes, size_t length)
{
    return buffer->length == length && (length == 0 || memcmp(buffer->data, bytes, length) == 0);
}

void lower_limits(PlatenProfile *profile)
{
    profile->limits.paper_metres = 1;
    profile->limits.command_megabytes = 1;
    profile->limits.items = 500;
    profile->limits.work_millions = 1;
    profile->limits.work_per_byte = 0;
    profile->limits.findings_per_code = 3;
}

const PlatenProfile *quick_profile(uint8_t choice)
{
    static PlatenProfile *profiles[MAX_PROFILES];
    size_t count = 1;
    while (count < MAX_PROFILES && platen_profile_builtin(count) != NULL) {
        count++;
    }
    const size_t index = choice % count;
    if (profiles[index] == NULL) {
        profiles[index] = platen_profile_load(platen_profile_builtin(index), NULL);
        REQUIRE(profiles[index] != NULL);
        lower_limits(profiles[index]);
    }
    return profiles[index];
}

void require_printable(const void *text, size_t length)
{
    const uint8_t *bytes = text;
    REQUIRE(utf8_is_valid(bytes, length));
    for (size_t index = 0; index < length; index++) {
        REQUIRE(bytes[index] == '\n' || (bytes[index] >= ' ' && bytes[index] != 0x7F));
    }
}

void require_explained(const PlatenError *error)
{
    REQUIRE(error->status != PLATEN_OK && error->status != PLATEN_ERROR_MEMORY);
    REQUIRE(error->message[0] != '\0');
    require_printable(error->message, strlen(error->message));
    REQUIRE(error->status != PLATEN_ERROR_LIMIT || strstr(error->message, "limit") != NULL);
}

void require_sound(const PlatenReceipt *receipt)
{
    const char *flaw = receipt_flaw(receipt);
    if (flaw != NULL) {
        fuzz_fail(__FILE__, __LINE__, flaw);
    }
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        const PlatenDiagnostic *diagnostic = &receipt->diagnostics.entries[index];
        require_printable(diagnostic->message, strlen(diagnostic->message));
        require_printable(diagnostic->cure, strlen(diagnostic->cure));
    }
}

void require_writable(const PlatenReceipt *receipt)
{
    const char *const names[] = {"png", "pbm", "txt", "json"};
    const PlatenOutput options = {.sheet = receipt->sheet_count % 2 * receipt->sheet_count / 2};
    for (size_t index = 0; index < ARRAY_LENGTH(names); index++) {
        const PlatenFormat *format = platen_format_find(names[index]);
        Buffer written = {0};
        REQUIRE(platen_receipt_write(receipt, format->name, &options, platen_buffer_sink(&written),
                                     NULL));
        REQUIRE(!format->is_text || utf8_is_valid(written.data, written.length));
        buffer_free(&written);
    }
}

void print_sampler(const PlatenProfile *profile, PlatenMemory *memory)
{
    static Buffer job;
    if (job.length == 0) {
        Buffer listing = {0};
        REQUIRE(file_read("tests/fuzz/seeds/job/sampler.listing", SIZE_MAX, &listing, NULL));
        REQUIRE(listing_assemble(buffer_text(&listing), listing.length, &job, NULL));
        buffer_free(&listing);
    }
    PlatenError error = {0};
    PlatenReceipt *receipt =
        platen_render_with_memory(profile, memory, job.data, job.length, 0, &error);
    if (receipt == NULL) {
        require_explained(&error);
        return;
    }
    require_sound(receipt);
    require_writable(receipt);
    platen_receipt_free(receipt);
}
