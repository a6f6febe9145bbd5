#ifndef PLATEN_EMULATOR_SNAPSHOT_H
#define PLATEN_EMULATOR_SNAPSHOT_H

/* The settings that decide how the next thing prints, for people to read. Taking and comparing
 * snapshots is cheap enough to do after every command. */

#include "base/buffer.h"
#include "platen.h"

enum {
    SNAPSHOT_SIZE = 25
};

typedef struct Snapshot {
    int values[SNAPSHOT_SIZE];
} Snapshot;

Snapshot snapshot_take(const PlatenPrinter *printer);

/* Each of these takes an index below SNAPSHOT_SIZE. */

/* Such as "Line spacing". */
const char *snapshot_name(size_t index);
/* What the setting acts on: "text", "barcode", "symbol", "all" or "none". */
const char *snapshot_scope(size_t index);
/* Appends such as "30 dots". */
void snapshot_describe(const Snapshot *snapshot, size_t index, const PlatenProfile *profile,
                       Buffer *words);

#endif
