#include "app/cli/common/setup.h"

#include <stdlib.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "base/os/file.h"

enum {
    DEFAULT_INPUT_MEGABYTES = 256,
    MAX_INPUT_MEGABYTES = 2047,
};

static bool apply_setting(const char *setting, PlatenProfile *profile, PlatenChecker *checker,
                          PlatenError *error)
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
    const bool done = profile != NULL ? platen_profile_set(profile, key, equals + 1, error)
                                      : platen_checker_set(checker, key, equals + 1, error);
    if (!done) {
        error_prefix(error, "--set: ");
    }
    free(key);
    return done;
}

bool setup_apply_settings(const Arguments *arguments, PlatenProfile *profile,
                          PlatenChecker *checker, PlatenError *error)
{
    size_t cursor = 0;
    const char *setting = NULL;
    while ((setting = arguments_next(arguments, "set", &cursor)) != NULL) {
        if (!apply_setting(setting, profile, checker, error)) {
            return false;
        }
    }
    return true;
}

PlatenProfile *setup_load_profile(const Arguments *arguments, const char *name, PlatenError *error)
{
    name = name != NULL ? name : arguments_value(arguments, "profile");
    PlatenProfile *profile = platen_profile_load(name != NULL ? name : "default", error);
    if (profile != NULL && !setup_apply_settings(arguments, profile, NULL, error)) {
        platen_profile_free(profile);
        return NULL;
    }
    return profile;
}

static bool disable_code(Setup *setup, const char *name, size_t length, PlatenError *error)
{
    Buffer known = {0};
    for (size_t code = 0; platen_diagnostic_code(code) != NULL; code++) {
        if (strlen(platen_diagnostic_code(code)) == length &&
            strncmp(platen_diagnostic_code(code), name, length) == 0) {
            setup->disabled |= UINT64_C(1) << code;
            buffer_free(&known);
            return true;
        }
        buffer_printf(&known, "%s%s", code > 0 ? ", " : "", platen_diagnostic_code(code));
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

bool setup_read_state(const Setup *setup, StateFolder *state, PlatenError *error)
{
    return setup->state_folder == NULL ||
           state_folder_open(state, setup->state_folder, setup->profile, FOLDER_READ, error);
}

bool setup_load(Setup *setup, const Arguments *arguments, PlatenError *error)
{
    *setup = (Setup){.state_folder = arguments_value(arguments, "state"),
                     .stream = arguments_value(arguments, "stream"),
                     .flags = arguments_has(arguments, "flush") ? PLATEN_RENDER_FLUSH : 0};
    const char *form = arguments_value(arguments, "input");
    long megabytes = DEFAULT_INPUT_MEGABYTES;
    if ((form != NULL && !platen_input_form_find(form, &setup->form, error)) ||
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

/* `lines` gets what the user should know of how the job was read. */
static bool decode(const Setup *setup, const char *path, Buffer *job, Buffer *lines,
                   PlatenError *error)
{
    const PlatenInputForm *form =
        setup->form != NULL ? setup->form : platen_input_form_of_path(path);
    if (platen_input_is_epos(job, form)) {
        buffer_append_text(lines, setup->form == NULL ? "read as ePOS-Print XML\n" : "");
        return platen_epos_translate(job, setup->profile, lines, error);
    }
    const char *recognised = NULL;
    Buffer streams = {0};
    const bool done =
        platen_input_decode_stream(job, form, setup->stream, &recognised, &streams, error);
    if (done && recognised != NULL && (setup->form == NULL || streams.length > 0)) {
        buffer_printf(lines, "read as %s%s%s", recognised,
                      streams.length > 0 ? ", with --stream 1 of these: " : "",
                      buffer_text(&streams));
    }
    lines->failed |= streams.failed;
    buffer_free(&streams);
    return done;
}

bool setup_decode_job(const Setup *setup, const char *path, Buffer *job, Buffer *notes,
                      PlatenError *error)
{
    Buffer lines = {0};
    Buffer own = {0};
    const bool done = decode(setup, path, job, &lines, error) && buffer_ok(&lines, error);
    if (!done) {
        error_prefix(error, "%s: ", message_input_name(path));
    }
    for (const char *line = buffer_text(&lines); done && *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        message_append(notes != NULL ? notes : &own, "%s: %.*s", message_input_name(path),
                       (int)length, line);
        line += length + (line[length] == '\n');
    }
    message_print(&own, stderr);
    buffer_free(&own);
    buffer_free(&lines);
    return done;
}

bool setup_read_job(const Setup *setup, const char *path, Buffer *job, Buffer *notes,
                    PlatenError *error)
{
    return setup_read_file(setup, path, job, error) &&
           setup_decode_job(setup, path, job, notes, error);
}

void setup_drop_disabled(const Setup *setup, PlatenReceipt *receipt)
{
    for (size_t code = 0; receipt != NULL && setup->disabled >> code != 0; code++) {
        if ((setup->disabled >> code & 1) != 0) {
            platen_receipt_drop_diagnostics(receipt, platen_diagnostic_code(code));
        }
    }
}

PlatenReceipt *setup_print_with(const Setup *setup, const PlatenProfile *profile,
                                PlatenMemory *memory, const char *path, const Buffer *job,
                                PlatenError *error)
{
    PlatenReceipt *receipt =
        platen_render_with_memory(profile, memory, job->data, job->length, setup->flags, error);
    if (receipt == NULL) {
        error_prefix(error, "%s: ", message_input_name(path));
    }
    setup_drop_disabled(setup, receipt);
    return receipt;
}

/* If another process has changed the folder since it was read, the job is printed again. */
static bool keep_changes(const Setup *setup, const char *path, const Buffer *job,
                         const StateFolder *read, PlatenReceipt **receipt, PlatenError *error)
{
    StateFolder locked = {0};
    bool done =
        state_folder_open(&locked, setup->state_folder, setup->profile, FOLDER_CHANGE, error);
    if (done && state_folder_found_the_same(read, &locked)) {
        done = state_folder_save(&locked, read->memory, error);
    } else if (done) {
        platen_receipt_free(*receipt);
        *receipt = setup_print_with(setup, setup->profile, locked.memory, path, job, error);
        done = *receipt != NULL && state_folder_save(&locked, locked.memory, error);
    }
    state_folder_close(&locked);
    return done;
}

PlatenReceipt *setup_print_job(const Setup *setup, const char *path, const Buffer *job,
                               PlatenError *error)
{
    /* Most jobs store nothing. They take no lock, and so can share a folder with a server. */
    StateFolder read = {0};
    PlatenReceipt *receipt = NULL;
    if (setup_read_state(setup, &read, error)) {
        receipt = setup_print_with(setup, setup->profile, read.memory, path, job, error);
    }
    if (receipt != NULL && read.memory != NULL && state_folder_needs_saving(&read, read.memory) &&
        !keep_changes(setup, path, job, &read, &receipt, error)) {
        platen_receipt_free(receipt);
        receipt = NULL;
    }
    state_folder_close(&read);
    return receipt;
}
