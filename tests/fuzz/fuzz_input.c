/* A file in any input form, packet captures included: recognised, then as a form that is named. */

#include "platen.h"
#include "tests/fuzz/fuzz.h"

static void decode(const uint8_t *bytes, size_t length, const PlatenInputForm *form)
{
    Buffer content = {0};
    buffer_append(&content, bytes, length);
    const char *recognised = NULL;
    PlatenError error = {0};
    if (!platen_input_decode(&content, form, &recognised, &error)) {
        require_explained(&error);
    }
    buffer_free(&content);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    size_t form_count = 1;
    while (platen_input_form(form_count) != NULL) {
        form_count++;
    }
    decode(bytes, length, NULL);
    decode(bytes, length, platen_input_form(length % form_count));
    return 0;
}
