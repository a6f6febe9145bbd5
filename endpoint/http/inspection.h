#ifndef PLATEN_ENDPOINT_INSPECTION_H
#define PLATEN_ENDPOINT_INSPECTION_H

#include "input/trace.h"

/* Appends the Inspection of openapi.json: a job's commands, and how they change the printer's
 * settings. `form` says what the job was read as, or is NULL. `error` must not be NULL. */
bool inspection_json(const TraceJob *job, const char *form, Buffer *json, PlatenError *error);

#endif
