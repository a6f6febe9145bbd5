/* Finds a profile's file and those that it inherits from, and applies them from the base up. */

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/ini_file.h"
#include "base/numbers.h"
#include "base/os/file.h"
#include "base/saved_text.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "profiles/loader/builtin.h"
#include "profiles/loader/keys.h"

enum {
    MAX_FILE_BYTES = 1 << 20,
    MAX_LAYERS = 32,
};

/* One file of a chain of inheritance. */
typedef struct Layer {
    Buffer path;  /* Empty for a built-in profile. */
    Buffer label; /* The path or name, fit to print. */
    bool is_builtin;
    IniFile ini;
    struct stat identity;
    const char *parent; /* What it inherits from; NULL for default. */
    int parent_line;
} Layer;

/* From the profile that was asked for down to default. */
typedef struct Chain {
    Layer layers[MAX_LAYERS];
    size_t count;
    const void *text; /* Of the first layer. If it is given, no file is read. */
    size_t text_length;
} Chain;

static bool at_line(const Layer *layer, int line, PlatenError *error)
{
    error_prefix(error, "%s:%d: ", buffer_text(&layer->label), line);
    return false;
}

static bool has_ini_suffix(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot != NULL && strcasecmp(dot, ".ini") == 0;
}

static bool refuse_name(const char *name, PlatenError *error)
{
    Buffer message = {0};
    buffer_append_text(&message, "unknown profile \"");
    utf8_append_printable(&message, name, strnlen(name, 200));
    buffer_append_text(&message, "\"; name an .ini file, or one of");
    Spelling spelling = spelling_start(name);
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        buffer_printf(&message, "%s %s", index > 0 ? "," : "", platen_profile_builtin(index));
        spelling_consider(&spelling, platen_profile_builtin(index));
    }
    if (spelling.nearest != NULL) {
        buffer_printf(&message, "; did you mean %s?", spelling.nearest);
    }
    if (buffer_ok(&message, error)) {
        error_format(error, PLATEN_ERROR_INVALID, "%s", buffer_text(&message));
    }
    buffer_free(&message);
    return false;
}

EmbeddedFile builtin_profile_find(const char *name)
{
    size_t index = 0;
    while (builtin_profile_at(index).stem != NULL &&
           strcasecmp(name, builtin_profile_at(index).stem) != 0) {
        index++;
    }
    return builtin_profile_at(index);
}

static bool read_builtin(Layer *layer, const char *name)
{
    const EmbeddedFile file = builtin_profile_find(name);
    const char *root = platen_profile_builtin(0);
    if (file.stem != NULL) {
        layer->is_builtin = true;
        buffer_append_text(&layer->label, file.stem);
        buffer_append_text(&layer->ini.text, file.content);
        layer->parent = file.stem != root ? root : NULL;
    }
    return file.stem != NULL;
}

/* A relative path counts from the folder of the file that holds it. ".ini" may be left out. */
static bool find_file(Layer *layer, const char *name, const char *heir_path, PlatenError *error)
{
    if (!path_is_absolute(name)) {
        buffer_append(&layer->path, heir_path, (size_t)(path_name(heir_path) - heir_path));
    }
    buffer_append_text(&layer->path, name);
    const size_t length = layer->path.length;
    if (stat(buffer_text(&layer->path), &layer->identity) == 0 && strcmp(name, "-") != 0 &&
        !S_ISDIR(layer->identity.st_mode)) {
        return buffer_ok(&layer->path, error);
    }
    buffer_append_text(&layer->path, ".ini");
    if (stat(buffer_text(&layer->path), &layer->identity) == 0) {
        return buffer_ok(&layer->path, error);
    }
    /* For something that looks like a path, the attempt to read it says best what is wrong. */
    buffer_truncate(&layer->path, length);
    return buffer_ok(&layer->path, error) &&
           (path_name(name) != name || has_ini_suffix(name) || refuse_name(name, error));
}

static bool read_file(Layer *layer, PlatenError *error)
{
    Buffer bytes = {0};
    const bool done = file_read(buffer_text(&layer->path), MAX_FILE_BYTES, &bytes, error);
    if (done) {
        saved_text_decode(bytes.data, bytes.length, &layer->ini.text);
        utf8_append_printable(&layer->label, layer->path.data, layer->path.length);
        layer->parent = platen_profile_builtin(0);
    }
    buffer_free(&bytes);
    return done;
}

static bool require_no_cycle(const Chain *chain, const Layer *layer, PlatenError *error)
{
    for (const Layer *heir = chain->layers; heir < layer; heir++) {
        if (heir->identity.st_dev == layer->identity.st_dev &&
            heir->identity.st_ino == layer->identity.st_ino) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "inherits leads in a circle back to %s; let one of the files inherit "
                             "from a built-in profile",
                             buffer_text(&heir->label));
        }
    }
    return true;
}

static bool add_layer(Chain *chain, const char *name, PlatenError *error)
{
    if (chain->count == MAX_LAYERS) {
        return error_set(error, PLATEN_ERROR_LIMIT,
                         "inherits passes the limit of %d files; 'platen profiles FILE' writes "
                         "several as one",
                         MAX_LAYERS);
    }
    const char *heir_path =
        chain->count > 0 ? buffer_text(&chain->layers[chain->count - 1].path) : "";
    Layer *layer = &chain->layers[chain->count++];
    *layer = (Layer){0};
    if (chain->text != NULL && chain->count == 1) {
        saved_text_decode(chain->text, chain->text_length, &layer->ini.text);
        utf8_append_printable(&layer->label, name, strlen(name));
        layer->parent = platen_profile_builtin(0);
    } else if (chain->text != NULL && builtin_profile_find(name).stem == NULL) {
        return error_set(
            error, PLATEN_ERROR_INVALID,
            "a profile given as text can inherit only from a built-in one, which \"%.100s\" is not",
            name);
    }
    return (layer->parent != NULL || read_builtin(layer, name) ||
            (find_file(layer, name, heir_path, error) && read_file(layer, error) &&
             require_no_cycle(chain, layer, error))) &&
           buffer_ok(&layer->label, error);
}

/* These belong above the first section, and are also taken where people tend to put them. */
static bool is_header(const IniEntry *entry, const char *name)
{
    static const char section[] = "model.";
    const bool in_model = strncasecmp(entry->key, section, sizeof section - 1) == 0;
    return strcasecmp(entry->key + (in_model ? sizeof section - 1 : 0), name) == 0;
}

static char *take_text(char *value, PlatenError *error)
{
    char *text = read_ini_text(value);
    if (text == NULL) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "quotes must enclose the whole value; inside them, write a quote twice");
    }
    return text;
}

static bool require_version(char *value, PlatenError *error)
{
    const char *text = read_ini_plain(value);
    char *end = NULL;
    const long version = strtol(text + strspn(text, "\"'"), &end, 10);
    if (version < 1 || end[strspn(end, "\"'")] != '\0') {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "version is that of the profile format; write version = %d",
                         PROFILE_FORMAT_VERSION);
    }
    return version <= PROFILE_FORMAT_VERSION ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "profile format version %ld is newer than this Platen, which reads version "
                     "%d; upgrade Platen",
                     version, PROFILE_FORMAT_VERSION);
}

/* Takes the entries that are about the file itself out of its list. */
static bool take_headers(Layer *layer, PlatenError *error)
{
    IniFile *ini = &layer->ini;
    if (ini->count == 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: sets no key; 'platen profiles default' shows a whole profile",
                         buffer_text(&layer->label));
    }
    size_t kept = 0;
    for (size_t index = 0; index < ini->count; index++) {
        const IniEntry *entry = &ini->entries[index];
        bool valid = true;
        if (is_header(entry, "version")) {
            valid = require_version(entry->value, error);
        } else if (is_header(entry, "inherits")) {
            layer->parent = take_text(entry->value, error);
            layer->parent_line = entry->line;
            valid = layer->parent != NULL;
        } else {
            ini->entries[kept++] = *entry;
        }
        if (!valid) {
            return at_line(layer, entry->line, error);
        }
    }
    ini->count = kept;
    return true;
}

static bool read_chain(Chain *chain, const char *name, PlatenError *error)
{
    for (const Layer *heir = NULL; name != NULL; name = heir->parent) {
        if (!add_layer(chain, name, error)) {
            return heir != NULL && at_line(heir, heir->parent_line, error);
        }
        Layer *layer = &chain->layers[chain->count - 1];
        if (!parse_ini_file(&layer->ini, buffer_text(&layer->label), error) ||
            !take_headers(layer, error)) {
            return false;
        }
        heir = layer;
    }
    return true;
}

/* A file that does not name its model must not pass for the one that it inherits from. */
static void name_after_file(PlatenProfile *profile, const Layer *layer)
{
    const char *name = path_name(buffer_text(&layer->label));
    size_t length = strlen(name);
    if (has_ini_suffix(name) && length > strlen(".ini")) {
        length -= strlen(".ini");
    }
    length = utf8_clip(name, min_size(length, PROFILE_NAME_SIZE - 1));
    memset(&profile->model, 0, sizeof profile->model);
    memcpy(profile->model.name, name, length);
}

static bool apply_commands(PlatenProfile *profile, const Layer *layer, const IniEntry *entry,
                           const KeyTarget *target, PlatenError *error)
{
    Buffer origin = {0};
    buffer_printf(&origin, "%s:%d", buffer_text(&layer->label), entry->line);
    const bool done =
        buffer_ok(&origin, error) &&
        setting_apply(profile, target, read_ini_names(entry->value), buffer_text(&origin), error);
    buffer_free(&origin);
    return done;
}

static bool apply_entry(PlatenProfile *profile, const Layer *layer, const IniEntry *entry,
                        const KeyTarget *target, PlatenError *error)
{
    const KeyType type = target->key->type;
    if (type == KEY_COMMANDS) {
        return apply_commands(profile, layer, entry, target, error);
    }
    char *value = type == KEY_TEXT ? take_text(entry->value, error) : read_ini_plain(entry->value);
    return value != NULL && setting_apply(profile, target, value, NULL, error);
}

static bool find_key(const IniEntry *entry, KeyTarget *target, PlatenError *error)
{
    const char *dot = strrchr(entry->key, '.');
    return profile_key_find(entry->key, target, error) ||
           (dot != NULL && strcasecmp(dot, ".inherits") == 0 &&
            error_set(error, PLATEN_ERROR_INVALID, "move inherits above the first [section]"));
}

/* Three passes, so that the order of a file's lines matters only among commands. */
static bool apply_entries(PlatenProfile *profile, const Layer *layer, KeyTarget *targets,
                          PlatenError *error)
{
    const IniEntry *entries = layer->ini.entries;
    for (size_t index = 0; index < layer->ini.count; index++) {
        if (!find_key(&entries[index], &targets[index], error) ||
            (setting_goes_first(&targets[index]) &&
             !apply_entry(profile, layer, &entries[index], &targets[index], error))) {
            return at_line(layer, entries[index].line, error);
        }
    }
    for (size_t index = 0; index < layer->ini.count; index++) {
        if (!setting_goes_first(&targets[index]) &&
            !apply_entry(profile, layer, &entries[index], &targets[index], error)) {
            return at_line(layer, entries[index].line, error);
        }
    }
    for (size_t index = 0; index < layer->ini.count; index++) {
        if (!setting_agrees(profile, &targets[index], error)) {
            return at_line(layer, entries[index].line, error);
        }
    }
    return true;
}

static bool apply_layer(PlatenProfile *profile, const Layer *layer, PlatenError *error)
{
    KeyTarget *targets = calloc(layer->ini.count + 1, sizeof *targets);
    if (targets == NULL) {
        return error_out_of_memory(error);
    }
    name_after_file(profile, layer);
    const bool done = apply_entries(profile, layer, targets, error);
    free(targets);
    return done;
}

static PlatenProfile *load(const char *name_or_path, const void *text, size_t length,
                           PlatenError *error)
{
    Chain chain;
    chain.count = 0;
    chain.text = text;
    chain.text_length = length;
    PlatenProfile *profile = calloc(1, sizeof *profile);
    bool done =
        profile != NULL ? read_chain(&chain, name_or_path, error) : error_out_of_memory(error);
    while (chain.count > 0) {
        Layer *layer = &chain.layers[--chain.count];
        done = done && (layer->is_builtin || profile_keep_base(profile, error)) &&
               apply_layer(profile, layer, error);
        if (done && layer->is_builtin) {
            profile->origin.face_is_chosen = false;
        }
        buffer_free(&layer->path);
        buffer_free(&layer->label);
        free_ini_file(&layer->ini);
    }
    if (!done || (profile->origin.base != NULL && !profile_note_changes(profile, error))) {
        platen_profile_free(profile);
        return NULL;
    }
    return profile;
}

PlatenProfile *platen_profile_load(const char *name_or_path, PlatenError *error)
{
    return load(name_or_path, NULL, 0, error);
}

PlatenProfile *platen_profile_parse(const char *name, const void *text, size_t length,
                                    PlatenError *error)
{
    return load(name, length > 0 ? text : "", length, error);
}

const char *platen_profile_source(const char *name)
{
    return builtin_profile_find(name).content;
}

/* This and the next leave the base to their callers. */
static void free_own(PlatenProfile *profile)
{
    if (profile != NULL) {
        free(profile->commands.choices);
        buffer_free(&profile->commands.origins);
        free(profile->origin.changes);
        free(profile);
    }
}

static PlatenProfile *copy_own(const PlatenProfile *profile)
{
    PlatenProfile *copy = malloc(sizeof *copy);
    if (copy == NULL) {
        return NULL;
    }
    *copy = *profile;
    const char *changes = profile->origin.changes;
    const size_t size = profile->commands.count * sizeof(CommandChoice);
    copy->commands.choices = malloc(size + 1);
    copy->commands.capacity = copy->commands.count;
    copy->commands.origins = (Buffer){0};
    buffer_append(&copy->commands.origins, profile->commands.origins.data,
                  profile->commands.origins.length);
    copy->origin.base = NULL;
    copy->origin.changes = changes != NULL ? strdup(changes) : NULL;
    if (copy->commands.choices == NULL || copy->commands.origins.failed ||
        (changes != NULL && copy->origin.changes == NULL)) {
        free_own(copy);
        return NULL;
    }
    memcpy(copy->commands.choices, profile->commands.choices, size);
    return copy;
}

void platen_profile_free(PlatenProfile *profile)
{
    free_own(profile != NULL ? profile->origin.base : NULL);
    free_own(profile);
}

PlatenProfile *profile_copy(const PlatenProfile *profile, PlatenError *error)
{
    const PlatenProfile *base = profile->origin.base;
    PlatenProfile *copy = copy_own(profile);
    if (copy != NULL && base != NULL) {
        copy->origin.base = copy_own(base);
    }
    if (copy == NULL || (base != NULL && copy->origin.base == NULL)) {
        free_own(copy);
        error_out_of_memory(error);
        return NULL;
    }
    return copy;
}

const char *platen_profile_builtin(size_t index)
{
    return builtin_profile_at(index).stem;
}
