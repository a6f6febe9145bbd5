#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "app/cli/common/setup.h"
#include "app/state_folder.h"
#include "base/array.h"
#include "base/json.h"
#include "base/numbers.h"
#include "base/os/file.h"

enum {
    MAX_PNG_BYTES = 256 << 20
};

/* Where a logo is kept. */
typedef struct LogoPlace {
    PlatenRecordKind kind;
    uint16_t key;
} LogoPlace;

/* What the command line asks of a folder. */
typedef struct StateRequest {
    const char *folder;
    const PlatenProfile *profile;
    const char *png_path;
    LogoPlace place;
    bool as_json;
} StateRequest;

typedef struct StateAction {
    const char *name;
    size_t operand_count;
    bool needs_place;
    bool (*run)(const StateRequest *request, Buffer *text, PlatenError *error);
} StateAction;

typedef struct KindName {
    const char *name;
    const char *command;
} KindName;

static const KindName kind_names[] = {
    [PLATEN_RECORD_IMAGE] = {"image", "FS p"},   [PLATEN_RECORD_GRAPHIC] = {"graphic", "GS ( L"},
    [PLATEN_RECORD_USER] = {"record", "GS ( C"}, [PLATEN_RECORD_USER_MEMORY] = {"memory", "FS g 2"},
    [PLATEN_RECORD_SETTING] = {"setting", ""},
};

typedef struct KeyText {
    char text[8];
} KeyText;

static bool is_key_character(long byte)
{
    return byte >= ' ' && byte <= '~';
}

static KeyText key_text(PlatenRecordKind kind, uint16_t key)
{
    KeyText shown = {{(char)(key >> 8), (char)key}};
    if ((kind != PLATEN_RECORD_GRAPHIC && kind != PLATEN_RECORD_USER) ||
        !is_key_character(key >> 8) || !is_key_character(key & 0xFF)) {
        snprintf(shown.text, sizeof shown.text, "%u", (unsigned)key);
    }
    return shown;
}

static void append_record(const PlatenRecord *record, Buffer *text)
{
    const KeyText key = key_text(record->kind, record->key);
    const char *quote =
        record->kind == PLATEN_RECORD_GRAPHIC || record->kind == PLATEN_RECORD_USER ? "\"" : "";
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

static void append_usage(const PlatenMemory *memory, const PlatenProfile *profile, Buffer *text)
{
    buffer_printf(text, "Logos take %zu of the %d bytes that %s has.\n",
                  platen_memory_logo_bytes(memory, profile),
                  platen_profile_number(profile, "memory.image_bytes"),
                  platen_profile_text(profile, "model.name"));
}

static void append_listing(const PlatenMemory *memory, const PlatenProfile *profile, Buffer *text)
{
    json_t *root = json_pack("{sisssIsis[]}", "version", 1, "profile",
                             platen_profile_text(profile, "model.name"), "used",
                             (json_int_t)platen_memory_logo_bytes(memory, profile), "capacity",
                             platen_profile_number(profile, "memory.image_bytes"), "records");
    const PlatenRecord *record = NULL;
    for (size_t index = 0; (record = platen_memory_record(memory, index)) != NULL; index++) {
        const KeyText key = key_text(record->kind, record->key);
        json_t *entry = json_pack("{sssssisisI}", "kind", kind_names[record->kind].name, "key",
                                  key.text, "width", record->width, "height", record->height,
                                  "bytes", (json_int_t)record->length);
        text->failed |= json_array_append_new(json_object_get(root, "records"), entry) != 0;
    }
    append_json(text, root);
    buffer_append_byte(text, '\n');
}

/* Listing and removing take no heed of the capacity: they are how a state is made to fit. */
static bool list(const StateRequest *request, Buffer *text, PlatenError *error)
{
    StateFolder state;
    const bool opened = state_folder_open(&state, request->folder, NULL, FOLDER_READ, error);
    if (opened && request->as_json) {
        append_listing(state.memory, request->profile, text);
    } else if (opened && platen_memory_record(state.memory, 0) == NULL) {
        message_append(text, "Nothing is stored in %s.", request->folder);
    } else if (opened) {
        for (size_t index = 0; platen_memory_record(state.memory, index) != NULL; index++) {
            append_record(platen_memory_record(state.memory, index), text);
        }
        append_usage(state.memory, request->profile, text);
    }
    state_folder_close(&state);
    return opened;
}

static PlatenReceipt *read_logo(const char *path, PlatenError *error)
{
    Buffer file = {0};
    const bool is_read = file_read(path, MAX_PNG_BYTES, &file, error);
    PlatenReceipt *logo = is_read ? platen_picture_read(file.data, file.length, error) : NULL;
    if (is_read && logo == NULL) {
        error_prefix(error, "%s: ", message_input_name(path));
    }
    buffer_free(&file);
    return logo;
}

static void warn_about(const PlatenReceipt *logo, const StateRequest *request)
{
    const char *name = message_input_name(request->png_path);
    Buffer notes = {0};
    if (!platen_receipt_has_ink(logo)) {
        message_append(&notes, "%s: note: no pixel is darker than mid-grey, so it prints blank",
                       name);
    }
    if (platen_receipt_width(logo) > platen_profile_number(request->profile, "paper.width")) {
        message_append(&notes, "%s: note: it is %d dots wide, and %s prints %d; scale it down",
                       name, platen_receipt_width(logo),
                       platen_profile_text(request->profile, "model.name"),
                       platen_profile_number(request->profile, "paper.width"));
    }
    message_print(&notes, stderr);
    buffer_free(&notes);
}

static bool add(const StateRequest *request, Buffer *text, PlatenError *error)
{
    PlatenReceipt *logo = read_logo(request->png_path, error);
    StateFolder state = {0};
    bool done =
        logo != NULL && state_folder_open(&state, request->folder, NULL, FOLDER_CHANGE, error);
    if (done && !platen_memory_add_logo(state.memory, request->place.kind, request->place.key, logo,
                                        request->profile, error)) {
        error_prefix(error, "%s: ", message_input_name(request->png_path));
        done = false;
    }
    done = done && state_folder_save(&state, state.memory, error);
    if (done) {
        warn_about(logo, request);
        append_record(platen_memory_find(state.memory, request->place.kind, request->place.key),
                      text);
        append_usage(state.memory, request->profile, text);
    }
    state_folder_close(&state);
    platen_receipt_free(logo);
    return done;
}

static bool open_with_logo(StateFolder *state, const StateRequest *request, FolderAccess access,
                           PlatenError *error)
{
    const LogoPlace place = request->place;
    const KeyText key = key_text(place.kind, place.key);
    return state_folder_open(state, request->folder, NULL, access, error) &&
           (platen_memory_find(state->memory, place.kind, place.key) != NULL ||
            error_set(error, PLATEN_ERROR_INVALID,
                      "%s: holds no %s %s; 'platen state --state %s' lists what it holds",
                      request->folder, kind_names[place.kind].name, key.text, request->folder));
}

static bool remove_logo(const StateRequest *request, Buffer *text, PlatenError *error)
{
    /* A look first, so that a mistyped folder is not made. */
    StateFolder state;
    bool done = open_with_logo(&state, request, FOLDER_READ, error);
    state_folder_close(&state);
    done = done && open_with_logo(&state, request, FOLDER_CHANGE, error);
    if (done) {
        platen_memory_remove(state.memory, request->place.kind, request->place.key);
        done = state_folder_save(&state, state.memory, error);
        append_usage(state.memory, request->profile, text);
    }
    state_folder_close(&state);
    return done;
}

static const StateAction actions[] = {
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

static bool parse_place(const Arguments *arguments, const StateAction *action, LogoPlace *place,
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
        place->kind = PLATEN_RECORD_GRAPHIC;
        return parse_key(key, &place->key) ||
               error_set(error, PLATEN_ERROR_INVALID,
                         "--key takes two ASCII characters such as G1, or their codes from 32 to "
                         "126 such as 71,49; not '%s'",
                         key);
    }
    long number = 0;
    const bool valid = arguments_number(arguments, "image", 1, UINT8_MAX, &number, error);
    *place = (LogoPlace){PLATEN_RECORD_IMAGE, (uint16_t)number};
    return valid;
}

static const StateAction *parse_request(const Arguments *arguments, StateRequest *request,
                                        PlatenError *error)
{
    const char *name = arguments->operand_count > 0 ? arguments->operands[0] : "list";
    const StateAction *action = NULL;
    for (size_t index = 0; index < ARRAY_LENGTH(actions); index++) {
        action = strcmp(actions[index].name, name) == 0 ? &actions[index] : action;
    }
    request->as_json = arguments_is(arguments, "format", "json");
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
    } else if (arguments_has(arguments, "format") && action->needs_place) {
        error_format(error, PLATEN_ERROR_INVALID, "--format applies only to list");
    } else if (parse_place(arguments, action, &request->place, error)) {
        return action;
    }
    return NULL;
}

static int run(const Arguments *arguments)
{
    StateRequest request = {0};
    PlatenError error;
    const StateAction *action = parse_request(arguments, &request, &error);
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
