#include <string.h>
#include <sys/stat.h>

#include "app/cli/common/message.h"
#include "app/cli/common/setup.h"
#include "base/buffer.h"
#include "base/json.h"
#include "base/os/file.h"

static void append_row(const PlatenProfile *profile, Buffer *text)
{
    buffer_printf(text, "%-11s %4d %4d %7d  %s\n", platen_profile_text(profile, "model.name"),
                  platen_profile_number(profile, "paper.width"),
                  platen_profile_number(profile, "paper.dpi"), platen_profile_columns(profile),
                  platen_profile_text(profile, "model.title"));
}

static void append_summary(const PlatenProfile *profile, bool first, Buffer *text)
{
    buffer_append_text(text, first ? "\n  " : ",\n  ");
    append_json(text, json_pack("{sssssisi}", "name", platen_profile_text(profile, "model.name"),
                                "title", platen_profile_text(profile, "model.title"), "width",
                                platen_profile_number(profile, "paper.width"), "dpi",
                                platen_profile_number(profile, "paper.dpi")));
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
    const char *source = name != NULL ? platen_profile_source(name) : NULL;
    if (source != NULL) {
        buffer_append_text(text, source);
        return true;
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "--source needs the name of a built-in profile; 'platen profiles' lists them");
}

/* Only a printer knows the names of commands. */
static bool require_known_commands(const PlatenProfile *profile, PlatenError *error)
{
    PlatenPrinter *printer = platen_printer_new(profile, error);
    platen_printer_free(printer);
    return printer != NULL;
}

static bool show_profile(const Arguments *arguments, const char *name, Buffer *text,
                         PlatenError *error)
{
    PlatenProfile *profile = setup_load_profile(arguments, name, error);
    const bool valid = profile != NULL && require_known_commands(profile, error);
    if (valid && arguments_is(arguments, "format", "json")) {
        platen_profile_json(profile, text);
        buffer_append_byte(text, '\n');
    } else if (valid) {
        platen_profile_ini(profile, text);
    }
    platen_profile_free(profile);
    return valid;
}

static bool describe(const Arguments *arguments, Buffer *text, PlatenError *error)
{
    const char *name = arguments->operand_count > 0 ? arguments->operands[0]
                                                    : arguments_value(arguments, "profile");
    if (arguments_has(arguments, "keys")) {
        platen_profile_keys(text);
        return true;
    }
    if (arguments_has(arguments, "source")) {
        return show_source(name, text, error);
    }
    if (name != NULL || arguments_has(arguments, "set")) {
        return show_profile(arguments, name, text, error);
    }
    return list_profiles(arguments_is(arguments, "format", "json"), text, error);
}

enum {
    MAX_DATABASE_BYTES = 16 << 20 /* Over a hundred times the real one. */
};

typedef bool ModelAction(const PlatenImportedModel *model, const char *path, PlatenError *error);

static bool for_each_model(const PlatenImport *converted, const char *folder, ModelAction *action,
                           PlatenError *error)
{
    const bool has_slash = *path_name(folder) == '\0';
    Buffer path = {0};
    bool done = true;
    const PlatenImportedModel *model = NULL;
    for (size_t index = 0; done && (model = platen_import_model(converted, index)) != NULL;
         index++) {
        buffer_truncate(&path, 0);
        buffer_printf(&path, "%s%s%s.ini", folder, has_slash ? "" : "/", model->name);
        done = buffer_ok(&path, error) && action(model, buffer_text(&path), error);
    }
    buffer_free(&path);
    return done;
}

static bool require_nothing_is_lost(const PlatenImportedModel *model, const char *path,
                                    PlatenError *error)
{
    struct stat facts;
    if (lstat(path, &facts) != 0) {
        return true;
    }
    Buffer old = {0};
    const bool same = S_ISREG(facts.st_mode) && file_read(path, model->ini.length, &old, NULL) &&
                      old.length == model->ini.length &&
                      memcmp(old.data, model->ini.data, old.length) == 0;
    buffer_free(&old);
    return same || error_set(error, PLATEN_ERROR_FILE,
                             "%s: exists and differs, so nothing was written; choose another "
                             "folder with -o, or replace it with --force",
                             path);
}

static bool write_model(const PlatenImportedModel *model, const char *path, PlatenError *error)
{
    if (!file_write(path, model->ini.data, model->ini.length, SURVIVES_KILL, error)) {
        return false;
    }
    Buffer summary = {0};
    message_append(&summary, "%s", path);
    for (const char *line = buffer_text(&model->notes); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        message_append(&summary, "  %.*s", (int)length, line);
        line += length + 1;
    }
    const bool done = buffer_ok(&summary, error) && message_print(&summary, stdout);
    buffer_free(&summary);
    return done;
}

static int profiles_import(const Arguments *arguments)
{
    const char *folder = arguments_value(arguments, "output");
    folder = folder != NULL ? folder : "profiles";
    if (arguments->operand_count < 2) {
        return message_usage(arguments->subcommand, "import needs a capabilities.json");
    }
    if (folder[0] == '\0' || strcmp(folder, "-") == 0) {
        return message_usage(arguments->subcommand, "-o names a folder: each model is a file");
    }
    const char *path = arguments->operands[1];
    Buffer file = {0};
    PlatenError error;
    PlatenImport *converted = file_read(path, MAX_DATABASE_BYTES, &file, &error)
                                  ? platen_import(file.data, file.length, message_input_name(path),
                                                  arguments->operands + 2, &error)
                                  : NULL;
    const bool done = converted != NULL &&
                      (arguments_has(arguments, "force") ||
                       for_each_model(converted, folder, require_nothing_is_lost, &error)) &&
                      folder_make(folder, &error) &&
                      for_each_model(converted, folder, write_model, &error);
    platen_import_free(converted);
    buffer_free(&file);
    return done ? EXIT_DONE : message_error(&error);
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
