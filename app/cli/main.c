#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/common/arguments.h"
#include "app/cli/common/message.h"
#include "app/cli/common/subcommand.h"
#include "base/os/file.h"
#include "base/os/process.h"
#include "base/spelling.h"

/* NULL asks for the overview. */
static int print_help(const Subcommand *subcommand, FILE *stream)
{
    Buffer text = {0};
    if (subcommand != NULL) {
        help_append_subcommand(&text, subcommand);
    } else {
        help_append_overview(&text);
    }
    const bool printed = message_print(&text, stream);
    buffer_free(&text);
    return printed ? EXIT_DONE : EXIT_TROUBLE;
}

static const Subcommand *find_subcommand(const char *name)
{
    const Subcommand *subcommand = NULL;
    for (size_t index = 0; (subcommand = subcommand_at(index)) != NULL; index++) {
        if (strcmp(subcommand->name, name) == 0) {
            break;
        }
    }
    return subcommand;
}

static int unknown_subcommand(const char *name)
{
    if (name[0] == '-') {
        return message_usage(NULL, "'%s' is not a command; options come after the command", name);
    }
    Spelling spelling = spelling_start(name);
    const Subcommand *subcommand = NULL;
    for (size_t index = 0; (subcommand = subcommand_at(index)) != NULL; index++) {
        spelling_consider(&spelling, subcommand->name);
    }
    if (spelling.nearest != NULL) {
        return message_usage(NULL, "unknown command '%s'; did you mean '%s'?", name,
                             spelling.nearest);
    }
    if (access(name, F_OK) == 0) {
        return message_usage(NULL, "unknown command '%s'; did you mean 'platen render %s'?", name,
                             name);
    }
    return message_usage(NULL, "unknown command '%s'", name);
}

static int run_subcommand(const Subcommand *subcommand, char *const *words, size_t count)
{
    Arguments arguments;
    PlatenError error;
    int status = EXIT_TROUBLE;
    if (!arguments_parse(&arguments, subcommand, words, count, &error)) {
        status = message_usage(subcommand, "%s", error.message);
    } else if (arguments_has(&arguments, "help")) {
        status = print_help(subcommand, stdout);
    } else {
        status = subcommand->run(&arguments);
    }
    arguments_free(&arguments);
    return status;
}

static int run(char *const *words, size_t count)
{
    if (count == 0) {
        print_help(NULL, stderr);
        return EXIT_TROUBLE;
    }
    if (strcmp(words[0], "--version") == 0 || strcmp(words[0], "-V") == 0) {
        printf("platen %s\n", platen_version());
        return EXIT_DONE;
    }
    const bool wants_help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                            strcmp(words[0], "help") == 0;
    if (wants_help && count == 1) {
        return print_help(NULL, stdout);
    }
    const char *name = words[wants_help ? 1 : 0];
    const Subcommand *subcommand = find_subcommand(name);
    if (subcommand == NULL) {
        return unknown_subcommand(name);
    }
    return wants_help ? print_help(subcommand, stdout)
                      : run_subcommand(subcommand, words + 1, count - 1);
}

static int finish_output(int status)
{
    const bool flushed = fflush(stdout) == 0;
    if (flushed && ferror(stdout) == 0) {
        return status;
    }
    PlatenError error;
    if (flushed) {
        /* An earlier write failed, and errno no longer says why. */
        error_format(&error, PLATEN_ERROR_FILE,
                     "standard output: cannot write it: a closed pipe or a full disk");
    } else {
        file_error(&error, "standard output", "write it", errno);
    }
    return message_error(&error);
}

int main(int argc, char **argv)
{
    process_start();
    return finish_output(run(argv + 1, argc > 1 ? (size_t)argc - 1 : 0));
}
