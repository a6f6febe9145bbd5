#ifndef PLATEN_EMULATOR_RECEIPT_H
#define PLATEN_EMULATOR_RECEIPT_H

#include "base/buffer.h"
#include "emulator/command.h"
#include "emulator/diagnostic.h"
#include "emulator/item.h"
#include "platen.h"
#include "profiles/profile.h"
#include "render/bitmap.h"

/* A command that lint/ looks at again: one with data, or with a parameter that hints at damage. */
typedef struct Landmark {
    const CommandSpec *spec;
    size_t offset, length;
    bool unfinished;
} Landmark;

typedef struct LandmarkList {
    Landmark *entries;
    size_t count;
    size_t capacity;
} LandmarkList;

/* What the printer hands over. It owns all that it points to. */
struct PlatenReceipt {
    char profile_name[PROFILE_NAME_SIZE];
    int dpi;
    Bitmap dots;         /* All sheets, stacked; at least one row. */
    PlatenSheet *sheets; /* At least one. */
    size_t sheet_count;
    ItemList items; /* By sheet, then in the order of printing; `line` counts from 0. */
    PlatenEvent *events;
    size_t event_count;
    DiagnosticList diagnostics; /* By offset. */
    LandmarkList landmarks;
    bool changed_memory;
    Buffer replies;
    Buffer bytes;  /* What the offsets refer to, if the printer was asked to keep it. */
    bool is_blank; /* No ink and no cut paper: the one sheet is a single white row. */
};

#endif
