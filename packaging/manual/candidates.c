#include "packaging/manual/candidates.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"
#include "emulator/paper/diagnostic.h"
#include "emulator/printer.h"
#include "platen.h"
#include "profiles/loader/keys.h"

const char *path_kind_name(PathKind kind)
{
    static const char *const names[] = {
        [PATHS_NONE] = "none", [PATHS_FOLDERS] = "folders", [PATHS_PROFILES] = "profiles",
        [PATHS_ALL] = "all",   [PATHS_COMMAND] = "command",
    };
    return names[kind];
}

static void add_word(Buffer *words, const char *word, size_t length)
{
    buffer_printf(words, "%s%.*s", words->length > 0 ? " " : "", (int)length, word);
}

static void add_name(Buffer *words, const char *name)
{
    add_word(words, name, strlen(name));
}

static void add_profiles(Buffer *words)
{
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        add_name(words, platen_profile_builtin(index));
    }
}

static void add_keys(Buffer *words)
{
    const ProfileKey *key = NULL;
    for (size_t index = 0; (key = profile_key_at(index)) != NULL; index++) {
        if (key->type != KEY_CODE_PAGE) {
            add_name(words, key->name);
            buffer_append_byte(words, '=');
        }
    }
}

static void add_forms(Buffer *words)
{
    add_name(words, "auto");
    for (size_t index = 0; platen_input_form(index) != NULL; index++) {
        add_name(words, platen_input_form_name(platen_input_form(index)));
    }
}

static void add_codes(Buffer *words)
{
    for (int code = 0; code < DIAGNOSTIC_CODE_COUNT; code++) {
        add_name(words, platen_diagnostic_code((DiagnosticCode)code));
    }
}

static void add_faults(Buffer *words)
{
    const MechanismPart *part = NULL;
    for (size_t index = 0; (part = mechanism_part_at(index)) != NULL; index++) {
        for (const char *const *state = part->states; *state != NULL; state++) {
            add_name(words, part->name);
            buffer_printf(words, "=%s", *state);
        }
    }
}

static const struct {
    const char *name;
    PathKind paths;
    void (*add_words)(Buffer *words);
} values[] = {
    {"CODES", PATHS_NONE, add_codes},
    {"COMMAND", PATHS_COMMAND},
    {"DIR", PATHS_FOLDERS},
    {"FILE", PATHS_ALL},
    {"FORM", PATHS_NONE, add_forms},
    {"KEY=VALUE", PATHS_NONE, add_keys},
    {"LINK", PATHS_ALL},
    {"LOGO", PATHS_ALL},
    {"OLD", PATHS_ALL},
    {"PART=STATE", PATHS_NONE, add_faults},
    {"PATH", PATHS_ALL},
    {"PROFILE", PATHS_PROFILES, add_profiles},
};

static void add_value(Candidates *candidates, const char *name, size_t length)
{
    for (size_t index = 0; index < ARRAY_LENGTH(values); index++) {
        if (strlen(values[index].name) != length || memcmp(values[index].name, name, length) != 0) {
            continue;
        }
        if (values[index].paths > candidates->paths) {
            candidates->paths = values[index].paths;
        }
        if (values[index].add_words != NULL) {
            values[index].add_words(&candidates->words);
        }
    }
}

Candidates candidates_for_option(const Option *option)
{
    Candidates candidates = {0};
    if (option->choices != NULL) {
        for (const char *at = option->choices; *at != '\0'; at++) {
            buffer_append_byte(&candidates.words, *at == '|' ? ' ' : (uint8_t)*at);
        }
    } else if (option->value != NULL) {
        add_value(&candidates, option->value, strlen(option->value));
    }
    return candidates;
}

Candidates candidates_for_operands(const Subcommand *subcommand)
{
    Candidates candidates = {0};
    const char *word = subcommand->usage;
    while (*(word += strspn(word, " []|")) != '\0') {
        const size_t length = strcspn(word, " []|");
        if (islower((unsigned char)*word)) {
            add_word(&candidates.words, word, length);
        } else {
            add_value(&candidates, word, strcspn(word, " []|."));
        }
        word += length;
    }
    return candidates;
}

void candidates_free(Candidates *candidates, Buffer *script)
{
    script->failed = script->failed || candidates->words.failed;
    buffer_free(&candidates->words);
}

void append_first_sentence(Buffer *script, const char *help, const char *special,
                           const char *apostrophe)
{
    for (const char *at = help; *at != '\0'; at++) {
        if (at[0] == '.' && (at[1] == '\0' || at[1] == ' ')) {
            return;
        }
        if (*at == '\'') {
            buffer_append_text(script, apostrophe);
        } else {
            buffer_printf(script, "%s%c", strchr(special, *at) != NULL ? "\\" : "", *at);
        }
    }
}
