#include "emulator/state/command.h"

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

size_t command_length_field(const CommandSpec *spec)
{
    return spec->length == counted_length || spec->params[0] == 'd' ? command_param_count(spec) : 0;
}

const CommandForm *command_form(const CommandSpec *spec, const uint8_t *params, size_t count)
{
    for (const CommandForm *form = spec->forms; form != NULL && form->meaning != NULL; form++) {
        bool fits = true;
        for (size_t key = 0, at = command_length_field(spec); key < 2; key++, at++) {
            fits = fits && (form->key[key] == ANY || (at < count && form->key[key] == params[at]));
        }
        if (fits) {
            return form;
        }
    }
    return NULL;
}

unsigned command_traits(const Command *command)
{
    if (command->spec == NULL) {
        return 0;
    }
    const CommandForm *form = command_form(command->spec, command->params, command->param_count);
    return command->spec->traits | (form != NULL ? form->traits : 0);
}

size_t no_parameters(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)params;
    (void)available;
    return 0;
}

size_t one_parameter(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)params;
    (void)available;
    return 1;
}
