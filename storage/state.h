#ifndef PLATEN_STORAGE_STATE_H
#define PLATEN_STORAGE_STATE_H

/* The folder of --state, which keeps a printer's non-volatile memory between runs.
 *
 *     state_open(&state, folder, profile, STATE_KEEP, &error);
 *     printer_load_memory(printer, &state.memory);
 *     state_save(&state, printer_memory(printer), &error);    as often as you like
 *     state_close(&state);
 *
 * Locks belong to a process, so within one, hold a folder once and from one thread. */

#include "base/buffer.h"
#include "emulator/nv_memory.h"
#include "platen.h"

typedef enum StateAccess {
    STATE_READ,   /* Takes no lock and makes no folder; cannot be saved. */
    STATE_CHANGE, /* For a moment: others who want to change it wait their turn. */
    STATE_KEEP,   /* For long, as a server does: others who want to change it are refused. */
} StateAccess;

/* `{0}` may be closed. */
typedef struct State {
    NvMemory memory; /* What the folder held; the caller may change it. */
    Buffer path;
    Buffer stored; /* The file as last read or written; empty if there is none. */
    uint64_t stored_revision;
    bool locked;
    int lock_descriptor;
} State;

/* A missing folder is an empty memory. A damaged or newer state is an error, and so is one that
 * does not fit the profile's model; `profile` may be NULL. Close it also after a failure. */
bool state_open(State *state, const char *folder, const PlatenProfile *profile, StateAccess access,
                PlatenError *error);
/* Makes `memory`, which descends from the state's own, what the folder holds: whole, and safe
 * from a power cut. Costs nothing while the revision is that of the last save. */
bool state_save(State *state, const NvMemory *memory, PlatenError *error);
/* Whether state_save would have to write. */
bool state_needs_saving(const State *state, const NvMemory *memory);
/* Whether two openings of a folder found the same in it. */
bool state_found_the_same(const State *first, const State *second);
void state_close(State *state);

/* What stored pictures of both kinds take of the profile's memory.image_bytes. */
size_t state_image_bytes(const NvMemory *memory, const PlatenProfile *profile);
/* A limit error if the memory holds more than the profile's model can. */
bool state_check_capacity(const NvMemory *memory, const PlatenProfile *profile, PlatenError *error);

#endif
