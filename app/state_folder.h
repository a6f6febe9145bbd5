#ifndef PLATEN_APP_STATE_FOLDER_H
#define PLATEN_APP_STATE_FOLDER_H

/* The folder of --state, which keeps a printer's non-volatile memory between runs.
 *
 *     state_folder_open(&state, folder, profile, FOLDER_KEEP, &error);
 *     platen_printer_load_memory(printer, state.memory, &error, NULL);
 *     state_folder_save(&state, platen_printer_memory(printer), &error);    as often as you like
 *     state_folder_close(&state);
 *
 * Locks belong to a process, so within one, hold a folder once and from one thread. */

#include "base/buffer.h"
#include "platen.h"

typedef enum FolderAccess {
    FOLDER_READ,   /* Takes no lock and makes no folder; cannot be saved. */
    FOLDER_CHANGE, /* For a moment: others who want to change it wait their turn. */
    FOLDER_KEEP,   /* For long, as a server does: others who want to change it are refused. */
} FolderAccess;

/* `{0}` may be closed. */
typedef struct StateFolder {
    PlatenMemory *memory; /* What the folder held; the caller may change it. */
    Buffer path;
    Buffer stored; /* The file as last read or written; empty if there is none. */
    bool locked;
    int lock_descriptor;
} StateFolder;

/* A missing folder is an empty memory. A damaged or newer state is an error, and so is one that
 * does not fit the profile's model; `profile` may be NULL. Close it also after a failure. */
bool state_folder_open(StateFolder *state, const char *folder, const PlatenProfile *profile,
                       FolderAccess access, PlatenError *error);
/* Makes `memory`, which descends from the state's own, what the folder holds: whole, and safe
 * from a power cut. The file is left alone if it holds the same. */
bool state_folder_save(StateFolder *state, const PlatenMemory *memory, PlatenError *error);
/* Whether state_folder_save would have to write. */
bool state_folder_needs_saving(const StateFolder *state, const PlatenMemory *memory);
/* Whether two openings of a folder found the same in it. */
bool state_folder_found_the_same(const StateFolder *first, const StateFolder *second);
void state_folder_close(StateFolder *state);

#endif
