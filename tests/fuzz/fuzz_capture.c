/* A capture file: its only printer's stream, and then its second stream. */

#include "platen.h"
#include "tests/fuzz/fuzz.h"

static void decode(const uint8_t *bytes, size_t length, const char *stream)
{
    Buffer content = {0};
    Buffer streams = {0};
    buffer_append(&content, bytes, length);
    const PlatenInputForm *form = NULL;
    const char *recognised = NULL;
    PlatenError error = {0};
    REQUIRE(platen_input_form_find("pcap", &form, NULL));
    if (platen_input_decode_stream(&content, form, stream, &recognised, &streams, &error)) {
        REQUIRE(recognised != NULL && content.length > 0 && content.length < length);
    } else {
        require_explained(&error);
    }
    buffer_free(&content);
    buffer_free(&streams);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    decode(bytes, length, NULL);
    decode(bytes, length, "2");
    return 0;
}
