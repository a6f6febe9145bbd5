#include "app/cli/common/render_plan.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/cli/common/message.h"
#include "app/golden_file.h"
#include "base/os/file.h"

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool render_plan_is_stream(const char *path)
{
    struct stat facts;
    return is_standard_stream(path) || strcmp(path, "/dev/stdin") == 0 ||
           strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode));
}

static const PlatenFormat *format_of_path(const char *path)
{
    const char *extension = path_extension(path);
    return *extension != '\0' ? platen_format_find(extension + 1) : NULL;
}

static bool names_folder(const char *path)
{
    struct stat facts;
    return !is_standard_stream(path) &&
           (*path_name(path) == '\0' || (stat(path, &facts) == 0 && S_ISDIR(facts.st_mode)));
}

static bool choose_folder(RenderPlan *plan, const char *output, PlatenError *error)
{
    if (output == NULL) {
        return true;
    }
    if (*output == '\0') {
        return error_set(error, PLATEN_ERROR_INVALID, "the name after -o is empty");
    }
    const bool is_folder = names_folder(output);
    if (plan->count > 1 && !is_folder &&
        (is_standard_stream(output) || format_of_path(output) != NULL)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "with several inputs -o names a folder, and '%s' looks like one file; "
                         "end it with / if it is meant as a folder",
                         output);
    }
    plan->folder = is_folder || plan->count > 1 ? output : NULL;
    return true;
}

static char *name_output(const RenderPlan *plan, const char *input)
{
    Buffer path = {0};
    if (plan->folder != NULL) {
        buffer_printf(&path, "%s%s", plan->folder, *path_name(plan->folder) != '\0' ? "/" : "");
        input = is_standard_stream(input) ? "stdin" : path_name(input);
    } else if (render_plan_is_stream(input)) {
        return strdup("-");
    }
    buffer_append(&path, input, (size_t)(path_extension(input) - input));
    buffer_printf(&path, ".%s", plan->format->name);
    return buffer_take_text(&path);
}

static bool name_outputs(RenderPlan *plan, const char *output, PlatenError *error)
{
    plan->outputs = calloc(plan->count, sizeof *plan->outputs);
    if (plan->outputs == NULL) {
        return error_out_of_memory(error);
    }
    for (size_t index = 0; index < plan->count; index++) {
        plan->outputs[index] = output != NULL && plan->folder == NULL
                                   ? strdup(output)
                                   : name_output(plan, plan->inputs[index]);
        if (plan->outputs[index] == NULL) {
            return error_out_of_memory(error);
        }
    }
    return true;
}

static int compare_files(const void *first, const void *second)
{
    const FileIdentity *a = first;
    const FileIdentity *b = second;
    if (a->device != b->device) {
        return a->device < b->device ? -1 : 1;
    }
    return (a->inode > b->inode) - (a->inode < b->inode);
}

static bool identify_inputs(RenderPlan *plan, PlatenError *error)
{
    plan->input_files = calloc(plan->count, sizeof *plan->input_files);
    if (plan->input_files == NULL) {
        return error_out_of_memory(error);
    }
    for (size_t index = 0; index < plan->count; index++) {
        const char *path = plan->inputs[index];
        struct stat facts;
        if ((is_standard_stream(path) ? fstat(STDIN_FILENO, &facts) : stat(path, &facts)) == 0) {
            plan->input_files[plan->input_file_count++] =
                (FileIdentity){facts.st_dev, facts.st_ino};
        }
    }
    qsort(plan->input_files, plan->input_file_count, sizeof *plan->input_files, compare_files);
    return true;
}

static bool render_plan_has_input(const RenderPlan *plan, FileIdentity file)
{
    return bsearch(&file, plan->input_files, plan->input_file_count, sizeof file, compare_files) !=
           NULL;
}

/* An output as a folder and a name, so that a.png and ./a.png are seen to be one. */
typedef struct Destination {
    FileIdentity folder;
    const char *name;
    size_t index;
} Destination;

static int compare_places(const Destination *a, const Destination *b)
{
    const int order = compare_files(&a->folder, &b->folder);
    return order != 0 ? order : strcmp(a->name, b->name);
}

static int compare_destinations(const void *first, const void *second)
{
    const Destination *a = first;
    const Destination *b = second;
    const int order = compare_places(a, b);
    return order != 0 ? order : (a->index > b->index) - (a->index < b->index);
}

static Destination locate_output(const RenderPlan *plan, size_t index, Buffer *folder)
{
    const char *path = plan->outputs[index];
    Destination destination = {.name = path_name(path), .index = index};
    if (plan->folder != NULL) {
        return destination;
    }
    buffer_truncate(folder, 0);
    buffer_printf(folder, "%.*s.", (int)(destination.name - path), path);
    struct stat facts;
    if (stat(buffer_text(folder), &facts) == 0) {
        destination.folder = (FileIdentity){facts.st_dev, facts.st_ino};
    } else {
        destination.name = path;
    }
    return destination;
}

static bool require_no_clash(const RenderPlan *plan, PlatenError *error)
{
    Destination *places = calloc(plan->count, sizeof *places);
    if (places == NULL) {
        return error_out_of_memory(error);
    }
    Buffer folder = {0};
    for (size_t index = 0; index < plan->count; index++) {
        places[index] = locate_output(plan, index, &folder);
    }
    qsort(places, plan->count, sizeof *places, compare_destinations);
    bool clear = buffer_ok(&folder, error);
    for (size_t at = 1; clear && at < plan->count; at++) {
        if (compare_places(&places[at - 1], &places[at]) == 0) {
            clear = error_set(error, PLATEN_ERROR_INVALID,
                              "%s and %s would both be written to %s; rename one, or render them "
                              "in separate runs",
                              message_input_name(plan->inputs[places[at - 1].index]),
                              message_input_name(plan->inputs[places[at].index]),
                              plan->outputs[places[at].index]);
        }
    }
    buffer_free(&folder);
    free(places);
    return clear;
}

bool render_plan_make(RenderPlan *plan, char *const *inputs, size_t count, const char *output,
                      const char *format, PlatenError *error)
{
    *plan = (RenderPlan){.inputs = inputs, .count = count};
    if (!choose_folder(plan, output, error)) {
        return false;
    }
    if (format != NULL) {
        plan->format = platen_format_find(format);
    } else if (output != NULL && plan->folder == NULL) {
        plan->format = format_of_path(output);
    }
    if (plan->format == NULL) {
        plan->format = platen_format_find("png");
    }
    return name_outputs(plan, output, error) && identify_inputs(plan, error) &&
           (count == 1 || require_no_clash(plan, error));
}

void render_plan_free(RenderPlan *plan)
{
    for (size_t index = 0; plan->outputs != NULL && index < plan->count; index++) {
        free(plan->outputs[index]);
    }
    free(plan->outputs);
    free(plan->input_files);
    *plan = (RenderPlan){0};
}

typedef struct OutputFile {
    char *path;
    PendingFile pending;
} OutputFile;

static bool require_replaceable(const RenderPlan *plan, const char *path, PlatenError *error)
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
    if (file_is_golden(path)) {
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

static bool require_not_terminal(const PlatenFormat *format, const PendingFile *file,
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

static bool prepare_file(const RenderPlan *plan, OutputFile *file, const Buffer *job,
                         const PlatenReceipt *receipt, const PlatenOutput *options,
                         PlatenError *error)
{
    if (file->path == NULL) {
        return error_out_of_memory(error);
    }
    return require_replaceable(plan, file->path, error) &&
           pending_file_open(&file->pending, file->path, error) &&
           require_not_terminal(plan->format, &file->pending, error) &&
           (job != NULL ? pending_file_write(&file->pending, job->data, job->length, error)
                        : platen_receipt_write(receipt, plan->format->name, options,
                                               sink_to_file(&file->pending), error)) &&
           pending_file_close(&file->pending, SURVIVES_KILL, error);
}

bool render_plan_write(const RenderPlan *plan, size_t index, const Buffer *job,
                       const PlatenReceipt *receipt, PlatenOutput options, bool split,
                       PlatenError *error)
{
    size_t count = 1;
    while (split && platen_receipt_sheet(receipt, count) != NULL) {
        count++;
    }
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
        done = prepare_file(plan, &files[begun], job, receipt, &options, error);
    }
    for (size_t at = 0; at < begun; at++) {
        done = done && pending_file_commit(&files[at].pending, error);
        pending_file_free(&files[at].pending);
        free(files[at].path);
    }
    free(files);
    return done;
}
