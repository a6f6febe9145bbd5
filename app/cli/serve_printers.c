#include "app/cli/serve_printers.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

static int fold(char letter)
{
    return letter == '-' ? '_' : tolower((unsigned char)letter);
}

/* Whether they would share a variable, or on some systems a folder. */
static bool are_alike(const char *first, const char *second)
{
    while (*first != '\0' && fold(*first) == fold(*second)) {
        first++;
        second++;
    }
    return *first == *second;
}

static bool require_free_name(const ServerOptions *server, const char *name, PlatenError *error)
{
    /* The main printer's name in ePOS, and a file in the folder of --state. */
    const char *const reserved[] = {"local_printer", "lock"};
    for (size_t index = 0; index < ARRAY_LENGTH(reserved); index++) {
        if (are_alike(name, reserved[index])) {
            return error_set(error, PLATEN_ERROR_INVALID, "this name is reserved; choose another");
        }
    }
    for (size_t index = 0; index < server->station_count; index++) {
        if (are_alike(name, server->stations[index].name)) {
            return error_set(
                error, PLATEN_ERROR_INVALID, "there is a printer %s already%s; choose another name",
                server->stations[index].name, index == 0 ? ", which -p and --listen describe" : "");
        }
    }
    return true;
}

/* A profile's path may hold an @ too. */
static const char *find_address(const char *text)
{
    const char *sign = strrchr(text, '@');
    const char *extension = strrchr(text, '.');
    const bool is_path = sign != NULL && (strpbrk(sign, "/\\") != NULL ||
                                          (extension != NULL && strcmp(extension, ".ini") == 0));
    return is_path ? NULL : sign;
}

static bool read_printer(const char *text, ServerOptions *server, PlatenProfile **profile,
                         PlatenError *error)
{
    const size_t length = strcspn(text, "=");
    const char *model = text + length + (text[length] == '=');
    if (*model == '\0' || *model == '@') {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "write it like kitchen=default-58, or kitchen=default-58@127.0.0.1:9101");
    }
    if (length == 0 || length >= PRINTER_NAME_SIZE || strspn(text, NAME_LETTERS) != length) {
        return error_set(error, PLATEN_ERROR_INVALID, "a name is 1 to %d letters, digits, - or _",
                         PRINTER_NAME_SIZE - 1);
    }
    StationOptions *station = &server->stations[server->station_count];
    snprintf(station->name, sizeof station->name, "%.*s", (int)length, text);
    const char *sign = find_address(model);
    Buffer name = {0};
    buffer_append(&name, model, sign != NULL ? (size_t)(sign - model) : strlen(model));
    if (require_free_name(server, station->name, error) && buffer_ok(&name, error) &&
        address_parse(sign != NULL ? sign + 1 : ":0", DEFAULT_PRINTER_PORT, &station->address,
                      error)) {
        station->profile = *profile = platen_profile_load(buffer_text(&name), error);
    }
    buffer_free(&name);
    return *profile != NULL;
}

bool serve_read_printers(const Arguments *arguments, ServerOptions *server,
                         PlatenProfile *profiles[MAX_PRINTERS], PlatenError *error)
{
    size_t cursor = 0;
    for (const char *text; (text = arguments_next(arguments, "printer", &cursor)) != NULL;) {
        if (server->station_count == MAX_PRINTERS) {
            return error_set(error, PLATEN_ERROR_LIMIT,
                             "a server has a limit of %d printers; start another for the rest",
                             MAX_PRINTERS);
        }
        if (!read_printer(text, server, &profiles[server->station_count], error)) {
            error_prefix(error, "--printer %s: ", text);
            return false;
        }
        server->station_count++;
    }
    return true;
}
