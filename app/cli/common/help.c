#include "app/cli/common/subcommand.h"

#include <string.h>

enum {
    PAGE_COLUMNS = 80,
    OPTION_HELP_COLUMN = 28,
};

/* Appends words up to the end of a line of `source`, starting at `column`. Returns that end. */
static const char *append_wrapped_line(Buffer *text, const char *source, size_t column)
{
    size_t used = column;
    while (*source != '\0' && *source != '\n') {
        const size_t length = strcspn(source, " \n");
        if (used > column && used + 1 + length > PAGE_COLUMNS) {
            buffer_append_byte(text, '\n');
            buffer_append_repeated(text, ' ', column);
            used = column;
        } else if (used > column) {
            buffer_append_byte(text, ' ');
            used++;
        }
        buffer_append(text, source, length);
        used += length;
        source += length + strspn(source + length, " ");
    }
    return source;
}

static void append_wrapped(Buffer *text, const char *source, size_t column)
{
    for (;;) {
        if (*source == ' ') {
            const size_t length = strcspn(source, "\n");
            buffer_append(text, source, length);
            source += length;
        } else {
            source = append_wrapped_line(text, source, column);
        }
        buffer_append_byte(text, '\n');
        if (source[0] == '\0' || *++source == '\0') {
            return;
        }
        buffer_append_repeated(text, ' ', *source != '\n' ? column : 0);
    }
}

static void append_option(Buffer *text, const Option *option)
{
    const size_t start = text->length;
    if (option->letter != 0) {
        buffer_printf(text, "  -%c, --%s", option->letter, option->name);
    } else {
        buffer_printf(text, "      --%s", option->name);
    }
    if (option->value != NULL) {
        buffer_printf(text, " %s", option->choices != NULL ? option->choices : option->value);
    }
    size_t used = text->length - start;
    if (used + 2 > OPTION_HELP_COLUMN) {
        buffer_append_byte(text, '\n');
        used = 0;
    }
    buffer_append_repeated(text, ' ', OPTION_HELP_COLUMN - used);
    append_wrapped(text, option->help, OPTION_HELP_COLUMN);
}

void help_append_subcommand(Buffer *text, const Subcommand *subcommand)
{
    buffer_printf(text, "usage: platen %s %s\n\n", subcommand->name, subcommand->usage);
    append_wrapped(text, subcommand->description, 0);
    buffer_append_text(text, "\nOptions:\n");
    const Option *option = NULL;
    for (size_t index = 0; (option = subcommand_option(subcommand, index)) != NULL; index++) {
        append_option(text, option);
    }
    if (subcommand->examples == NULL) {
        return;
    }
    buffer_append_text(text, "\nExamples:\n");
    for (const Example *example = subcommand->examples; example->command != NULL; example++) {
        buffer_printf(text, "  %s\n      ", example->command);
        append_wrapped(text, example->purpose, 6);
    }
}

void help_append_overview(Buffer *text)
{
    buffer_append_text(text, "usage: platen COMMAND [ARGUMENT...]\n\n"
                             "Platen is a software ESC/POS receipt printer.\n\nCommands:\n");
    const Subcommand *subcommand = NULL;
    for (size_t index = 0; (subcommand = subcommand_at(index)) != NULL; index++) {
        buffer_printf(text, "  %-10s %s\n", subcommand->name, subcommand->summary);
    }
    buffer_append_text(
        text, "\n'platen COMMAND --help' describes a command; 'platen --version' gives the "
              "release.\nExit status: 0 done, 1 findings or a mismatch, 2 wrong usage, a bad file "
              "or a limit.\n");
}
