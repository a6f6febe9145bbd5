#ifndef PLATEN_FORMATS_INPUT_CODE_H
#define PLATEN_FORMATS_INPUT_CODE_H

/* Pasted source code. Nothing is evaluated: the job is the literals in the order in which they are
 * written, and all the rest is checked to leave them as they are. */

#include "formats/input/reading.h"

/* Tokens */

typedef enum CodeTokenKind {
    CODE_END,  /* Of a statement. */
    CODE_WORD, /* With its dots, as in out.write. */
    CODE_NUMBER,
    CODE_STRING,    /* With its prefix and quotes. */
    CODE_CHARACTER, /* Pascal's #27. */
    CODE_JOIN,      /* + . & */
    CODE_ASSIGN,
    CODE_APPEND, /* += .= &= << */
    CODE_OPEN,
    CODE_CLOSE,
    CODE_COMMA,
    CODE_MARK,
} CodeTokenKind;

typedef struct CodeToken {
    CodeTokenKind kind;
    TextSpan text;
} CodeToken;

typedef struct CodeCursor {
    TextSpan rest;
    size_t depth;
    CodeToken last;
} CodeCursor;

CodeToken code_take(CodeCursor *cursor);
CodeToken code_peek(CodeCursor cursor);
/* Moves past a line and gives it trimmed. A very long one gives nothing and stays, so that many
 * statements on one line do not each look to its end. */
TextSpan code_take_line(TextSpan *rest);
/* What follows the last dot of a word. */
TextSpan code_last_name(TextSpan word);

/* Languages */

typedef enum LanguageTrait {
    GREEDY_HEX = 0x01,        /* \x takes more than two digits. */
    NO_OCTAL = 0x02,          /* \033 is not ESC. */
    RAW_SINGLE_QUOTES = 0x04, /* A backslash in them is a backslash. */
    NO_ESCAPES = 0x08,        /* And in any quotes. */
    INTERPOLATES = 0x10,      /* "$name" */
    SOURCE_IS_UTF8 = 0x20,    /* An é in a string is two bytes, if the file is saved as usual. */
    SENDS_TEXT = 0x40,        /* A string is encoded on its way out. */
    ENDS_AT_NUL = 0x80,
    IS_SHELL = 0x100,
} LanguageTrait;

typedef struct CodeLanguage {
    char name[16]; /* Empty if the code shows none. */
    unsigned traits;
    char marks[120]; /* What shows it, outside strings, with | between. */
    char dump[80];   /* The line that prints the bytes of `job` in a form that is read. */
} CodeLanguage;

const CodeLanguage *code_language(TextSpan text);

/* What the name of a function says that it does. */
typedef enum CallTrait {
    CALL_UNKNOWN = 0x01,
    CALL_SENDS = 0x02,
    CALL_APPENDS = 0x04,
    CALL_TAKES_LIST = 0x08, /* All of its arguments are data. */
    CALL_ENCODES = 0x10,    /* Text to bytes. */
    CALL_DECODES = 0x20,    /* Hex or base64 to bytes. */
    CALL_FORMATS = 0x40,
    CALL_ADDS_LINE = 0x80,
    CALL_PRINTS = 0x100, /* It takes a string, and no length. */
    CALL_TAKES_FILE = 0x200,
} CallTrait;

unsigned code_call_traits(TextSpan name);
/* Moves past a line or a statement that sends nothing, such as an import or a call of close. */
bool code_skip_plumbing(CodeCursor *cursor, size_t *functions);
/* Whether a line is only words, and no statement. */
bool code_is_prose(TextSpan line);
/* Whether a statement that begins with this word may run more or less than once. */
bool code_is_control_word(TextSpan word);

/* Strings */

/* What the strings of one paste have in common. */
typedef struct CodeStrings {
    Reading *reading;
    const CodeLanguage *language;
    bool may_lack_octal;    /* It writes ESC as C# does. */
    bool has_text;          /* One of them is not marked as bytes. */
    const char *first_high; /* The first string of text with a character above 127, */
    const char *first_wide; /* and the first in which that is not written as a byte. */
} CodeStrings;

/* Appends a string's bytes. `is_echoed` is for the escapes of echo -e. */
void code_read_string(CodeStrings *strings, TextSpan token, bool is_echoed);
/* A fault that says which bytes are not certain, and how to get them. Only the first counts. */
PRINTF_LIKE(3, 4)
void code_refuse(CodeStrings *strings, const char *place, const char *format, ...);

#endif
