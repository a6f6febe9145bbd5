#ifndef PLATEN_INPUT_TRACE_H
#define PLATEN_INPUT_TRACE_H

/* A job as a printer reads it: every byte once, in order, command by command. */

#include "base/buffer.h"
#include "emulator/nv_memory.h"
#include "platen.h"

typedef struct TraceJob {
    const uint8_t *bytes;
    size_t length;
    const PlatenProfile *profile;
    const NvMemory *memory; /* What the printer starts with. May be NULL. */
    /* If set, trace_listing and trace_json call this now and then to have their buffer emptied. */
    bool (*drain)(Buffer *written, PlatenError *error);
} TraceJob;

/* The strings are UTF-8, and lent for the length of the visit. */
typedef struct TraceEntry {
    size_t offset, length;
    const char *name; /* A command's, such as "ESC a"; or "text", "NUL", "unknown" or "data". */
    /* "ok", "ignored", "unsupported", "unknown", "truncated", "deselected" or "unread". */
    const char *status;
    const char *notation; /* Assembles to the entry's bytes. Long data takes several lines. */
    const char *meaning;  /* One line that is safe to print. */
    const char *text;     /* Text only: the characters that the printer reads. Else NULL. */
} TraceEntry;

/* Returns false, having set the error, to end the trace. */
typedef bool TraceVisitor(void *context, const TraceEntry *entry, PlatenError *error);

/* When the printer stops at a limit, the rest of the job is visited as one unread entry, and then
 * this fails with PLATEN_ERROR_LIMIT. So in these three, that error comes with a whole trace. */
bool trace_visit(const TraceJob *job, TraceVisitor *visit, void *context, PlatenError *error);
/* Appends a listing that assembles back to the job. */
bool trace_listing(const TraceJob *job, Buffer *listing, PlatenError *error);
/* Appends {"version": 1, "profile": ..., "commands": [...]}, with an object for each entry. */
bool trace_json(const TraceJob *job, Buffer *json, PlatenError *error);

#endif
