/* A capabilities.json. Each model that is imported must load. */

#include <string.h>

#include "profiles/capabilities.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/support.h"

static void require_usable(const ConvertedModel *model)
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
    ConvertedModels converted = {0};
    PlatenError error = {0};
    if (capabilities_convert(&file, "capabilities.json", (char *[]){NULL}, &converted, &error)) {
        for (size_t index = 0; index < converted.count; index++) {
            require_usable(&converted.models[index]);
        }
    } else {
        require_explained(&error);
    }
    converted_models_free(&converted);
    buffer_free(&file);
    return 0;
}
