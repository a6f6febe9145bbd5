#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/render_plan.h"
#include "output/png.h"

typedef struct OutputFile {
    char *path;
    PendingFile pending;
} OutputFile;

static bool check_replaceable(const RenderPlan *plan, const char *path, PlatenError *error)
{
    struct stat facts;
    if (strcmp(path, "-") == 0 || stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return true;
    }
    if (render_plan_has_input(plan, (FileIdentity){facts.st_dev, facts.st_ino})) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: this is an input, so it was not written over; name another file "
                         "with -o",
                         path);
    }
    if (png_file_has_chunk(path, PNG_GOLDEN_CHUNK)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: this is a golden, so it was not written over; name another file "
                         "with -o, or replace it with 'platen check --update'",
                         path);
    }
    return true;
}

/* r.png gives r-1.png for sheet 1, and itself for all sheets. */
static char *name_sheet(const char *path, size_t sheet)
{
    const char *extension = path_extension(path);
    Buffer name = {0};
    buffer_append(&name, path, (size_t)(extension - path));
    if (sheet > 0) {
        buffer_printf(&name, "-%zu", sheet);
    }
    buffer_append_text(&name, extension);
    return buffer_take_text(&name);
}

static bool check_not_terminal(const OutputFormat *format, const PendingFile *file,
                               PlatenError *error)
{
    if (format->is_text || file->temporary_path != NULL || isatty(file->descriptor) == 0) {
        return true;
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "%s is binary, so it was not written to the terminal; name a file with -o, "
                     "or use -f txt or 'platen show'",
                     format->name);
}

static bool prepare_file(const RenderPlan *plan, OutputFile *file, const PlatenReceipt *receipt,
                         const OutputOptions *options, PlatenError *error)
{
    if (file->path == NULL) {
        return error_out_of_memory(error);
    }
    return check_replaceable(plan, file->path, error) &&
           pending_file_open(&file->pending, file->path, error) &&
           check_not_terminal(plan->format, &file->pending, error) &&
           plan->format->write(receipt, options, sink_to_file(&file->pending), error) &&
           pending_file_close(&file->pending, SURVIVES_KILL, error);
}

bool render_plan_write(const RenderPlan *plan, size_t index, const PlatenReceipt *receipt,
                       OutputOptions options, bool split, PlatenError *error)
{
    const size_t count = split ? receipt->sheet_count : 1;
    OutputFile *files = calloc(count, sizeof *files);
    if (files == NULL) {
        return error_out_of_memory(error);
    }
    bool done = true;
    size_t begun = 0;
    for (; done && begun < count; begun++) {
        options.sheet = split ? begun + 1 : 0;
        files[begun] =
            (OutputFile){name_sheet(plan->outputs[index], options.sheet), {.descriptor = -1}};
        done = prepare_file(plan, &files[begun], receipt, &options, error);
    }
    for (size_t at = 0; at < begun; at++) {
        done = done && pending_file_commit(&files[at].pending, error);
        pending_file_free(&files[at].pending);
        free(files[at].path);
    }
    free(files);
    return done;
}
