#include "emulator/command.h"

#include <string.h>

#include "base/array.h"
#include "emulator/commands/families.h"

const CommandFamily *command_family_at(size_t index)
{
    static const CommandFamily *const families[] = {
        &feed_commands,    &position_commands, &text_commands,         &charset_commands,
        &kanji_commands,   &image_commands,    &stored_image_commands, &graphics_commands,
        &barcode_commands, &symbol_commands,   &page_commands,         &cut_commands,
        &mark_commands,    &device_commands,   &status_commands,       &realtime_commands,
        &macro_commands,   &memory_commands,   &setup_commands,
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

size_t command_param_count(const CommandSpec *spec)
{
    size_t count = 0;
    for (const char *letter = spec->params; *letter != '\0'; letter++) {
        count += *letter == 'd' ? 4 : *letter == 'w' ? 2 : 1;
    }
    return count;
}

size_t counted_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return 2 + (size_t)read_word(params);
}
