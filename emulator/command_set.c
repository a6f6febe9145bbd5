#include "emulator/command_set.h"

#include <string.h>

#include "base/error.h"

static uint8_t chain_of(const uint8_t *prefix, bool longer)
{
    return longer ? (uint8_t)(prefix[0] * 97 + prefix[1]) : prefix[0];
}

static void add_row(CommandSet *set, const CommandSpec *spec)
{
    const bool longer = spec->prefix_length > 1;
    uint8_t *chain = &set->chains[chain_of(spec->prefix, longer)];
    set->entries[++set->count] = (CommandEntry){
        .spec = spec, .param_count = (uint8_t)command_param_count(spec), .next = *chain};
    *chain = (uint8_t)set->count;
    set->opens_longer[spec->prefix[0]] = longer;
}

static bool apply_choice(CommandSet *set, const CommandChoice *choice, PlatenError *error)
{
    const bool all = strcmp(choice->name, "all") == 0;
    for (size_t index = 1; index <= set->count; index++) {
        CommandEntry *entry = &set->entries[index];
        if (all) {
            entry->supported = choice->present;
        } else if (strcmp(entry->spec->name, choice->name) == 0) {
            entry->supported = choice->present;
            return true;
        }
    }
    return all || error_set(error, PLATEN_ERROR_INVALID,
                            "%s: there is no command \"%s\". Write its name as the command "
                            "reference does, such as \"ESC a\" or \"GS ( k\".",
                            choice->origin, choice->name);
}

bool command_set_init(CommandSet *set, const PlatenProfile *profile, PlatenError *error)
{
    *set = (CommandSet){0};
    const CommandFamily *family = NULL;
    for (size_t number = 0; (family = command_family_at(number)) != NULL; number++) {
        for (size_t row = 0; row < family->count && set->count < COMMAND_SET_CAPACITY; row++) {
            add_row(set, &family->commands[row]);
        }
    }
    for (size_t index = 0; index < profile->commands.count; index++) {
        if (!apply_choice(set, &profile->commands.choices[index], error)) {
            return false;
        }
    }
    return true;
}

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
