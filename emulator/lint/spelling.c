/* Commands that were sent as their spelling, such as the four characters \x1B. */

#include <string.h>

#include "base/array.h"
#include "base/bytes.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/commands/table.h"
#include "emulator/lint/review.h"

enum {
    MOST_SPELT = 12,
    MOST_GLUE = 6,
};

/* One way to write a byte. */
typedef struct ByteSpelling {
    char before[8]; /* In small letters, and matched in either case. */
    uint8_t radix;  /* 0 for a name. */
    uint8_t least_digits, most_digits;
    char after[2];
    bool is_loud; /* No receipt has it, so one command is proof. */
} ByteSpelling;

static const ByteSpelling spellings[] = {
    {"\\x", 16, 2, 2, "", true},    {"\\u", 16, 4, 4, "", true},    {"\\u{", 16, 2, 4, "}", true},
    {"\\", 8, 2, 3, "", true},      {"\\", 10, 2, 3, "", true},     {"\\0x", 16, 2, 2, "", true},
    {"0x", 16, 1, 2, "", true},     {"&h", 16, 1, 2, "", true},     {"&#", 10, 1, 3, ";", true},
    {"&#x", 16, 1, 2, ";", true},   {"#$", 16, 1, 2, "", true},     {"chr(", 10, 1, 3, ")", true},
    {"chr$(", 10, 1, 3, ")", true}, {"chrw(", 10, 1, 3, ")", true}, {"char(", 10, 1, 3, ")", true},
    {"(char)", 10, 1, 3, "", true}, {"[char]", 10, 1, 3, "", true}, {"<", 0, 2, 3, ">", true},
    {"[", 0, 2, 3, "]", true},      {"{", 0, 2, 3, "}", true},      {"", 16, 2, 2, "h", true},
    {"<", 16, 2, 2, ">", false},    {"<", 10, 1, 3, ">", false},    {"[", 16, 2, 2, "]", false},
    {"[", 10, 1, 3, "]", false},    {"{", 16, 2, 2, "}", false},    {"{", 10, 1, 3, "}", false},
    {"#", 10, 1, 3, "", false},     {"$", 16, 2, 2, "", false},     {"%", 16, 2, 2, "", false},
    {"x", 16, 2, 2, "", false},     {"", 16, 2, 2, "", false},      {"", 10, 1, 3, "", false},
};

/* These say enough on their own. */
static const char telling_words[][10] = {
    "\\x0a",    "\\e!",    "0x1b;",    "0x1b)",   "esc@",     "\\x1b",   "\\x1d",
    "\\u001b",  "\\u001d", "\\e@",     "\\e[",    "\\r\\n",   "\\n\\n",  "^[@",
    "^[a^",     "^]v",     "<esc>",    "<lf>",    "vbcrlf",   "<xct>",   "esc.\"",
    "esc . \"", "esc+\"",  "esc + \"", "esc + '", "esc & \"", "esc + b", "chr(27)",
    "(char)27", "`e@",     "esc|",     "esc,p,",  "\u241b",
};

typedef struct SpeltText {
    const uint8_t *at, *end;
} SpeltText;

static uint8_t small(uint8_t byte)
{
    return is_ascii_letter(byte) ? byte | 0x20 : byte;
}

static bool take(SpeltText *text, const char *word)
{
    const uint8_t *at = text->at;
    for (; *word != '\0'; word++, at++) {
        if (at == text->end || small(*at) != (uint8_t)*word) {
            return false;
        }
    }
    text->at = at;
    return true;
}

static bool is_word_byte(uint8_t byte)
{
    return is_ascii_letter(byte) || is_ascii_digit(byte);
}

/* The byte that stands next in this spelling, or -1. */
static int take_byte(SpeltText *text, const ByteSpelling *spelling)
{
    SpeltText rest = *text;
    if (!take(&rest, spelling->before)) {
        return -1;
    }
    int value = 0;
    int digits = 0;
    if (spelling->radix == 0) {
        value = take(&rest, "esc") ? ESC : take(&rest, "gs") ? GS : take(&rest, "dle") ? DLE : -1;
        digits = spelling->least_digits;
    }
    for (; spelling->radix != 0 && digits < spelling->most_digits && rest.at < rest.end; digits++) {
        const int digit = (int)digit_value((char)*rest.at);
        if (digit >= spelling->radix) {
            break;
        }
        value = value * spelling->radix + digit;
        rest.at++;
    }
    if (digits < spelling->least_digits || value > UINT8_MAX || !take(&rest, spelling->after)) {
        return -1;
    }
    *text = rest;
    return value;
}

/* Passes what joins the parts of a string or a list, and tells whether a quote was among it. */
static bool pass_glue(SpeltText *text)
{
    bool has_quote = false;
    for (int count = 0; count < MOST_GLUE && text->at < text->end && *text->at != NUL &&
                        strchr("\"' ,;+.&|)", *text->at) != NULL;
         count++) {
        has_quote |= *text->at == '"' || *text->at == '\'';
        text->at++;
    }
    return has_quote;
}

/* After a loud ESC: another spelt byte, or a command's letter that begins no ordinary word. */
static bool goes_on_loudly(SpeltText text, const ByteSpelling *spelling, uint8_t escape)
{
    const uint8_t *start = text.at;
    if (take_byte(&(SpeltText){text.at, text.end}, spelling) >= 0) {
        return true;
    }
    const bool is_quoted = pass_glue(&text);
    if (text.at == text.end || take_byte(&(SpeltText){text.at, text.end}, spelling) >= 0) {
        return text.at < text.end;
    }
    const bool stands_alone =
        text.at + 1 == text.end || *text.at == '@' || !is_ascii_letter(text.at[1]);
    const bool is_glued = text.at == start && spelling->before[0] != '\0';
    return (is_quoted || (is_glued && spelling->radix != 8 && spelling->radix != 10) ||
            (stands_alone && (is_glued || spelling->radix != 10))) &&
           (*text.at == '(' || *text.at == 'v' || *text.at == '|' ||
            command_starting((const uint8_t[]){escape, *text.at}, 2) != NULL);
}

/* Numbers that could be prices must make a cut, a pulse, a switch, or two commands in a row. */
static bool goes_on_quietly(SpeltText text, const ByteSpelling *spelling, uint8_t escape)
{
    uint8_t bytes[MOST_SPELT] = {escape};
    size_t count = 1;
    const uint8_t separator = text.at < text.end ? *text.at : 0;
    const bool is_separated = separator != NUL && strchr(" ,.:;-/~", separator) != NULL;
    const bool is_bare = spelling->before[0] == '\0';
    if (!is_bare && (take(&text, "@") || take(&text, "'@'"))) {
        return escape == ESC && (text.at == text.end || *text.at != SP);
    }
    for (; count < MOST_SPELT && (is_separated || !is_bare || spelling->radix == 16); count++) {
        if (is_separated && (text.at == text.end || *text.at++ != separator)) {
            break;
        }
        take(&text, separator == ',' ? " " : "");
        const int value = take_byte(&text, spelling);
        if (value < 0) {
            break;
        }
        bytes[count] = (uint8_t)value;
    }
    const CommandSpec *spec = count > 2 ? command_starting(bytes, count) : NULL;
    const size_t length = spec != NULL ? spec->prefix_length + command_param_count(spec) : 0;
    if (spec == NULL || spec->prefix_length < 2 || length > count) {
        return false;
    }
    if (spec->role == ROLE_PULSE || (spec->role == ROLE_CUT && length > 2)) {
        return (small_number(bytes[2]) <= 1 || bytes[2] == 'A' || bytes[2] == 'B') &&
               (count > 3 || !is_bare || (is_separated && spelling->radix == 16));
    }
    const bool is_hex = spelling->radix == 16;
    if (length == 3 && count == 3 && bytes[2] <= 2 &&
        (is_hex || (is_bare ? separator == ',' && bytes[1] >= 'a' : !is_separated))) {
        return true;
    }
    const CommandSpec *next =
        count >= length + 2 ? command_starting(bytes + length, count - length) : NULL;
    /* Lottery numbers rise. A parameter is nearly always small. */
    return (next != NULL && next->prefix_length > 1 && (length == 2 || bytes[length - 1] < ESC)) ||
           (spec->role == ROLE_INITIALISE && count > 3 && is_separated && is_hex);
}

static bool spells_command(SpeltText text, uint8_t before)
{
    SpeltText after = text;
    if (*text.at == '\\' && text.at[1] == 'n' && take(&after, "\\n") && before != ':' &&
        (after.at == after.end || *after.at < SP)) {
        return true;
    }
    for (size_t index = 0; index < ARRAY_LENGTH(telling_words); index++) {
        if (small(*text.at) == (uint8_t)telling_words[index][0] &&
            !(is_word_byte(before) && is_word_byte(*text.at)) &&
            take(&(SpeltText){text.at, text.end}, telling_words[index])) {
            return true;
        }
    }
    for (size_t index = 0; index < ARRAY_LENGTH(spellings); index++) {
        const ByteSpelling *spelling = &spellings[index];
        SpeltText rest = text;
        const int value = take_byte(&rest, spelling);
        if ((value == ESC || value == GS || (value == DLE && spelling->radix == 0)) &&
            (spelling->is_loud ? goes_on_loudly : goes_on_quietly)(rest, spelling,
                                                                   (uint8_t)value)) {
            return true;
        }
    }
    return false;
}

/* Quick, since it sees every byte of text: 1B, 1D, 27 and 29 are the only bare beginnings. */
static bool may_begin(const uint8_t *at, uint8_t before)
{
    const uint8_t next = at[1] | 0x20;
    switch (*at) {
    case '\\':
    case '&':
    case '#':
    case '(':
    case '[':
    case '<':
    case '{':
    case '$':
    case '%':
    case '^':
    case '`':
        return true;
    case 0xE2: /* The picture of ESC, in UTF-8. */
        return at[1] == 0x90;
    case '0':
        return (next == 'x' || (next == '2' && !is_word_byte(before)));
    case '1':
        return (next == 'b' || next == 'd') && !is_word_byte(before);
    case '2':
        return (next == '7' || next == '9') && !is_word_byte(before);
    case 'c':
    case 'C':
        return next == 'h' && !is_word_byte(before);
    case 'E':
    case 'v':
    case 'x':
        return !is_word_byte(before);
    default:
        return false;
    }
}

static void report_spelling(Review *review, size_t offset, size_t end)
{
    size_t length = 0;
    while (offset + length < end && review->bytes[offset + length] >= SP) {
        length++;
    }
    review_drop(review, DIAGNOSTIC_LINE_WRAPS, 0, SIZE_MAX);
    review_add(review, DIAGNOSTIC_SPELLED_COMMANDS, (Span){offset, length},
               "%s spells out commands, so the printer prints those characters and obeys nothing\n"
               "Send the bytes themselves: ESC is the one byte 27 (0x1B). Look for single quotes, "
               "a doubled backslash or a field that takes only text. If this is a paste of code, "
               "give Platen the bytes that the code sends.",
               quoted(review->bytes + offset, length).text);
}

void review_spelling(Review *review)
{
    const SuspectList *list = &review->receipt->suspects;
    size_t at = review->explained_until;
    for (size_t index = 0; index <= list->count; index++) {
        const Suspect *suspect = index < list->count ? &list->entries[index] : NULL;
        const size_t end = min_size(suspect != NULL ? suspect->offset : SIZE_MAX, review->length);
        for (; at < end && at + 1 < end; at++) {
            const uint8_t *bytes = review->bytes + at;
            const uint8_t before = at > 0 ? bytes[-1] : 0;
            if (may_begin(bytes, before) &&
                spells_command((SpeltText){bytes, review->bytes + end}, before)) {
                report_spelling(review, at, end);
                return;
            }
        }
        at = suspect != NULL ? max_size(at, suspect->offset + suspect->length) : at;
    }
}
