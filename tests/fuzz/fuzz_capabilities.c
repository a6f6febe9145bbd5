/* A capabilities.json. Each model that is imported must load. */

#include <string.h>

#include "base/buffer.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/support.h"

static void require_usable(const PlatenImportedModel *model)
{
    REQUIRE(model->name[0] != '\0');
    REQUIRE(strspn(model->name, "abcdefghijklmnopqrstuvwxyz0123456789-_") == strlen(model->name));
    require_printable(model->notes.data, model->notes.length);
    PlatenProfile *profile =
        platen_profile_load(write_scratch("a.ini", model->ini.data, model->ini.length), NULL);
    REQUIRE(profile != NULL);
    platen_profile_free(profile);
    scratch_remove();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    Buffer file = {0};
    buffer_append(&file, bytes, length);
    PlatenError error = {0};
    PlatenImport *converted =
        platen_import(file.data, file.length, "capabilities.json", (char *[]){NULL}, &error);
    if (converted != NULL) {
        for (size_t index = 0; platen_import_model(converted, index) != NULL; index++) {
            require_usable(platen_import_model(converted, index));
        }
    } else {
        require_explained(&error);
    }
    platen_import_free(converted);
    buffer_free(&file);
    return 0;
}
