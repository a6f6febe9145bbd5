/* A profile's file. Whatever loads must be shown as a file that loads too, and must print. */

#include <string.h>

#include "profiles/profile.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/support.h"

static void require_shown_faithfully(const PlatenProfile *profile)
{
    Buffer shown = {0};
    Buffer again = {0};
    platen_profile_ini(profile, &shown);
    PlatenProfile *copy =
        platen_profile_load(write_scratch("copy.ini", shown.data, shown.length), NULL);
    REQUIRE(copy != NULL);
    platen_profile_ini(copy, &again);
    REQUIRE(buffer_equals(&again, shown.data, shown.length));
    platen_profile_json(profile, &again);
    REQUIRE(!again.failed);
    platen_profile_free(copy);
    buffer_free(&shown);
    buffer_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    if (memchr(bytes, '/', length) != NULL) {
        return 0; /* With a slash, inherits could name any file of this machine. */
    }
    PlatenError error = {0};
    PlatenProfile *profile = platen_profile_load(write_scratch("a.ini", bytes, length), &error);
    if (profile == NULL) {
        require_explained(&error);
    } else {
        lower_limits(profile);
        print_sampler(profile, NULL);
        if (length % 4 == 0) {
            require_shown_faithfully(profile);
        }
    }
    platen_profile_free(profile);
    scratch_remove();
    return 0;
}
