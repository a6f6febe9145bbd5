#include "emulator/commands/table.h"

#include <string.h>

#include "base/array.h"
#include "base/error.h"

const CommandFamily *command_family_at(size_t index)
{
    static const CommandFamily *const families[] = {
        &feed_commands,   &position_commands, &text_commands,         &charset_commands,
        &kanji_commands,  &image_commands,    &stored_image_commands, &graphics_commands,
        &logo_commands,   &drawing_commands,  &counter_commands,      &barcode_commands,
        &symbol_commands, &page_commands,     &cut_commands,          &mark_commands,
        &device_commands, &status_commands,   &realtime_commands,     &macro_commands,
        &memory_commands, &setup_commands,    &maker_commands,
    };
    return index < ARRAY_LENGTH(families) ? families[index] : NULL;
}

const CommandSpec *command_find(const char *name)
{
    const CommandFamily *family = NULL;
    for (size_t number = 0; (family = command_family_at(number)) != NULL; number++) {
        for (size_t row = 0; row < family->count; row++) {
            if (strcmp(family->commands[row].name, name) == 0) {
                return &family->commands[row];
            }
        }
    }
    return NULL;
}

const CommandSpec *command_starting(const uint8_t *bytes, size_t length)
{
    const CommandSpec *best = NULL;
    const CommandFamily *family = NULL;
    for (size_t index = 0; length > 0 && (family = command_family_at(index)) != NULL; index++) {
        for (size_t row = 0; row < family->count; row++) {
            const CommandSpec *spec = &family->commands[row];
            if (spec->prefix[0] == bytes[0] && spec->prefix_length <= length &&
                memcmp(spec->prefix, bytes, spec->prefix_length) == 0 &&
                (best == NULL || spec->prefix_length > best->prefix_length)) {
                best = spec;
            }
        }
    }
    return best;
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

/* False if it names no command. */
static bool apply_choice(CommandSet *set, const CommandChoice *choice)
{
    const bool all = strcmp(choice->name, "all") == 0;
    for (size_t index = 1; index <= set->count; index++) {
        CommandEntry *entry = &set->entries[index];
        if (all) {
            entry->supported = choice->present;
        } else if (memcmp(entry->spec->name, choice->name, COMMAND_NAME_SIZE) == 0) {
            entry->supported = choice->present;
            return true;
        }
    }
    return all;
}

bool command_set_init(CommandSet *set, const PlatenProfile *profile, PlatenError *error)
{
    const CommandFamily *family = NULL;
    for (size_t number = 0; (family = command_family_at(number)) != NULL; number++) {
        for (size_t row = 0; row < family->count && set->count < COMMAND_SET_CAPACITY; row++) {
            const CommandSpec *spec = &family->commands[row];
            const bool differs = spec->variant != NULL &&
                                 *(const bool *)((const char *)profile + spec->variant_flag);
            add_row(set, differs ? spec->variant : spec);
        }
    }
    for (size_t index = 0; index < profile->commands.count; index++) {
        const CommandChoice *choice = &profile->commands.choices[index];
        if (!apply_choice(set, choice)) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "%s: there is no command \"%s\". Write its name as the command "
                             "reference does, such as \"ESC a\" or \"GS ( k\".",
                             buffer_text(&profile->commands.origins) + choice->origin,
                             choice->name);
        }
    }
    return true;
}
