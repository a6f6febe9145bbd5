#ifndef PLATEN_EMULATOR_STATE_COMMAND_SET_H
#define PLATEN_EMULATOR_STATE_COMMAND_SET_H

#include "emulator/state/command.h"
#include "profiles/profile.h"

enum {
    COMMAND_SET_CAPACITY = 255
};

typedef struct CommandEntry {
    const CommandSpec *spec;
    uint8_t param_count;
    uint8_t next; /* In the same chain; 0 ends it. */
    bool supported;
} CommandEntry;

/* The command table, indexed by prefix, with what one model has. */
typedef struct CommandSet {
    CommandEntry entries[COMMAND_SET_CAPACITY + 1]; /* From 1. */
    size_t count;
    uint8_t chains[256];
    bool opens_longer[SP]; /* By first byte: whether a second one is needed. */
} CommandSet;

/* Finds the command that starts with these bytes, the first of which is below SP. NULL if there
 * is none, or none yet: then `undecided` tells which. */
const CommandEntry *command_set_match(const CommandSet *set, const uint8_t *bytes, size_t available,
                                      bool *undecided);
bool command_set_supports(const CommandSet *set, const CommandSpec *spec);

static inline uint8_t chain_of(const uint8_t *prefix, bool longer)
{
    return longer ? (uint8_t)(prefix[0] * 97 + prefix[1]) : prefix[0];
}

/* The first command with this role that the model has, or NULL. */
const CommandSpec *command_set_find(const CommandSet *set, Role role);

#endif
