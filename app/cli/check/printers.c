#include "app/cli/check/printers.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/cli/common/message.h"
#include "base/os/file.h"

/* Loading a profile costs more than printing a receipt, so each is loaded once. */
struct LoadedProfile {
    LoadedProfile *next;
    const Config *config;
    const char *fallback; /* The source of a built-in profile, which stands for its name. */
    PlatenProfile *profile;
};

static bool add_rules(Printers *printers, const char *option, PlatenIgnoreTarget target,
                      PlatenError *error)
{
    size_t cursor = 0;
    const char *pattern = NULL;
    while ((pattern = arguments_next(printers->arguments, option, &cursor)) != NULL) {
        if (!platen_ignore_add(printers->rules, target, pattern, error)) {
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
    printers->rules = platen_ignore_new(NULL, error);
    return printers->rules != NULL && setup_load(&printers->setup, arguments, error) &&
           add_rules(printers, "ignore", PLATEN_IGNORE_TEXT, error) &&
           add_rules(printers, "ignore-code", PLATEN_IGNORE_CODE, error) &&
           (state_folder == NULL ||
            state_folder_open(&printers->state, state_folder, NULL, FOLDER_READ, error));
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
    platen_ignore_free(printers->rules);
    state_folder_close(&printers->state);
    setup_free(&printers->setup);
}

static const PlatenProfile *find_or_load(Printers *printers, const Config *config,
                                         const char *fallback, PlatenError *error)
{
    for (const LoadedProfile *known = printers->profiles; known != NULL; known = known->next) {
        if (known->config == config && known->fallback == platen_profile_source(fallback)) {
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
    loaded->fallback = platen_profile_source(fallback);
    printers->profiles = loaded;
    return loaded->profile;
}

const PlatenProfile *printers_profile(Printers *printers, const Config *config,
                                      const PlatenReceipt *golden, PlatenError *error)
{
    /* A golden comes from anywhere, so its word is never taken for a path. */
    const bool is_named =
        golden != NULL && platen_profile_source(platen_receipt_profile(golden)) != NULL;
    pthread_mutex_lock(&printers->lock);
    const PlatenProfile *profile = find_or_load(
        printers, config, is_named ? platen_receipt_profile(golden) : "default", error);
    pthread_mutex_unlock(&printers->lock);
    return profile;
}

PlatenReceipt *printers_print(const Printers *printers, const PlatenProfile *profile,
                              const char *path, Buffer *content, Buffer *notes, PlatenError *error)
{
    Setup setup = printers->setup;
    /* A listing is not guessed, so there is nothing to announce for each of a thousand tests. */
    setup.form = setup.form != NULL ? setup.form : platen_input_form_of_path(path);
    if (!setup_decode_job(&setup, path, content, notes, error)) {
        return NULL;
    }
    const PlatenMemory *stored = printers->state.memory;
    if (stored != NULL && !platen_memory_fits(stored, profile, error)) {
        error_prefix(error, "%s: ", message_input_name(path));
        return NULL;
    }
    PlatenMemory *memory = stored != NULL ? platen_memory_new(stored, error) : NULL;
    PlatenReceipt *receipt = stored == NULL || memory != NULL
                                 ? setup_print_with(&setup, profile, memory, path, content, error)
                                 : NULL;
    platen_memory_free(memory);
    return receipt;
}
