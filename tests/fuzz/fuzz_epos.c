/* An ePOS-Print document, translated for any model. What it becomes must then print. */

#include <string.h>

#include "tests/fuzz/fuzz.h"

/* Unless the document brings bytes of its own, every command must be whole and somebody's. */
static void require_well_formed(const PlatenReceipt *receipt)
{
    const PlatenDiagnostic *diagnostic = NULL;
    for (size_t index = 0; (diagnostic = platen_receipt_diagnostic(receipt, index)) != NULL;
         index++) {
        REQUIRE(strcmp(diagnostic->code, "truncated-command") != 0);
        REQUIRE(strcmp(diagnostic->code, "unknown-command") != 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const PlatenProfile *profile = quick_profile(take_choice(bytes, &length));
    Buffer content = {0};
    Buffer notes = {0};
    buffer_append(&content, bytes, length);
    /* Data that a model refuses is read as commands, as by the hardware. */
    const char *text = buffer_text(&content);
    const bool is_plain = strlen(text) == length && strstr(text, "command") == NULL &&
                          strstr(text, "barcode") == NULL && strstr(text, "image") == NULL;
    (void)platen_input_is_epos(&content, NULL);
    PlatenError error = {0};
    if (platen_epos_translate(&content, profile, &notes, &error)) {
        require_printable(notes.data, notes.length);
        PlatenReceipt *receipt = platen_render(profile, content.data, content.length, 0, NULL);
        if (receipt != NULL) {
            require_sound(receipt);
        }
        if (receipt != NULL && is_plain) {
            require_well_formed(receipt);
        }
        platen_receipt_free(receipt);
    } else {
        require_explained(&error);
        REQUIRE(strncmp(error.message, "line ", strlen("line ")) == 0);
    }
    buffer_free(&notes);
    buffer_free(&content);
    return 0;
}
