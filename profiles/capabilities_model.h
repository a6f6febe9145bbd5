#ifndef PLATEN_PROFILES_CAPABILITIES_MODEL_H
#define PLATEN_PROFILES_CAPABILITIES_MODEL_H

#include <jansson.h>

#include "profiles/capabilities.h"

/* Fills `ini` and `notes` from one member of "profiles". Whatever it holds, the result loads. */
void capabilities_convert_model(const char *key, json_t *entry, ConvertedModel *model);

#endif
