#include "cli/profiles_import.h"

#include <string.h>
#include <sys/stat.h>

#include "cli/message.h"
#include "profiles/capabilities.h"
#include "system/file.h"

enum {
    MAX_DATABASE_BYTES = 16 << 20 /* Over a hundred times the real one. */
};

typedef bool ModelAction(const ConvertedModel *model, const char *path, PlatenError *error);

static bool for_each_model(const ConvertedModels *converted, const char *folder,
                           ModelAction *action, PlatenError *error)
{
    const bool has_slash = folder[strlen(folder) - 1] == '/';
    Buffer path = {0};
    bool done = true;
    for (size_t index = 0; done && index < converted->count; index++) {
        const ConvertedModel *model = &converted->models[index];
        buffer_truncate(&path, 0);
        buffer_printf(&path, "%s%s%s.ini", folder, has_slash ? "" : "/", model->name);
        done = buffer_check(&path, error) && action(model, buffer_text(&path), error);
    }
    buffer_free(&path);
    return done;
}

static bool check_nothing_is_lost(const ConvertedModel *model, const char *path, PlatenError *error)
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

static bool write_model(const ConvertedModel *model, const char *path, PlatenError *error)
{
    if (!file_write(path, model->ini.data, model->ini.length, SURVIVES_KILL, error)) {
        return false;
    }
    Buffer report = {0};
    message_append(&report, "%s", path);
    for (const char *line = buffer_text(&model->notes); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        message_append(&report, "  %.*s", (int)length, line);
        line += length + 1;
    }
    const bool done = buffer_check(&report, error) && message_print(&report, stdout);
    buffer_free(&report);
    return done;
}

int profiles_import(const Arguments *arguments)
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
    ConvertedModels converted = {0};
    PlatenError error;
    const bool done = file_read(path, MAX_DATABASE_BYTES, &file, &error) &&
                      capabilities_convert(&file, message_input_name(path), arguments->operands + 2,
                                           &converted, &error) &&
                      (arguments_has(arguments, "force") ||
                       for_each_model(&converted, folder, check_nothing_is_lost, &error)) &&
                      folder_make(folder, &error) &&
                      for_each_model(&converted, folder, write_model, &error);
    converted_models_free(&converted);
    buffer_free(&file);
    return done ? EXIT_DONE : message_error(&error);
}
