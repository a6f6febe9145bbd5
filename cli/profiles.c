#include <string.h>
#include <strings.h>

#include "cli/message.h"
#include "cli/profiles_import.h"
#include "cli/setup.h"
#include "fonts/glyph.h"
#include "output/report.h"
#include "profiles/builtin.h"
#include "profiles/describe.h"

static bool wants_json(const Arguments *arguments)
{
    const char *format = arguments_value(arguments, "format");
    return format != NULL && strcasecmp(format, "json") == 0;
}

static void append_row(const PlatenProfile *profile, Buffer *text)
{
    buffer_printf(text, "%-11s %4d %4d %7d  %s\n", profile->model.name, profile->paper.width,
                  profile->paper.dpi, profile->paper.width / font_metrics(PLATEN_FONT_A).width,
                  profile->model.title);
}

static void append_summary(const PlatenProfile *profile, bool first, Buffer *text)
{
    buffer_append_text(text, first ? "\n  " : ",\n  ");
    report_append(text, json_pack("{sssssisi}", "name", profile->model.name, "title",
                                  profile->model.title, "width", profile->paper.width, "dpi",
                                  profile->paper.dpi));
}

static bool list_profiles(bool as_json, Buffer *text, PlatenError *error)
{
    buffer_append_text(text, as_json ? "{\"version\": 1, \"profiles\": ["
                                     : "NAME        DOTS  DPI COLUMNS  PRINTER\n");
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        PlatenProfile *profile = platen_profile_load(platen_profile_builtin(index), error);
        if (profile == NULL) {
            return false;
        }
        if (as_json) {
            append_summary(profile, index == 0, text);
        } else {
            append_row(profile, text);
        }
        platen_profile_free(profile);
    }
    buffer_append_text(text, as_json ? "]}\n" : "");
    return true;
}

static bool show_source(const char *name, Buffer *text, PlatenError *error)
{
    const char *source = name != NULL ? builtin_profile_find(name).content : NULL;
    if (source != NULL) {
        buffer_append_text(text, source);
        return true;
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "--source needs the name of a built-in profile; 'platen profiles' lists them");
}

/* Only a printer knows the names of commands. */
static bool check_commands(const PlatenProfile *profile, PlatenError *error)
{
    PlatenPrinter *printer = platen_printer_new(profile, error);
    platen_printer_free(printer);
    return printer != NULL;
}

static bool show_profile(const Arguments *arguments, const char *name, Buffer *text,
                         PlatenError *error)
{
    PlatenProfile *profile = setup_load_profile(arguments, name, error);
    const bool valid = profile != NULL && check_commands(profile, error);
    if (valid && wants_json(arguments)) {
        report_append(text, profile_to_json(profile));
        buffer_append_byte(text, '\n');
    } else if (valid) {
        profile_append_ini(profile, text);
    }
    platen_profile_free(profile);
    return valid;
}

static bool describe(const Arguments *arguments, Buffer *text, PlatenError *error)
{
    const char *name = arguments->operand_count > 0 ? arguments->operands[0]
                                                    : arguments_value(arguments, "profile");
    if (arguments_has(arguments, "keys")) {
        profile_append_key_table(text);
        return true;
    }
    if (arguments_has(arguments, "source")) {
        return show_source(name, text, error);
    }
    if (name != NULL || arguments_has(arguments, "set")) {
        return show_profile(arguments, name, text, error);
    }
    return list_profiles(wants_json(arguments), text, error);
}

/* The first option that this use of the command would ignore, or NULL. */
static const char *stray_option(const Arguments *arguments, bool importing)
{
    const bool verbatim = arguments_has(arguments, "keys") || arguments_has(arguments, "source");
    for (size_t index = 0; index < arguments->option_count; index++) {
        const char *name = arguments->options[index].option->name;
        const bool for_import = strcmp(name, "output") == 0 || strcmp(name, "force") == 0;
        const bool for_values = strcmp(name, "format") == 0 || strcmp(name, "set") == 0;
        if (for_import != importing || (verbatim && for_values)) {
            return name;
        }
    }
    return NULL;
}

static int run(const Arguments *arguments)
{
    const bool importing =
        arguments->operand_count > 0 && strcmp(arguments->operands[0], "import") == 0;
    const char *stray = stray_option(arguments, importing);
    if (stray != NULL) {
        return message_usage(arguments->subcommand, "--%s does not apply here", stray);
    }
    if (importing) {
        return profiles_import(arguments);
    }
    if (arguments->operand_count + arguments_has(arguments, "profile") > 1) {
        return message_usage(arguments->subcommand, "name one profile to show, or 'import FILE'");
    }
    Buffer text = {0};
    PlatenError error;
    int status = EXIT_TROUBLE;
    if (!describe(arguments, &text, &error)) {
        message_error(&error);
    } else if (message_print(&text, stdout)) {
        status = EXIT_DONE;
    }
    buffer_free(&text);
    return status;
}

static const Option options[] = {
    {'f', "format", "FORMAT", "How to list or show: text or json. Default: text.", "text|json"},
    {0, "source", NULL, "Show a built-in profile as it is written, with its guesses marked."},
    {0, "keys", NULL, "Describe every key."},
    {'o', "output", "DIR", "Where import writes. Default: profiles."},
    {0, "force", NULL, "Let import replace files that differ."},
    {0},
};

static const Example examples[] = {
    {"platen profiles", "List the built-in models."},
    {"platen profiles tm-t88v > till.ini", "Start a profile of your own."},
    {"platen profiles import capabilities.json TM-P80", "Convert a model of escpos-printer-db."},
    {0},
};

const Subcommand profiles_subcommand = {
    .name = "profiles",
    .summary = "List, show and import printer models",
    .usage = "[PROFILE | import FILE [MODEL...]] [OPTION...]",
    .description = "Lists the built-in printer models. Given a name or an .ini file, checks it and "
                   "shows every key, as a file that -p loads.\n\n"
                   "import converts the capabilities.json of python-escpos or escpos-php into one "
                   ".ini file a model: those that are named, or all.",
    .options = options,
    .common = COMMON_PROFILE,
    .examples = examples,
    .max_operands = SIZE_MAX,
    .run = run,
};
