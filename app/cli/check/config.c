#include "app/cli/check/config.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "base/saved_text.h"
#include "base/spelling.h"

enum {
    CONFIG_VERSION = 1,
    MAX_FILE_BYTES = 1 << 20,
};

typedef struct Setting {
    const char *key, *value;
    int line;
} Setting;

struct Config {
    Config *older; /* In the set. */
    const Config *parent;
    char *path;
    IniFile ini;
    Buffer profile; /* A built-in name or a whole path; empty if this file names none. */
    int profile_line;
    Setting *settings;
    size_t setting_count;
    PlatenIgnore *rules;
};

static bool take_version(Config *config, IniEntry *entry, PlatenError *error)
{
    (void)config;
    char *end = NULL;
    const long version = strtol(entry->value, &end, 10);
    if (version < 1 || *end != '\0') {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "version is that of this file's format; write version = %d",
                         CONFIG_VERSION);
    }
    return version <= CONFIG_VERSION ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "format version %ld is newer than this Platen, which reads version %d; "
                     "upgrade Platen",
                     version, CONFIG_VERSION);
}

static bool take_profile(Config *config, IniEntry *entry, PlatenError *error)
{
    if (config->profile_line != 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "line %d has already named a profile; keep one of the two",
                         config->profile_line);
    }
    config->profile_line = entry->line;
    const char *name = entry->value;
    if (!path_is_absolute(name) && (strchr(name, '.') != NULL || path_name(name) != name)) {
        buffer_append(&config->profile, config->path,
                      (size_t)(path_name(config->path) - config->path));
    }
    buffer_append_text(&config->profile, name);
    return buffer_ok(&config->profile, error);
}

static bool take_setting(Config *config, IniEntry *entry, PlatenError *error)
{
    char *equals = strchr(entry->value, '=');
    if (equals == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "set takes KEY=VALUE, as in set = paper.width=384");
    }
    *equals = '\0';
    config->settings[config->setting_count++] =
        (Setting){trim_blanks(entry->value), trim_blanks(equals + 1), entry->line};
    return true;
}

static bool take_text_rule(Config *config, IniEntry *entry, PlatenError *error)
{
    return platen_ignore_add(config->rules, PLATEN_IGNORE_TEXT, entry->value, error);
}

static bool take_code_rule(Config *config, IniEntry *entry, PlatenError *error)
{
    return platen_ignore_add(config->rules, PLATEN_IGNORE_CODE, entry->value, error);
}

static bool take_entry(Config *config, IniEntry *entry, PlatenError *error)
{
    const struct {
        const char *name;
        bool (*take)(Config *config, IniEntry *entry, PlatenError *error);
    } keys[] = {
        {"profile", take_profile},       {"set", take_setting},
        {"ignore", take_text_rule},      {"ignore-code", take_code_rule},
        {"ignore_code", take_code_rule}, {"version", take_version},
    };
    static const char section[] = "check.";
    const char *key = entry->key;
    key += strncasecmp(key, section, sizeof section - 1) == 0 ? sizeof section - 1 : 0;
    entry->value = read_ini_text(entry->value);
    if (entry->value == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "quotes must enclose the whole value; inside them, write a quote twice");
    }
    Spelling spelling = spelling_start(key);
    for (size_t index = 0; index < ARRAY_LENGTH(keys); index++) {
        if (strcasecmp(key, keys[index].name) == 0) {
            return entry->value[0] != '\0'
                       ? keys[index].take(config, entry, error)
                       : error_set(error, PLATEN_ERROR_INVALID,
                                   "%s has no value; put one that starts with ; or # in quotes",
                                   key);
        }
        spelling_consider(&spelling, keys[index].name);
    }
    if (spelling.nearest != NULL) {
        return error_set(error, PLATEN_ERROR_INVALID, "unknown key '%s'; did you mean %s?", key,
                         spelling.nearest);
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "unknown key '%s'; the keys are profile, set, ignore and ignore-code, in no "
                     "section or in [check]",
                     key);
}

static bool read_config(Config *config, PlatenError *error)
{
    Buffer bytes = {0};
    const bool is_read = file_read(config->path, MAX_FILE_BYTES, &bytes, error);
    saved_text_decode((const uint8_t *)buffer_text(&bytes), bytes.length, &config->ini.text);
    buffer_free(&bytes);
    if (!is_read || !parse_ini_file(&config->ini, config->path, error)) {
        return false;
    }
    config->settings = calloc(config->ini.count + 1, sizeof *config->settings);
    if (config->settings == NULL) {
        return error_out_of_memory(error);
    }
    for (size_t index = 0; index < config->ini.count; index++) {
        IniEntry *entry = &config->ini.entries[index];
        if (!take_entry(config, entry, error)) {
            error_prefix(error, "%s:%d: ", config->path, entry->line);
            return false;
        }
    }
    return true;
}

/* Replaces `*config` with the file at `path`, which inherits from it. */
static bool descend(ConfigSet *set, const char *path, const Config **config, PlatenError *error)
{
    for (const Config *known = set->newest; known != NULL; known = known->older) {
        if (strcmp(known->path, path) == 0) {
            *config = known;
            return true;
        }
    }
    Config *added = malloc(sizeof *added);
    if (added == NULL) {
        return error_out_of_memory(error);
    }
    const PlatenIgnore *rules = *config != NULL ? (*config)->rules : set->common_rules;
    *added = (Config){.older = set->newest,
                      .parent = *config,
                      .path = strdup(path),
                      .rules = platen_ignore_new(rules, error)};
    set->newest = added;
    *config = added;
    return added->path != NULL && added->rules != NULL ? read_config(added, error)
                                                       : error_out_of_memory(error);
}

/* Whether the folder of the first `length` bytes holds a name; `path` gets its path. */
static bool holds(const char *folder, size_t length, const char *name, Buffer *path)
{
    buffer_truncate(path, 0);
    buffer_printf(path, "%.*s/%s", (int)length, folder, name);
    return !path->failed && path_exists(buffer_text(path));
}

bool config_find(ConfigSet *set, const char *real_folder, const Config **config, PlatenError *error)
{
    const size_t end = strcmp(real_folder, "/") == 0 ? 0 : strlen(real_folder);
    Buffer path = {0};
    size_t length = end;
    while (length > 0 && !holds(real_folder, length, ".git", &path)) {
        while (--length > 0 && real_folder[length] != '/') {
        }
    }
    *config = NULL;
    bool done = true;
    for (; done && length <= end; length++) {
        if ((length == end || real_folder[length] == '/') &&
            holds(real_folder, length, CONFIG_FILE_NAME, &path)) {
            done = descend(set, buffer_text(&path), config, error);
        }
    }
    done = done && buffer_ok(&path, error);
    buffer_free(&path);
    return done;
}

void config_set_free(ConfigSet *set)
{
    while (set->newest != NULL) {
        Config *config = set->newest;
        set->newest = config->older;
        platen_ignore_free(config->rules);
        free(config->settings);
        buffer_free(&config->profile);
        free_ini_file(&config->ini);
        free(config->path);
        free(config);
    }
}

const PlatenIgnore *config_rules(const ConfigSet *set, const Config *config)
{
    return config != NULL ? config->rules : set->common_rules;
}

/* From the outermost file in, so that the nearest has the last word. They go to the profile, or
 * else to the checker. */
static bool apply_settings(const Config *nearest, PlatenProfile *profile, PlatenChecker *checker,
                           PlatenError *error)
{
    for (const Config *applied = NULL; applied != nearest;) {
        const Config *config = nearest;
        while (config->parent != applied) {
            config = config->parent;
        }
        for (size_t index = 0; index < config->setting_count; index++) {
            const Setting *setting = &config->settings[index];
            if (profile != NULL
                    ? !platen_profile_set(profile, setting->key, setting->value, error)
                    : !platen_checker_set(checker, setting->key, setting->value, error)) {
                error_prefix(error, "%s:%d: ", config->path, setting->line);
                return false;
            }
        }
        applied = config;
    }
    return true;
}

static const Config *find_namer(const Config *config)
{
    while (config != NULL && config->profile_line == 0) {
        config = config->parent;
    }
    return config;
}

bool config_names_profile(const Config *config)
{
    return find_namer(config) != NULL;
}

PlatenProfile *config_load_profile(const Config *config, const char *chosen, PlatenError *error)
{
    const Config *namer = chosen == NULL ? find_namer(config) : NULL;
    const char *name = namer != NULL ? buffer_text(&namer->profile) : chosen;
    PlatenProfile *profile = platen_profile_load(name != NULL ? name : "default", error);
    if (profile == NULL && namer != NULL) {
        error_prefix(error, "%s:%d: ", namer->path, namer->profile_line);
    }
    if (profile != NULL && !apply_settings(config, profile, NULL, error)) {
        platen_profile_free(profile);
        return NULL;
    }
    return profile;
}

bool config_set_up_checker(const Config *config, PlatenChecker *checker, PlatenError *error)
{
    return apply_settings(config, NULL, checker, error);
}
