#include "golden/pattern.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"
#include "base/utf8.h"
#include "golden/pattern_size.h"

enum {
    MAX_MEMBER_NAME_BYTES = 32, /* The C library takes no longer one. */
    MAX_RANGE_CHARACTERS = 500000,
};

typedef struct Translation {
    const char *at;
    Buffer *out;
    PlatenError *error;
    uint32_t range_characters; /* Spelled out so far. */
} Translation;

static bool take(Translation *translation, const char *text)
{
    const size_t length = strlen(text);
    const bool found = strncmp(translation->at, text, length) == 0;
    translation->at += found ? length : 0;
    return found;
}

static bool copy(Translation *translation, size_t length)
{
    buffer_append(translation->out, translation->at, length);
    translation->at += length;
    return true;
}

static bool refuse(const Translation *translation, const char *reason)
{
    return error_set(translation->error, PLATEN_ERROR_INVALID, "%s", reason);
}

/* What \d and its like stand for between brackets, or NULL. */
static const char *class_members(int letter)
{
    static const struct {
        char letter;
        char members[16];
    } classes[] = {{'d', "[:digit:]"}, {'s', "[:space:]"}, {'w', "[:alnum:]_"}};
    for (size_t index = 0; index < ARRAY_LENGTH(classes); index++) {
        if (classes[index].letter == letter) {
            return classes[index].members;
        }
    }
    return NULL;
}

static bool refuse_escape(const Translation *translation)
{
    if (translation->at[1] == '\0') {
        return refuse(translation, "it ends in a backslash; write \\\\ to match one");
    }
    return error_set(translation->error, PLATEN_ERROR_INVALID,
                     "%.2s is not understood here; write the characters themselves, or \\d, \\s "
                     "or \\w",
                     translation->at);
}

static bool translate_escape(Translation *translation)
{
    const unsigned char letter = (unsigned char)translation->at[1];
    const char *members = class_members(tolower(letter));
    if (members != NULL) {
        buffer_printf(translation->out, "[%s%s]", isupper(letter) ? "^" : "", members);
        translation->at += 2;
        return true;
    }
    if (letter == '\0' || (isalnum(letter) && tolower(letter) != 'b')) {
        return refuse_escape(translation);
    }
    return copy(translation, 2);
}

/* In POSIX a backslash between brackets is only a backslash, which nobody means. */
static bool translate_bracket_escape(Translation *translation)
{
    const unsigned char letter = (unsigned char)translation->at[1];
    const char *members = class_members(letter);
    if (members != NULL) {
        buffer_append_text(translation->out, members);
    } else if (ispunct(letter) || letter == ' ') {
        buffer_printf(translation->out, "[.%c.]", letter);
    } else {
        return refuse_escape(translation);
    }
    translation->at += 2;
    return true;
}

static size_t read_character(const char *text, uint32_t *character)
{
    return utf8_decode((const uint8_t *)text, strnlen(text, 4), character);
}

/* The C.UTF-8 locale knows no order beyond ASCII, so a range such as а-я is spelled out. */
static bool translate_bracket_character(Translation *translation)
{
    uint32_t first = 0;
    uint32_t last = 0;
    const size_t length = read_character(translation->at, &first);
    if (length < 2) {
        return copy(translation, 1);
    }
    const char *dash = translation->at + length;
    const size_t last_length = *dash == '-' ? read_character(dash + 1, &last) : 0;
    if (last_length == 0 || last < first || last > 0xD7FF) {
        return copy(translation, length);
    }
    translation->range_characters += last - first + 1;
    if (translation->range_characters > MAX_RANGE_CHARACTERS) {
        return error_set(translation->error, PLATEN_ERROR_LIMIT,
                         "its ranges are past the fixed limit of %d characters; use . or \\w, or "
                         "several expressions",
                         MAX_RANGE_CHARACTERS);
    }
    while (first <= last) {
        utf8_append(translation->out, first++);
    }
    translation->at = dash + 1 + last_length;
    return true;
}

/* The length of a [:class:], [.symbol.] or [=equal=] at this place, or 0. */
static size_t named_member_length(const char *text)
{
    if (text[0] != '[' || text[1] == '\0' || strchr(":.=", text[1]) == NULL) {
        return 0;
    }
    for (size_t at = 2; at < 2 + MAX_MEMBER_NAME_BYTES && text[at] != '\0'; at++) {
        if (text[at] == text[1] && text[at + 1] == ']') {
            return at + 2;
        }
    }
    return 0;
}

/* Stops at the closing bracket. */
static bool translate_brackets(Translation *translation)
{
    copy(translation, translation->at[1] == '^' ? 2 : 1);
    bool valid = copy(translation, *translation->at == ']');
    while (valid && *translation->at != '\0' && *translation->at != ']') {
        const size_t named = named_member_length(translation->at);
        valid = named > 0                  ? copy(translation, named)
                : *translation->at == '\\' ? translate_bracket_escape(translation)
                                           : translate_bracket_character(translation);
    }
    return valid;
}

static bool translate_next(Translation *translation)
{
    const char *at = translation->at;
    if (at[0] == '\\') {
        return translate_escape(translation);
    }
    if (at[0] == '[') {
        return translate_brackets(translation);
    }
    if (take(translation, "(?:")) {
        buffer_append_byte(translation->out, '(');
        return true;
    }
    if (at[0] == '(' && at[1] == '?') {
        return refuse(translation, "look-around and named groups are not supported; let the "
                                   "expression match the words around as well");
    }
    if (strchr("*+?}", at[0]) != NULL && at[1] == '?') {
        return refuse(translation, "lazy repetition is not supported; say what may be repeated, "
                                   "as in [^ ]*");
    }
    if (strchr("*+?", at[0]) != NULL && at[1] != '\0' && strchr("*+{", at[1]) != NULL) {
        return refuse(translation, "one repeat follows another; leave the second out");
    }
    const size_t bound_length = at[0] == '{' ? strspn(at + 1, "0123456789,") : 0;
    return copy(translation, 1 + bound_length);
}

bool pattern_to_posix(const char *pattern, PosixPattern *posix, PlatenError *error)
{
    Translation translation = {pattern, &posix->text, error};
    if (!utf8_is_valid((const uint8_t *)pattern, strlen(pattern))) {
        return refuse(&translation, "it is not UTF-8; type or save it in that encoding");
    }
    posix->any_case = take(&translation, "(?i)");
    if (*translation.at == '\0') {
        return refuse(&translation, "it is empty; write . to match anything");
    }
    PatternSize size = {0};
    while (*translation.at != '\0') {
        if (!pattern_size_add(&size, translation.at, error) || !translate_next(&translation)) {
            return false;
        }
    }
    return buffer_check(&posix->text, error);
}
