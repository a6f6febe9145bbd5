#include "cli/check_printers.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/message.h"
#include "job/job.h"
#include "profiles/builtin.h"
#include "system/file.h"

/* Loading a profile costs more than printing a receipt, so each is loaded once. */
struct LoadedProfile {
    LoadedProfile *next;
    const Config *config;
    char fallback[PROFILE_NAME_SIZE];
    PlatenProfile *profile;
};

static bool add_rules(Printers *printers, const char *option, IgnoreTarget target,
                      PlatenError *error)
{
    size_t cursor = 0;
    const char *pattern = NULL;
    while ((pattern = arguments_next(printers->arguments, option, &cursor)) != NULL) {
        if (!ignore_add(&printers->rules, target, pattern, error)) {
            error_prefix(error, "--%s: ", option);
            return false;
        }
    }
    return true;
}

bool printers_open(Printers *printers, const Arguments *arguments, PlatenError *error)
{
    *printers = (Printers){.arguments = arguments, .lock = PTHREAD_MUTEX_INITIALIZER};
    const char *state_folder = arguments_value(arguments, "state");
    return setup_load(&printers->setup, arguments, error) &&
           add_rules(printers, "ignore", IGNORE_TEXT, error) &&
           add_rules(printers, "ignore-code", IGNORE_CODE, error) &&
           (state_folder == NULL ||
            state_open(&printers->state, state_folder, NULL, STATE_READ, error));
}

void printers_close(Printers *printers)
{
    while (printers->profiles != NULL) {
        LoadedProfile *loaded = printers->profiles;
        printers->profiles = loaded->next;
        platen_profile_free(loaded->profile);
        free(loaded);
    }
    pthread_mutex_destroy(&printers->lock);
    ignore_free(printers->rules, NULL);
    state_close(&printers->state);
    setup_free(&printers->setup);
}

static const PlatenProfile *find_or_load(Printers *printers, const Config *config,
                                         const char *fallback, PlatenError *error)
{
    for (const LoadedProfile *known = printers->profiles; known != NULL; known = known->next) {
        if (known->config == config && strcmp(known->fallback, fallback) == 0) {
            return known->profile;
        }
    }
    LoadedProfile *loaded = malloc(sizeof *loaded);
    if (loaded == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    const char *chosen = arguments_value(printers->arguments, "profile");
    *loaded = (LoadedProfile){.next = printers->profiles,
                              .config = config,
                              .profile = config_load_profile(config, chosen, fallback, error)};
    if (loaded->profile == NULL ||
        !setup_apply_settings(printers->arguments, loaded->profile, error)) {
        platen_profile_free(loaded->profile);
        free(loaded);
        return NULL;
    }
    snprintf(loaded->fallback, sizeof loaded->fallback, "%s", fallback);
    printers->profiles = loaded;
    return loaded->profile;
}

const PlatenProfile *printers_profile(Printers *printers, const Config *config,
                                      const PlatenReceipt *golden, PlatenError *error)
{
    /* A golden comes from anywhere, so its word is never taken for a path. */
    const bool is_named = golden != NULL && builtin_profile_find(golden->profile_name).stem != NULL;
    pthread_mutex_lock(&printers->lock);
    const PlatenProfile *profile =
        find_or_load(printers, config, is_named ? golden->profile_name : "default", error);
    pthread_mutex_unlock(&printers->lock);
    return profile;
}

PlatenReceipt *printers_print(const Printers *printers, const PlatenProfile *profile,
                              const char *path, Buffer *content, Buffer *notes, PlatenError *error)
{
    Setup setup = printers->setup;
    /* There is nothing to guess, and so nothing to announce for each of a thousand tests. */
    const bool is_listing = setup.form == NULL && strcasecmp(path_extension(path), ".listing") == 0;
    if ((is_listing && !input_form_find("listing", &setup.form, error)) ||
        !setup_decode_job(&setup, path, content, notes, error)) {
        return NULL;
    }
    NvMemory memory = {0};
    const bool has_state = setup.state_folder != NULL;
    const JobOptions options = {profile, has_state ? &memory : NULL,
                                arguments_has(printers->arguments, "flush")};
    PlatenReceipt *receipt = NULL;
    if (!has_state ||
        (state_check_capacity(&printers->state.memory, profile, error) &&
         (nv_memory_copy(&memory, &printers->state.memory) || error_out_of_memory(error)))) {
        receipt =
            job_print((const uint8_t *)buffer_text(content), content->length, &options, error);
    }
    if (receipt == NULL) {
        error_prefix(error, "%s: ", message_input_name(path));
    }
    nv_memory_free(&memory);
    return receipt;
}
