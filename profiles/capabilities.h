#ifndef PLATEN_PROFILES_CAPABILITIES_H
#define PLATEN_PROFILES_CAPABILITIES_H

/* Converts capabilities.json of escpos-printer-db, which python-escpos and escpos-php use. */

#include "base/buffer.h"

typedef struct ConvertedModel {
    char name[64]; /* Unique, and safe as a file's name: only a-z, 0-9, "-" and "_". */
    Buffer ini;
    Buffer notes; /* A line for each thing that was guessed or could not be carried over. */
} ConvertedModel;

/* `{0}` is empty. */
typedef struct ConvertedModels {
    ConvertedModel *models;
    size_t count;
    size_t capacity;
} ConvertedModels;

/* Converts the models in `wanted`, which ends with NULL, or all if that is empty. `label` names
 * the file in messages. Free the result also after a failure. */
bool capabilities_convert(const Buffer *file, const char *label, char *const *wanted,
                          ConvertedModels *converted, PlatenError *error);
void converted_models_free(ConvertedModels *converted);

#endif
