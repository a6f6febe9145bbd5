#include "profiles/loader/keys.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/utf8.h"

enum {
    MAX_CHOICES = 400 /* More than twice as many as there are commands. */
};

static const char all_commands[COMMAND_NAME_SIZE] = "all";

/* Such a name could not be written in a file. Only at the end, as in DC2 #, is # no comment. */
static bool holds_comment(const char *name)
{
    const char *mark = strpbrk(name, ";#");
    return mark != NULL && strcmp(mark, "#") != 0;
}

/* Words of several letters are control characters, such as ESC; single ones keep their case,
 * and so does the x of a byte in hex. */
static bool normalise(const char *typed, CommandChoice *choice)
{
    size_t used = 0;
    for (const char *word = typed; *(word += strspn(word, " \t")) != '\0';) {
        const size_t length = strcspn(word, " \t");
        if (used + (used > 0) + length >= sizeof choice->name) {
            return false;
        }
        if (used > 0) {
            choice->name[used++] = ' ';
        }
        for (const char *end = word + length; word < end; word++) {
            if (*word < '!' || *word > '~') {
                return false;
            }
            const bool is_hex_mark = *word == 'x' && used > 0 && choice->name[used - 1] == '0';
            const bool raise = length > 1 && *word >= 'a' && *word <= 'z' && !is_hex_mark;
            choice->name[used++] = (char)(raise ? *word - 'a' + 'A' : *word);
        }
    }
    if (strcasecmp(choice->name, all_commands) == 0) {
        memcpy(choice->name, all_commands, sizeof all_commands);
    }
    return !holds_comment(choice->name);
}

static size_t find(const PlatenProfile *profile, const char name[COMMAND_NAME_SIZE])
{
    size_t index = 0;
    while (index < profile->commands.count &&
           memcmp(profile->commands.choices[index].name, name, COMMAND_NAME_SIZE) != 0) {
        index++;
    }
    return index;
}

static void forget(PlatenProfile *profile, const char name[COMMAND_NAME_SIZE])
{
    CommandChoice *choices = profile->commands.choices;
    const size_t index = find(profile, name);
    if (index < profile->commands.count) {
        profile->commands.count--;
        memmove(&choices[index], &choices[index + 1],
                (profile->commands.count - index) * sizeof *choices);
    }
}

static bool append(PlatenProfile *profile, CommandChoice choice, PlatenError *error)
{
    if (profile->commands.count == MAX_CHOICES) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "more names than there are commands; docs/commands.md lists them");
    }
    CommandChoice *choices = array_grow(profile->commands.choices, &profile->commands.capacity,
                                        profile->commands.count + 1, sizeof choice);
    if (choices == NULL) {
        return error_out_of_memory(error);
    }
    profile->commands.choices = choices;
    choices[profile->commands.count++] = choice;
    return true;
}

static bool refuse_name(const char *typed, PlatenError *error)
{
    Buffer shown = {0};
    utf8_append_printable(&shown, typed, strnlen(typed, 80));
    error_format(error, PLATEN_ERROR_INVALID,
                 "\"%s\" is not a command; write names as the manuals do, without parameters and "
                 "with commas between them: ESC a, GS ( k",
                 buffer_text(&shown));
    buffer_free(&shown);
    return false;
}

bool command_choices_add(PlatenProfile *profile, char *list, bool present, const char *origin,
                         PlatenError *error)
{
    const size_t origin_at = profile->commands.origins.length;
    buffer_append(&profile->commands.origins, origin, strlen(origin) + 1);
    char *rest = NULL;
    for (const char *typed = strtok_r(list, ",", &rest); typed != NULL;
         typed = strtok_r(NULL, ",", &rest)) {
        CommandChoice choice = {.present = present, .origin = origin_at};
        if (!normalise(typed, &choice)) {
            return refuse_name(typed + strspn(typed, " \t"), error);
        }
        forget(profile, choice.name);
        if (choice.name[0] != '\0' && !append(profile, choice, error)) {
            return false;
        }
    }
    return buffer_ok(&profile->commands.origins, error);
}

bool command_choices_have(const PlatenProfile *profile, const char *name)
{
    bool present = false;
    for (size_t index = 0; index < profile->commands.count; index++) {
        const CommandChoice *choice = &profile->commands.choices[index];
        if (strcmp(choice->name, name) == 0 || strcmp(choice->name, all_commands) == 0) {
            present = choice->present;
        }
    }
    return present;
}

bool command_choices_start_with_all(const PlatenProfile *profile)
{
    const size_t index = find(profile, all_commands);
    return index < profile->commands.count && profile->commands.choices[index].present;
}

const char *command_choices_next_exception(const PlatenProfile *profile, size_t *position)
{
    const size_t rule = find(profile, all_commands);
    if (rule < profile->commands.count && *position < rule) {
        *position = rule;
    }
    const bool usually_present = command_choices_start_with_all(profile);
    while (*position < profile->commands.count) {
        const CommandChoice *choice = &profile->commands.choices[(*position)++];
        if (choice->present != usually_present) {
            return choice->name;
        }
    }
    return NULL;
}
