/* Prints docs/commands.md from the command table and the built-in profiles. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "emulator/commands/table.h"
#include "emulator/printer.h"

enum {
    MAX_MODELS = 32
};

typedef struct Model {
    const char *name;
    PlatenProfile *profile;
    Printer *printer;
} Model;

typedef struct Models {
    Model entries[MAX_MODELS];
    size_t count;
} Models;

static const char introduction[] =
    "# Commands\n\n"
    "<!-- Made from the command table by ./dev commands. Do not edit. -->\n\n"
    "```sh\n"
    "platen trace testdata/receipts/shop.listing\n"
    "```\n\n"
    "That names each command of a job as this page does. A command that the chosen\n"
    "[model](profiles.md) lacks is reported as `unsupported-command`. As on the printer, it loses\n"
    "its first byte, and after `ESC`, `FS` or `GS` the second; the rest is ordinary data. Those\n"
    "of the form `( x` are skipped whole, unless the profile has `commands.lacking = print`.\n"
    "[Fidelity](fidelity.md) says where Platen may differ from hardware.\n\n"
    "| Column | |\n|---|---|\n"
    "| Bytes | The command in hex, then its parameters: `n` is one byte, `w` two and `d` four, "
    "low byte first. `...` is further bytes, whose number depends on those before |\n"
    "| Where | Blank if it acts anywhere. *Line start*: nothing is on the line, not even a move. "
    "*Empty line*: only moves are. Neither restricts it in page mode. *Real time*: on arrival, "
    "offline too, and inside other commands' data |\n"
    "| Effect | *Drawn*: it shows on the paper. *Simulated*: it changes the printer's state, or "
    "gives a reply or an event. *Accepted*: it is read, and nothing follows |\n"
    "| Models | Those that have it. `default` and `default-58` have every command |\n";

/* Profiles that stand for no one printer are left out. */
static bool load_models(Models *models, PlatenError *error)
{
    const char *name = NULL;
    for (size_t index = 0; (name = platen_profile_builtin(index)) != NULL; index++) {
        if (strncmp(name, "default", strlen("default")) == 0) {
            continue;
        }
        if (models->count == MAX_MODELS) {
            return error_set(error, PLATEN_ERROR_LIMIT, "raise the limit MAX_MODELS");
        }
        Model *model = &models->entries[models->count++];
        *model = (Model){name, platen_profile_load(name, error)};
        model->printer = model->profile != NULL ? platen_printer_new(model->profile, error) : NULL;
        if (model->printer == NULL) {
            return false;
        }
    }
    return true;
}

static void free_models(Models *models)
{
    for (size_t index = 0; index < models->count; index++) {
        platen_printer_free(models->entries[index].printer);
        platen_profile_free(models->entries[index].profile);
    }
}

/* A bar would end the table's cell. */
static void print_name(const CommandSpec *spec)
{
    printf("| `");
    for (const char *character = spec->name; *character != '\0'; character++) {
        printf("%s%c", *character == '|' ? "\\" : "", *character);
    }
    printf("` ");
}

static void print_bytes(const CommandSpec *spec)
{
    for (size_t index = 0; index < spec->prefix_length; index++) {
        printf("%s%02X", index == 0 ? "| `" : " ", spec->prefix[index]);
    }
    for (const char *letter = spec->params; *letter != '\0'; letter++) {
        printf(" %c", *letter == 'b' ? 'n' : *letter);
    }
    printf("%s` ", spec->length != NULL ? " ..." : "");
}

static void print_models(const CommandSpec *spec, const Models *models)
{
    Buffer names = {0};
    size_t count = 0;
    for (size_t index = 0; index < models->count; index++) {
        if (printer_supports(models->entries[index].printer, spec)) {
            buffer_printf(&names, "%s%s", count++ > 0 ? ", " : "", models->entries[index].name);
        }
    }
    printf("| %s |\n", count == models->count ? "All"
                       : count == 0           ? "Only the defaults"
                                              : buffer_text(&names));
    buffer_free(&names);
}

static void print_family(const CommandFamily *family, const Models *models)
{
    static const char *const places[] = {
        [APPLIES_ANYWHERE] = "",
        [APPLIES_AT_LINE_START] = "Line start",
        [APPLIES_AT_STANDARD_LINE_START] = "Line start, standard mode",
        [APPLIES_ON_EMPTY_LINE] = "Empty line",
        [APPLIES_IN_STANDARD_MODE] = "Standard mode",
        [APPLIES_IN_PAGE_MODE] = "Page mode",
        [APPLIES_IN_REAL_TIME] = "Real time",
    };
    static const char *const effects[] = {
        [EFFECT_DRAWN] = "Drawn", [EFFECT_SIMULATED] = "Simulated", [EFFECT_ACCEPTED] = "Accepted"};
    printf("\n## %s\n\n| Command | Bytes | Meaning | Where | Effect | Models |\n"
           "|---|---|---|---|---|---|\n",
           family->title);
    for (size_t row = 0; row < family->count; row++) {
        const CommandSpec *spec = &family->commands[row];
        print_name(spec);
        print_bytes(spec);
        printf("| %s | %s | %s ", spec->summary, places[spec->applies], effects[spec->effect]);
        print_models(spec, models);
    }
}

int main(void)
{
    Models models = {0};
    PlatenError error = {0};
    const bool loaded = load_models(&models, &error);
    if (loaded) {
        fputs(introduction, stdout);
        for (size_t index = 0; command_family_at(index) != NULL; index++) {
            print_family(command_family_at(index), &models);
        }
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    free_models(&models);
    return loaded && fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
