#ifndef PLATEN_PROFILES_LOADER_CAPABILITIES_MODEL_H
#define PLATEN_PROFILES_LOADER_CAPABILITIES_MODEL_H

#include <jansson.h>

#include "base/buffer.h"

/* Fills `ini` and `notes` from one member of "profiles". Whatever it holds, the result loads. */
void capabilities_convert_model(const char *key, json_t *entry, PlatenImportedModel *model);

#endif
