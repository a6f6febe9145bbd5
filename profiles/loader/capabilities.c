/* Converts capabilities.json of escpos-printer-db, which python-escpos and escpos-php use. */
#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/json.h"
#include "base/spelling.h"
#include "profiles/loader/capabilities_model.h"

struct PlatenImport {
    PlatenImportedModel *models;
    size_t count, capacity;
};

enum {
    MAX_STEM_LENGTH = 40
};

static json_t *parse(const void *json, size_t length, const char *label, PlatenError *error)
{
    json_t *root = NULL;
    json_error_t cause;
    if (read_json(json, length, &root, &cause, error) && root == NULL) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "%s:%d: not valid JSON: %s; use the capabilities.json that comes with "
                     "python-escpos or escpos-php",
                     label, cause.line, cause.text);
    }
    return root;
}

/* Runs of anything but letters, digits and "_" become one "-", and only between words. */
static void make_stem(const char *key, char *stem)
{
    size_t length = 0;
    bool gap = false;
    for (; *key != '\0' && length < MAX_STEM_LENGTH; key++) {
        const char letter = (char)(*key >= 'A' && *key <= 'Z' ? *key - 'A' + 'a' : *key);
        const bool plain = strchr("abcdefghijklmnopqrstuvwxyz0123456789_", letter) != NULL;
        if (plain && gap) {
            stem[length++] = '-';
        }
        if (plain) {
            stem[length++] = letter;
        }
        gap = !plain && length > 0;
    }
    stem[length] = '\0';
}

/* `taken` maps each name in use to how often it has been asked for. */
static bool name_model(PlatenImportedModel *model, const char *key, json_t *taken)
{
    char stem[MAX_STEM_LENGTH + 2];
    make_stem(key, stem);
    const char *base = stem[0] != '\0' ? stem : "model";
    snprintf(model->name, sizeof model->name, "%s", base);
    json_t *uses = json_object_get(taken, base);
    while (json_object_get(taken, model->name) != NULL) {
        json_integer_set(uses, json_integer_value(uses) + 1);
        snprintf(model->name, sizeof model->name, "%s-%d", base, (int)json_integer_value(uses));
    }
    return json_object_set_new(taken, model->name, json_integer(1)) == 0;
}

static bool add_model(PlatenImport *converted, const char *key, json_t *entry, json_t *taken,
                      PlatenError *error)
{
    PlatenImportedModel *models =
        array_grow(converted->models, &converted->capacity, converted->count + 1, sizeof *models);
    if (models == NULL) {
        return error_out_of_memory(error);
    }
    converted->models = models;
    PlatenImportedModel *model = &models[converted->count++];
    *model = (PlatenImportedModel){0};
    capabilities_convert_model(key, entry, model);
    return (name_model(model, key, taken) || error_out_of_memory(error)) &&
           buffer_ok(&model->ini, error) && buffer_ok(&model->notes, error);
}

static bool is_wanted(const char *key, char *const *wanted)
{
    for (char *const *name = wanted; *name != NULL; name++) {
        if (strcasecmp(key, *name) == 0) {
            return true;
        }
    }
    return *wanted == NULL;
}

static bool require_known(json_t *profiles, const char *name, const char *label, PlatenError *error)
{
    Spelling spelling = spelling_start(name);
    for (void *at = json_object_iter(profiles); at != NULL;
         at = json_object_iter_next(profiles, at)) {
        if (strcasecmp(json_object_iter_key(at), name) == 0) {
            return true;
        }
        spelling_consider(&spelling, json_object_iter_key(at));
    }
    if (spelling.nearest != NULL) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s: has no model '%s'; did you mean '%s'?",
                         label, name, spelling.nearest);
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "%s: has no model '%s'; name none to import them all", label, name);
}

static bool convert_profiles(json_t *profiles, const char *label, char *const *wanted,
                             PlatenImport *converted, PlatenError *error)
{
    json_t *taken = json_object();
    bool done = taken != NULL || error_out_of_memory(error);
    for (void *at = json_object_iter(profiles); done && at != NULL;
         at = json_object_iter_next(profiles, at)) {
        const char *key = json_object_iter_key(at);
        json_t *entry = json_object_iter_value(at);
        if (is_wanted(key, wanted)) {
            done = json_is_object(entry)
                       ? add_model(converted, key, entry, taken, error)
                       : error_set(error, PLATEN_ERROR_INVALID,
                                   "%s: model '%.80s' is not a JSON object; mend it, or name the "
                                   "models that you want",
                                   label, key);
        }
    }
    json_decref(taken);
    return done;
}

static bool capabilities_convert(const void *json, size_t length, const char *label,
                                 char *const *wanted, PlatenImport *converted, PlatenError *error)
{
    json_t *root = parse(json, length, label, error);
    if (root == NULL) {
        return false;
    }
    json_t *profiles = json_object_get(root, "profiles");
    bool done = json_object_size(profiles) > 0 ||
                error_set(error, PLATEN_ERROR_INVALID,
                          "%s: has no models under \"profiles\"; use the capabilities.json that "
                          "comes with python-escpos or escpos-php",
                          label);
    for (char *const *name = wanted; done && *name != NULL; name++) {
        done = require_known(profiles, *name, label, error);
    }
    done = done && convert_profiles(profiles, label, wanted, converted, error);
    json_decref(root);
    return done;
}

PlatenImport *platen_import(const void *json, size_t length, const char *label, char *const *wanted,
                            PlatenError *error)
{
    PlatenImport *imported = calloc(1, sizeof *imported);
    if (imported == NULL) {
        error_out_of_memory(error);
    } else if (!capabilities_convert(json, length, label, wanted, imported, error)) {
        platen_import_free(imported);
        return NULL;
    }
    return imported;
}

const PlatenImportedModel *platen_import_model(const PlatenImport *imported, size_t index)
{
    return index < imported->count ? &imported->models[index] : NULL;
}

void platen_import_free(PlatenImport *imported)
{
    if (imported != NULL) {
        for (size_t index = 0; index < imported->count; index++) {
            buffer_free(&imported->models[index].ini);
            buffer_free(&imported->models[index].notes);
        }
        free(imported->models);
        free(imported);
    }
}
