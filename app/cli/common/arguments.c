#include "app/cli/common/arguments.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "base/os/process.h"
#include "base/spelling.h"
#include "base/utf8.h"

typedef struct Parser {
    Arguments *arguments;
    char *const *words;
    size_t count;
    size_t next;
    size_t option_capacity;
    PlatenError *error;
} Parser;

static bool looks_like_option(const char *word)
{
    return strncmp(word, "--", 2) == 0 && (word[2] == '\0' || is_ascii_letter((uint8_t)word[2]));
}

static bool is_choice(const char *choices, const char *value)
{
    const size_t wanted = strlen(value);
    for (const char *choice = choices;; choice++) {
        const size_t length = strcspn(choice, "|");
        if (length == wanted && strncmp(choice, value, length) == 0) {
            return true;
        }
        choice += length;
        if (*choice == '\0') {
            return false;
        }
    }
}

static bool add_option(Parser *parser, const Option *option, const char *value)
{
    Arguments *arguments = parser->arguments;
    GivenOption *options = array_grow(arguments->options, &parser->option_capacity,
                                      arguments->option_count + 1, sizeof *options);
    if (options == NULL) {
        return error_out_of_memory(parser->error);
    }
    arguments->options = options;
    options[arguments->option_count++] = (GivenOption){option, value};
    return true;
}

/* `attached` is a value that came in the same word, or NULL. */
static bool take_option(Parser *parser, const Option *option, const char *attached)
{
    if (option->value == NULL) {
        return attached == NULL ? add_option(parser, option, "")
                                : error_set(parser->error, PLATEN_ERROR_INVALID,
                                            "--%s takes no value", option->name);
    }
    const char *value = attached;
    /* In `-o --split` the value was forgotten; --output=--split names such a file. */
    if (value == NULL && parser->next < parser->count &&
        !looks_like_option(parser->words[parser->next])) {
        value = parser->words[parser->next++];
    }
    if (value == NULL) {
        return error_set(parser->error, PLATEN_ERROR_INVALID, "--%s needs a value: %s",
                         option->name, option->choices != NULL ? option->choices : option->value);
    }
    if (option->choices != NULL && !is_choice(option->choices, value)) {
        return error_set(parser->error, PLATEN_ERROR_INVALID, "--%s takes %s, not '%s'",
                         option->name, option->choices, value);
    }
    return add_option(parser, option, value);
}

static const Option *find_long(const Subcommand *subcommand, const char *name, size_t length)
{
    const Option *option = NULL;
    for (size_t index = 0; (option = subcommand_option(subcommand, index)) != NULL; index++) {
        if (strlen(option->name) == length && memcmp(option->name, name, length) == 0) {
            break;
        }
    }
    return option;
}

static const Option *find_short(const Subcommand *subcommand, char letter)
{
    const Option *option = NULL;
    for (size_t index = 0; (option = subcommand_option(subcommand, index)) != NULL; index++) {
        if (option->letter == letter) {
            break;
        }
    }
    return option;
}

static bool unknown_option(const Parser *parser, const char *word)
{
    char given[64];
    snprintf(given, sizeof given, "%.*s", (int)strcspn(word, "="), word);
    Spelling spelling = spelling_start(given + strspn(given, "-"));
    const Option *option = NULL;
    for (size_t index = 0;
         (option = subcommand_option(parser->arguments->subcommand, index)) != NULL; index++) {
        spelling_consider(&spelling, option->name);
    }
    if (spelling.nearest == NULL) {
        return error_set(parser->error, PLATEN_ERROR_INVALID, "unknown option '%s'", given);
    }
    return error_set(parser->error, PLATEN_ERROR_INVALID,
                     "unknown option '%s'; did you mean '--%s'?", given, spelling.nearest);
}

static bool parse_long(Parser *parser, const char *word)
{
    const char *name = word + 2;
    const size_t length = strcspn(name, "=");
    const Option *option = find_long(parser->arguments->subcommand, name, length);
    if (option == NULL) {
        return unknown_option(parser, word);
    }
    return take_option(parser, option, name[length] == '=' ? name + length + 1 : NULL);
}

static bool parse_short(Parser *parser, const char *word)
{
    const Subcommand *subcommand = parser->arguments->subcommand;
    /* -flush is a slip for --flush, and not -f with the value "lush". */
    if (word[2] != '\0' && find_long(subcommand, word + 1, strcspn(word + 1, "=")) != NULL) {
        return unknown_option(parser, word);
    }
    for (const char *letter = word + 1; *letter != '\0'; letter++) {
        const Option *option = find_short(subcommand, *letter);
        if (option == NULL) {
            return unknown_option(parser, word);
        }
        if (option->value != NULL && letter[1] != '\0') {
            return take_option(parser, option, letter + 1 + (letter[1] == '='));
        }
        if (!take_option(parser, option, NULL)) {
            return false;
        }
    }
    return true;
}

static bool parse_word(Parser *parser, char *word)
{
    Arguments *arguments = parser->arguments;
    if (arguments->has_dashes || word[0] != '-' || word[1] == '\0') {
        arguments->operands[arguments->operand_count++] = word;
        arguments->before_dashes += !arguments->has_dashes;
        return true;
    }
    if (strcmp(word, "--") == 0) {
        arguments->has_dashes = true;
        return true;
    }
    return word[1] == '-' ? parse_long(parser, word) : parse_short(parser, word);
}

static bool require_operand_count(const Arguments *arguments, PlatenError *error)
{
    const Subcommand *subcommand = arguments->subcommand;
    if (arguments->operand_count < subcommand->min_operands) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "an argument is missing; the usage is: platen %s %s", subcommand->name,
                         subcommand->usage);
    }
    if (arguments->operand_count > subcommand->max_operands) {
        return error_set(
            error, PLATEN_ERROR_INVALID, "unexpected argument '%s'; the usage is: platen %s %s",
            arguments->operands[subcommand->max_operands], subcommand->name, subcommand->usage);
    }
    return true;
}

/* Those after `--` are left as they are. */
static bool expand_operands(Arguments *arguments, PlatenError *error)
{
    Buffer *names = &arguments->expanded;
    for (size_t index = 0; index < arguments->before_dashes; index++) {
        process_expand_argument(arguments->operands[index], names);
    }
    size_t count = 0;
    for (size_t at = 0; at < names->length; at++) {
        count += names->data[at] == '\0';
    }
    const size_t rest = arguments->operand_count - arguments->before_dashes;
    char **operands = names->failed ? NULL : calloc(count + rest + 1, sizeof *operands);
    if (operands == NULL) {
        return error_out_of_memory(error);
    }
    for (size_t index = 0, at = 0; index < count; at += strlen(operands[index++]) + 1) {
        operands[index] = (char *)names->data + at;
    }
    memcpy(operands + count, arguments->operands + arguments->before_dashes,
           rest * sizeof *operands);
    free(arguments->operands);
    arguments->operands = operands;
    arguments->before_dashes = count;
    arguments->operand_count = count + rest;
    return true;
}

bool arguments_parse(Arguments *arguments, const Subcommand *subcommand, char *const *words,
                     size_t count, PlatenError *error)
{
    *arguments = (Arguments){.subcommand = subcommand};
    arguments->operands = calloc(count + 1, sizeof *arguments->operands);
    if (arguments->operands == NULL) {
        return error_out_of_memory(error);
    }
    Parser parser = {.arguments = arguments, .words = words, .count = count, .error = error};
    while (parser.next < count) {
        if (!parse_word(&parser, words[parser.next++])) {
            return false;
        }
    }
    return arguments_has(arguments, "help") ||
           (expand_operands(arguments, error) && require_operand_count(arguments, error));
}

void arguments_free(Arguments *arguments)
{
    free(arguments->options);
    free(arguments->operands);
    buffer_free(&arguments->expanded);
    *arguments = (Arguments){0};
}

const char *arguments_next(const Arguments *arguments, const char *name, size_t *cursor)
{
    while (*cursor < arguments->option_count) {
        const GivenOption *given = &arguments->options[(*cursor)++];
        if (strcmp(given->option->name, name) == 0) {
            return given->value;
        }
    }
    return NULL;
}

const char *arguments_value(const Arguments *arguments, const char *name)
{
    const char *last = NULL;
    size_t cursor = 0;
    for (const char *value = NULL; (value = arguments_next(arguments, name, &cursor)) != NULL;) {
        last = value;
    }
    return last;
}

bool arguments_has(const Arguments *arguments, const char *name)
{
    return arguments_value(arguments, name) != NULL;
}

bool arguments_is(const Arguments *arguments, const char *name, const char *value)
{
    const char *given = arguments_value(arguments, name);
    return given != NULL && strcmp(given, value) == 0;
}

bool arguments_number(const Arguments *arguments, const char *name, long least, long most,
                      long *number, PlatenError *error)
{
    const char *text = arguments_value(arguments, name);
    if (text == NULL) {
        return true;
    }
    char *end = NULL;
    errno = 0;
    const long value = strtol(text, &end, 10);
    if (end == text || *end != '\0' || errno != 0 || value < least || value > most) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "--%s takes a whole number from %ld to %ld, not '%s'", name, least, most,
                         text);
    }
    *number = value;
    return true;
}
