#include "app/cli/check/config.h"

#include <errno.h>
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

/* An ignore rule in the section of one golden. */
typedef struct OwnRule {
    const char *golden; /* Its path from the config's folder. */
    PlatenIgnoreTarget target;
    const char *pattern;
} OwnRule;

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
    OwnRule *own_rules;
    size_t own_rule_count;
};

/* By its own name, or by that of its job. */
static bool names_golden(const IniEntry *entry)
{
    return *path_extension(entry->section) != '\0';
}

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

static bool take_rule(Config *config, IniEntry *entry, PlatenIgnoreTarget target,
                      PlatenError *error)
{
    if (!names_golden(entry)) {
        return platen_ignore_add(config->rules, target, entry->value, error);
    }
    const char *golden = entry->section + (strncmp(entry->section, "./", 2) == 0 ? 2 : 0);
    config->own_rules[config->own_rule_count++] = (OwnRule){golden, target, entry->value};
    /* A mistake is told now, with its line. */
    PlatenIgnore *trial = platen_ignore_new(NULL, error);
    const bool is_valid = trial != NULL && platen_ignore_add(trial, target, entry->value, error);
    platen_ignore_free(trial);
    return is_valid;
}

static bool take_entry(Config *config, IniEntry *entry, PlatenError *error)
{
    static const struct {
        const char *name;
        bool (*take)(Config *config, IniEntry *entry, PlatenError *error); /* NULL for a rule. */
        PlatenIgnoreTarget target;
    } keys[] = {
        {"profile", take_profile},
        {"set", take_setting},
        {"version", take_version},
        {"ignore", NULL, PLATEN_IGNORE_TEXT},
        {"ignore-code", NULL, PLATEN_IGNORE_CODE},
        {"ignore_code", NULL, PLATEN_IGNORE_CODE},
        {"ignore-area", NULL, PLATEN_IGNORE_AREA},
        {"ignore_area", NULL, PLATEN_IGNORE_AREA},
    };
    static const char section[] = "check.";
    const char *key = names_golden(entry) ? entry->name : entry->key;
    key += strncasecmp(key, section, sizeof section - 1) == 0 ? sizeof section - 1 : 0;
    entry->value = read_ini_text(entry->value);
    if (entry->value == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "quotes must enclose the whole value; inside them, write a quote twice");
    }
    Spelling spelling = spelling_start(key);
    for (size_t index = 0; index < ARRAY_LENGTH(keys); index++) {
        if (strcasecmp(key, keys[index].name) != 0) {
            spelling_consider(&spelling, keys[index].name);
            continue;
        }
        if (entry->value[0] == '\0') {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "%s has no value; put one that starts with ; or # in quotes", key);
        }
        if (keys[index].take != NULL && names_golden(entry)) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "a golden's section takes only ignore rules; move %s above it", key);
        }
        return keys[index].take != NULL ? keys[index].take(config, entry, error)
                                        : take_rule(config, entry, keys[index].target, error);
    }
    if (spelling.nearest != NULL && strchr(key, '.') == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID, "unknown key '%s'; did you mean %s?", key,
                         spelling.nearest);
    }
    return error_set(
        error, PLATEN_ERROR_INVALID,
        "unknown key '%s'; the keys are profile, set, ignore, ignore-code and ignore-area, in no "
        "section or in [check]; rules for one golden go in a section such as [sale.png]",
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
    config->own_rules = calloc(config->ini.count + 1, sizeof *config->own_rules);
    if (config->settings == NULL || config->own_rules == NULL) {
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
        free(config->own_rules);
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

static bool have_same_stem(const char *path, const char *other)
{
    const size_t length = (size_t)(path_extension(path) - path);
    return length == (size_t)(path_extension(other) - other) && strncmp(path, other, length) == 0;
}

static bool add_own_rules(const Config *nearest, const char *real_path, PlatenIgnore **rules,
                          PlatenError *error)
{
    for (const Config *config = nearest; config != NULL; config = config->parent) {
        const size_t folder = (size_t)(path_name(config->path) - config->path);
        for (size_t index = 0; index < config->own_rule_count; index++) {
            const OwnRule *rule = &config->own_rules[index];
            if (strncmp(real_path, config->path, folder) != 0 ||
                !have_same_stem(real_path + folder, rule->golden)) {
                continue;
            }
            *rules = *rules != NULL ? *rules : platen_ignore_new(nearest->rules, error);
            if (*rules == NULL || !platen_ignore_add(*rules, rule->target, rule->pattern, error)) {
                return false;
            }
        }
    }
    return true;
}

bool config_own_rules(const Config *config, const char *golden, PlatenIgnore **rules,
                      PlatenError *error)
{
    const Config *holder = config;
    while (holder != NULL && holder->own_rule_count == 0) {
        holder = holder->parent;
    }
    if (holder == NULL) {
        return true;
    }
    Buffer path = {0};
    buffer_printf(&path, "%.*s.", (int)(path_name(golden) - golden), golden);
    char *folder = path.failed ? NULL : realpath(buffer_text(&path), NULL);
    /* A folder that is yet to be made has no golden to compare. */
    bool done = folder != NULL || (!path.failed && errno != ENOMEM) || error_out_of_memory(error);
    if (folder != NULL) {
        buffer_truncate(&path, 0);
        buffer_printf(&path, "%s/%s", strcmp(folder, "/") != 0 ? folder : "", path_name(golden));
        done = buffer_ok(&path, error) && add_own_rules(config, buffer_text(&path), rules, error);
    }
    if (!done) {
        platen_ignore_free(*rules);
        *rules = NULL;
    }
    free(folder);
    buffer_free(&path);
    return done;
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
