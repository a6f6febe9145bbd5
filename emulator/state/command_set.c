#include "emulator/state/command_set.h"

const CommandEntry *command_set_match(const CommandSet *set, const uint8_t *bytes, size_t available,
                                      bool *undecided)
{
    const bool longer = set->opens_longer[bytes[0]];
    *undecided = longer && available < 2;
    uint8_t index = *undecided ? 0 : set->chains[chain_of(bytes, longer)];
    for (; index != 0; index = set->entries[index].next) {
        const CommandSpec *spec = set->entries[index].spec;
        if (spec->prefix[0] != bytes[0] || (longer && spec->prefix[1] != bytes[1])) {
            continue;
        }
        if (available < spec->prefix_length) {
            *undecided = true;
            return NULL;
        }
        if (spec->prefix_length < 3 || spec->prefix[2] == bytes[2]) {
            return &set->entries[index];
        }
    }
    return NULL;
}

bool command_set_supports(const CommandSet *set, const CommandSpec *spec)
{
    bool undecided = false;
    const CommandEntry *entry =
        command_set_match(set, spec->prefix, spec->prefix_length, &undecided);
    return entry != NULL && entry->supported;
}

const CommandSpec *command_set_find(const CommandSet *set, Role role)
{
    for (size_t index = 1; index <= set->count; index++) {
        if (set->entries[index].supported && set->entries[index].spec->role == role) {
            return set->entries[index].spec;
        }
    }
    return NULL;
}
