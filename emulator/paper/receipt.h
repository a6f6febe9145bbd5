#ifndef PLATEN_EMULATOR_PAPER_RECEIPT_H
#define PLATEN_EMULATOR_PAPER_RECEIPT_H

#include "base/buffer.h"

#include "emulator/paper/diagnostic.h"
#include "emulator/paper/item.h"
#include "platen.h"
#include "profiles/profile.h"
#include "render/bitmap.h"

typedef struct CommandSpec CommandSpec;

/* A command that lint/ looks at again: one with data, or with a parameter that hints at damage. */
typedef struct Suspect {
    const CommandSpec *spec;
    size_t offset, length;
    bool unfinished;
} Suspect;

typedef struct SuspectList {
    Suspect *entries;
    size_t count;
    size_t capacity;
} SuspectList;

/* What the printer hands over. It owns all that it points to. */
struct PlatenReceipt {
    Buffer profile_changes; /* As in the profile's origin. */
    char profile_name[PROFILE_NAME_SIZE];
    Typeface face;
    uint64_t font_fingerprint; /* Of the glyphs that drew it; 0 if that is not known. */
    int dpi;
    Bitmap dots;         /* All sheets, stacked; at least one row. */
    PlatenSheet *sheets; /* At least one. */
    size_t sheet_count;
    ItemList items; /* By sheet, then in the order of printing; `line` counts from 0. */
    PlatenEvent *events;
    size_t event_count;
    DiagnosticList diagnostics; /* By offset. */
    SuspectList suspects;
    bool changed_memory;
    Buffer replies;
    Buffer bytes;  /* What the offsets refer to, if the printer was asked to keep it. */
    bool is_blank; /* No ink and no cut paper: the one sheet is a single white row. */
};

/* Adds all the records of a blank receipt to the one that came just before it. False when memory
 * runs out, and then some of them may be missing. */
bool receipt_append_blank(PlatenReceipt *receipt, const PlatenReceipt *blank);

#endif
