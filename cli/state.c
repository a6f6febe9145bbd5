#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/numbers.h"
#include "cli/message.h"
#include "cli/setup.h"
#include "output/png.h"
#include "output/report.h"
#include "profiles/profile.h"
#include "storage/logo.h"
#include "storage/state.h"
#include "system/file.h"

enum {
    MAX_PNG_BYTES = 256 << 20
};

/* What the command line asks of a folder. */
typedef struct Request {
    const char *folder;
    const PlatenProfile *profile;
    const char *png_path;
    LogoPlace place;
    bool as_json;
} Request;

typedef struct Action {
    const char *name;
    size_t operand_count;
    bool needs_place;
    bool (*run)(const Request *request, Buffer *text, PlatenError *error);
} Action;

typedef struct KindName {
    const char *name;
    const char *command;
} KindName;

static const KindName kind_names[NV_KIND_COUNT] = {
    [NV_IMAGE] = {"image", "FS p"},          [NV_GRAPHIC] = {"graphic", "GS ( L"},
    [NV_USER_RECORD] = {"record", "GS ( C"}, [NV_USER_MEMORY] = {"memory", "FS g 2"},
    [NV_SETTING] = {"setting", ""},
};

typedef struct KeyText {
    char text[8];
} KeyText;

static bool is_key_character(long byte)
{
    return byte >= ' ' && byte <= '~';
}

static KeyText key_text(NvKind kind, uint16_t key)
{
    KeyText shown = {{(char)(key >> 8), (char)key}};
    if ((kind != NV_GRAPHIC && kind != NV_USER_RECORD) || !is_key_character(key >> 8) ||
        !is_key_character(key & 0xFF)) {
        snprintf(shown.text, sizeof shown.text, "%u", (unsigned)key);
    }
    return shown;
}

static void append_record(const NvRecord *record, Buffer *text)
{
    const KeyText key = key_text(record->kind, record->key);
    const char *quote = record->kind == NV_GRAPHIC || record->kind == NV_USER_RECORD ? "\"" : "";
    buffer_printf(text, "%s %s%s%s: ", kind_names[record->kind].name, quote, key.text, quote);
    if (record->width > 0) {
        buffer_printf(text, "%d x %d dots, ", record->width, record->height);
    }
    buffer_printf(text, "%zu bytes", record->length);
    if (kind_names[record->kind].command[0] != '\0') {
        buffer_printf(text, ", for %s", kind_names[record->kind].command);
    }
    buffer_append_byte(text, '\n');
}

static void append_usage(const NvMemory *memory, const PlatenProfile *profile, Buffer *text)
{
    buffer_printf(text, "Logos take %zu of the %d bytes that %s has.\n",
                  state_image_bytes(memory, profile), profile->memory.image_bytes,
                  profile->model.name);
}

static void append_json(const NvMemory *memory, const PlatenProfile *profile, Buffer *text)
{
    json_t *root = json_pack("{sisssIsis[]}", "version", 1, "profile", profile->model.name, "used",
                             (json_int_t)state_image_bytes(memory, profile), "capacity",
                             profile->memory.image_bytes, "records");
    for (size_t index = 0; index < memory->count; index++) {
        const NvRecord *record = &memory->records[index];
        const KeyText key = key_text(record->kind, record->key);
        json_t *entry = json_pack("{sssssisisI}", "kind", kind_names[record->kind].name, "key",
                                  key.text, "width", record->width, "height", record->height,
                                  "bytes", (json_int_t)record->length);
        text->failed |= json_array_append_new(json_object_get(root, "records"), entry) != 0;
    }
    report_append(text, root);
    buffer_append_byte(text, '\n');
}

/* Listing and removing take no heed of the capacity: they are how a state is made to fit. */
static bool list(const Request *request, Buffer *text, PlatenError *error)
{
    State state;
    const bool opened = state_open(&state, request->folder, NULL, STATE_READ, error);
    if (opened && request->as_json) {
        append_json(&state.memory, request->profile, text);
    } else if (opened && state.memory.count == 0) {
        message_append(text, "Nothing is stored in %s.", request->folder);
    } else if (opened) {
        for (size_t index = 0; index < state.memory.count; index++) {
            append_record(&state.memory.records[index], text);
        }
        append_usage(&state.memory, request->profile, text);
    }
    state_close(&state);
    return opened;
}

static bool read_logo(const char *path, Bitmap *dots, PlatenError *error)
{
    Buffer file = {0};
    bool done = file_read(path, MAX_PNG_BYTES, &file, error);
    if (done && !png_decode(file.data, file.length, dots, NULL, error)) {
        error_prefix(error, "%s: ", message_input_name(path));
        done = false;
    }
    buffer_free(&file);
    return done;
}

static void warn_about(const Bitmap *dots, const Request *request)
{
    const char *name = message_input_name(request->png_path);
    Buffer notes = {0};
    if (!bitmap_has_ink(dots, bitmap_bounds(dots))) {
        message_append(&notes, "%s: note: no pixel is darker than mid-grey, so it prints blank",
                       name);
    }
    if (dots->width > request->profile->paper.width) {
        message_append(&notes, "%s: note: it is %d dots wide, and %s prints %d; scale it down",
                       name, dots->width, request->profile->model.name,
                       request->profile->paper.width);
    }
    message_print(&notes, stderr);
    buffer_free(&notes);
}

static bool store(NvMemory *memory, const Bitmap *dots, const Request *request, PlatenError *error)
{
    if (!logo_store(memory, request->place, dots, request->profile, error)) {
        error_prefix(error, "%s: ", message_input_name(request->png_path));
        return false;
    }
    return true;
}

static bool add(const Request *request, Buffer *text, PlatenError *error)
{
    Bitmap dots = {0};
    State state = {0};
    const bool done = read_logo(request->png_path, &dots, error) &&
                      state_open(&state, request->folder, NULL, STATE_CHANGE, error) &&
                      store(&state.memory, &dots, request, error) &&
                      state_save(&state, &state.memory, error);
    if (done) {
        warn_about(&dots, request);
        append_record(nv_memory_find(&state.memory, request->place.kind, request->place.key), text);
        append_usage(&state.memory, request->profile, text);
    }
    state_close(&state);
    bitmap_free(&dots);
    return done;
}

static bool open_with_logo(State *state, const Request *request, StateAccess access,
                           PlatenError *error)
{
    const LogoPlace place = request->place;
    const KeyText key = key_text(place.kind, place.key);
    return state_open(state, request->folder, NULL, access, error) &&
           (nv_memory_find(&state->memory, place.kind, place.key) != NULL ||
            error_set(error, PLATEN_ERROR_INVALID,
                      "%s: holds no %s %s; 'platen state --state %s' lists what it holds",
                      request->folder, kind_names[place.kind].name, key.text, request->folder));
}

static bool remove_logo(const Request *request, Buffer *text, PlatenError *error)
{
    /* A look first, so that a mistyped folder is not made. */
    State state;
    bool done = open_with_logo(&state, request, STATE_READ, error);
    state_close(&state);
    done = done && open_with_logo(&state, request, STATE_CHANGE, error);
    if (done) {
        nv_memory_remove(&state.memory, request->place.kind, request->place.key);
        done = state_save(&state, &state.memory, error);
        append_usage(&state.memory, request->profile, text);
    }
    state_close(&state);
    return done;
}

static const Action actions[] = {
    {"list", 1, false, list},
    {"add", 2, true, add},
    {"remove", 1, true, remove_logo},
};

/* Two characters, or their codes as programs give them: "32,32". */
static bool parse_key(const char *text, uint16_t *key)
{
    long first = (unsigned char)text[0];
    long second = first != 0 ? (unsigned char)text[1] : 0;
    if (strlen(text) != 2) {
        char *end = NULL;
        first = strtol(text, &end, 10);
        second = *end == ',' ? strtol(end + 1, &end, 10) : 0;
        second = *end == '\0' ? second : 0;
    }
    if (!is_key_character(first) || !is_key_character(second)) {
        return false;
    }
    *key = (uint16_t)(first << 8 | second);
    return true;
}

static bool parse_place(const Arguments *arguments, const Action *action, LogoPlace *place,
                        PlatenError *error)
{
    const char *key = arguments_value(arguments, "key");
    const int given = (key != NULL) + arguments_has(arguments, "image");
    if (given != action->needs_place) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s takes %s", action->name,
                         action->needs_place ? "either --image N or --key XY"
                                             : "neither --image nor --key");
    }
    if (key != NULL) {
        place->kind = NV_GRAPHIC;
        return parse_key(key, &place->key) ||
               error_set(error, PLATEN_ERROR_INVALID,
                         "--key takes two ASCII characters such as G1, or their codes from 32 to "
                         "126 such as 71,49; not '%s'",
                         key);
    }
    long number = 0;
    const bool valid = arguments_number(arguments, "image", 1, UINT8_MAX, &number, error);
    *place = (LogoPlace){NV_IMAGE, (uint16_t)number};
    return valid;
}

static const Action *parse_request(const Arguments *arguments, Request *request, PlatenError *error)
{
    const char *name = arguments->operand_count > 0 ? arguments->operands[0] : "list";
    const Action *action = NULL;
    for (size_t index = 0; index < ARRAY_LENGTH(actions); index++) {
        action = strcmp(actions[index].name, name) == 0 ? &actions[index] : action;
    }
    const char *format = arguments_value(arguments, "format");
    request->as_json = format != NULL && strcasecmp(format, "json") == 0;
    request->folder = arguments_value(arguments, "state");
    request->png_path = arguments->operand_count > 1 ? arguments->operands[1] : NULL;
    if (action == NULL) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "'%s' is not list, add or remove; the folder is given with --state", name);
    } else if (max_size(arguments->operand_count, 1) != action->operand_count) {
        error_format(error, PLATEN_ERROR_INVALID, "%s takes %s", name,
                     action->operand_count > 1 ? "one PNG file" : "no file");
    } else if (request->folder == NULL) {
        error_format(error, PLATEN_ERROR_INVALID, "name the folder with --state DIR");
    } else if (format != NULL && action->needs_place) {
        error_format(error, PLATEN_ERROR_INVALID, "--format applies only to list");
    } else if (parse_place(arguments, action, &request->place, error)) {
        return action;
    }
    return NULL;
}

static int run(const Arguments *arguments)
{
    Request request = {0};
    PlatenError error;
    const Action *action = parse_request(arguments, &request, &error);
    if (action == NULL) {
        return message_usage(arguments->subcommand, "%s", error.message);
    }
    PlatenProfile *profile = setup_load_profile(arguments, NULL, &error);
    request.profile = profile;
    Buffer text = {0};
    int status = EXIT_TROUBLE;
    if (profile == NULL || !action->run(&request, &text, &error)) {
        message_error(&error);
    } else if (message_print(&text, stdout)) {
        status = EXIT_DONE;
    }
    buffer_free(&text);
    platen_profile_free(profile);
    return status;
}

static const Option options[] = {
    {0, "image", "N", "The logo that FS p N prints, from 1 to 255."},
    {0, "key", "XY", "The logo that GS ( L prints by this key: two characters, or codes as 32,32."},
    {'f', "format", "FORMAT", "How to list: text or json. Default: text.", "text|json"},
    {0},
};

static const Example examples[] = {
    {"platen state add logo.png --image 1 --state till", "Store the logo that FS p 1 prints."},
    {"platen state --state till", "List what is stored."},
    {"platen state remove --key G1 --state till", "Remove a logo."},
    {0},
};

const Subcommand state_subcommand = {
    .name = "state",
    .summary = "List, add and remove a printer's stored logos",
    .usage = "[list | add LOGO.png | remove] --state DIR [OPTION...]",
    .description = "Works on the non-volatile memory that --state keeps between runs. Many jobs "
                   "print a logo that was stored in the printer long ago; add stores it from a "
                   "PNG, one pixel a dot, within the capacity of the model of -p.",
    .options = options,
    .common = COMMON_PROFILE | COMMON_STATE,
    .examples = examples,
    .max_operands = 2,
    .run = run,
};
