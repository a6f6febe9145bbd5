/* The platen.ini of a folder of goldens, with its regular expressions. */

#include <string.h>

#include "app/cli/check/config.h"
#include "formats/golden/ignore.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/support.h"

static bool use(const ConfigSet *set, const Config *config, PlatenError *error)
{
    static const char line[] = "Caf\xC3\xA9 No. 17   2031-04-05 12:30";
    bool marks[sizeof line] = {0};
    REQUIRE(ignore_mark_text(config_rules(set, config), line, marks, error) ||
            error->status == PLATEN_ERROR_LIMIT);
    REQUIRE(ignore_mark_code(config_rules(set, config), line, marks, error) ||
            error->status == PLATEN_ERROR_LIMIT);
    PlatenIgnore *own = NULL;
    REQUIRE(config_own_rules(config, scratch_path("jobs/r.png"), &own, NULL));
    platen_ignore_free(own);
    PlatenProfile *profile = config_load_profile(config, NULL, error);
    const bool loaded = profile != NULL;
    platen_profile_free(profile);
    return loaded;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    if (memchr(bytes, '/', length) != NULL) {
        return 0; /* With a slash, the profile could be any file of this machine. */
    }
    write_scratch("jobs/.git", "", 0);
    write_scratch("jobs/" CONFIG_FILE_NAME, bytes, length);
    ConfigSet set = {0};
    const Config *config = NULL;
    PlatenError error = {0};
    if (!config_find(&set, scratch_path("jobs"), &config, &error) || !use(&set, config, &error)) {
        require_explained(&error);
    }
    config_set_free(&set);
    scratch_remove();
    return 0;
}
