#include "cli/setup.h"

#include <stdlib.h>
#include <string.h>

#include "cli/message.h"
#include "system/file.h"

enum {
    DEFAULT_INPUT_MEGABYTES = 256,
    MAX_INPUT_MEGABYTES = 2047,
};

static bool apply_setting(PlatenProfile *profile, const char *setting, PlatenError *error)
{
    const char *equals = strchr(setting, '=');
    if (equals == NULL) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "--set takes KEY=VALUE, such as paper.width=384, not '%s'", setting);
    }
    char *key = strndup(setting, (size_t)(equals - setting));
    if (key == NULL) {
        return error_out_of_memory(error);
    }
    const bool done = platen_profile_set(profile, key, equals + 1, error);
    if (!done) {
        error_prefix(error, "--set: ");
    }
    free(key);
    return done;
}

bool setup_apply_settings(const Arguments *arguments, PlatenProfile *profile, PlatenError *error)
{
    size_t cursor = 0;
    const char *setting = NULL;
    while ((setting = arguments_next(arguments, "set", &cursor)) != NULL) {
        if (!apply_setting(profile, setting, error)) {
            return false;
        }
    }
    return true;
}

PlatenProfile *setup_load_profile(const Arguments *arguments, const char *name, PlatenError *error)
{
    name = name != NULL ? name : arguments_value(arguments, "profile");
    PlatenProfile *profile = platen_profile_load(name != NULL ? name : "default", error);
    if (profile != NULL && !setup_apply_settings(arguments, profile, error)) {
        platen_profile_free(profile);
        return NULL;
    }
    return profile;
}

static bool disable_code(Setup *setup, const char *name, size_t length, PlatenError *error)
{
    Buffer known = {0};
    for (DiagnosticCode code = 0; code < DIAGNOSTIC_CODE_COUNT; code++) {
        if (strlen(diagnostic_name(code)) == length &&
            strncmp(diagnostic_name(code), name, length) == 0) {
            setup->disabled[code] = true;
            buffer_free(&known);
            return true;
        }
        buffer_printf(&known, "%s%s", code > 0 ? ", " : "", diagnostic_name(code));
    }
    error_format(error, PLATEN_ERROR_INVALID,
                 "--disable: there is no code '%.*s'; the codes are %s", (int)length, name,
                 buffer_text(&known));
    buffer_free(&known);
    return false;
}

static bool read_disabled(Setup *setup, const Arguments *arguments, PlatenError *error)
{
    size_t cursor = 0;
    const char *list = NULL;
    while ((list = arguments_next(arguments, "disable", &cursor)) != NULL) {
        for (list += strspn(list, ", "); *list != '\0'; list += strspn(list, ", ")) {
            const size_t length = strcspn(list, ", ");
            if (!disable_code(setup, list, length, error)) {
                return false;
            }
            list += length;
        }
    }
    return true;
}

bool setup_read_state(const Setup *setup, State *state, NvMemory **memory, PlatenError *error)
{
    *memory = setup->state_folder != NULL ? &state->memory : NULL;
    return *memory == NULL ||
           state_open(state, setup->state_folder, setup->profile, STATE_READ, error);
}

void setup_drop_disabled(const Setup *setup, DiagnosticList *diagnostics)
{
    for (size_t index = diagnostics->count; index > 0; index--) {
        DiagnosticCode code = DIAGNOSTIC_CODE_COUNT;
        if (diagnostic_find(diagnostics->entries[index - 1].code, &code) && setup->disabled[code]) {
            diagnostic_list_remove(diagnostics, index - 1);
        }
    }
}

bool setup_load(Setup *setup, const Arguments *arguments, PlatenError *error)
{
    *setup = (Setup){.state_folder = arguments_value(arguments, "state")};
    const char *form = arguments_value(arguments, "input");
    long megabytes = DEFAULT_INPUT_MEGABYTES;
    if ((form != NULL && !input_form_find(form, &setup->form, error)) ||
        !read_disabled(setup, arguments, error) ||
        !arguments_number(arguments, "max-input", 1, MAX_INPUT_MEGABYTES, &megabytes, error)) {
        return false;
    }
    setup->max_input_bytes = (size_t)megabytes << 20;
    setup->profile = setup_load_profile(arguments, NULL, error);
    return setup->profile != NULL;
}

void setup_free(Setup *setup)
{
    platen_profile_free(setup->profile);
    *setup = (Setup){0};
}

bool setup_read_file(const Setup *setup, const char *path, Buffer *content, PlatenError *error)
{
    PlatenError cause;
    if (file_read(path, setup->max_input_bytes, content, &cause)) {
        return true;
    }
    return error_set(error, cause.status, "%s%s", cause.message,
                     cause.status == PLATEN_ERROR_LIMIT ? "; raise it with --max-input" : "");
}

bool setup_decode_job(const Setup *setup, const char *path, Buffer *job, Buffer *notes,
                      PlatenError *error)
{
    const char *recognised = NULL;
    const InputForm *form = setup->form != NULL ? setup->form : input_form_of_path(path);
    if (!input_decode(job, form, &recognised, error)) {
        error_prefix(error, "%s: ", message_input_name(path));
        return false;
    }
    if (recognised != NULL && setup->form == NULL) {
        Buffer own = {0};
        message_append(notes != NULL ? notes : &own, "%s: read as %s", message_input_name(path),
                       recognised);
        message_print(&own, stderr);
        buffer_free(&own);
    }
    return true;
}

bool setup_read_job(const Setup *setup, const char *path, Buffer *job, Buffer *notes,
                    PlatenError *error)
{
    return setup_read_file(setup, path, job, error) &&
           setup_decode_job(setup, path, job, notes, error);
}
