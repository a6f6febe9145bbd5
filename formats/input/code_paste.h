#ifndef PLATEN_FORMATS_INPUT_CODE_PASTE_H
#define PLATEN_FORMATS_INPUT_CODE_PASTE_H

/* What is known of a paste while its statements are read. */

#include "formats/input/code.h"

enum {
    MOST_HOLDERS = 32,
    MOST_DEPTH = 16,
    LONGEST_LABEL = 48,
};

/* A variable, a file or a socket, with the stretch of the job that has gone into it. */
typedef struct Holder {
    TextSpan name;
    size_t offset;
} Holder;

typedef struct Paste {
    CodeStrings strings;
    CodeCursor cursor;
    Holder holders[MOST_HOLDERS]; /* In the order of their bytes. */
    size_t holder_count;
    size_t statements; /* Those with literals, */
    size_t decoded;    /* and those that decode them. */
    size_t strings_read, words, functions, searches;
    bool assigns, sends, encodes, names_latin_1;
    TextSpan unknown_call, prose;
} Paste;

typedef struct Bracket {
    TextSpan call; /* Empty for a list or a group. */
    unsigned traits;
    bool is_list, has_numbers, has_text;
    size_t operands_before;
    bool may_be_empty;
} Bracket;

typedef struct Statement {
    const char *start;
    CodeToken previous;
    TextSpan target;
    bool assigns, appends;
    unsigned traits; /* Of all its calls. */
    bool names_latin_1, is_echoed, ends_line, is_after_comma;
    size_t first_holder, holders_used;
    size_t offset; /* Of its literals. */
    size_t operands, literals;
    Bracket brackets[MOST_DEPTH + 1]; /* The first stands for the statement. */
    size_t depth;
} Statement;

/* code_operand.c */

Buffer *paste_bytes(Paste *paste);
bool paste_has_trait(const Paste *paste, LanguageTrait trait);
void paste_refuse_token(Paste *paste, TextSpan text);
size_t paste_find_holder(const Paste *paste, TextSpan name);
bool paste_is_holder(const Paste *paste, TextSpan name);
/* Before any data, assignment or call, a statement may have a log's label or a declaration. */
bool statement_is_in_label(const Statement *statement);
void paste_use_holder(Paste *paste, Statement *statement, TextSpan name);
void paste_add_bytes(Paste *paste, Statement *statement, TextSpan text, const char *bytes,
                     size_t count);
void paste_add_character(Paste *paste, Statement *statement, TextSpan number);
/* Notes what a name says of an encoding, and tells whether it is the name of one. */
bool paste_names_encoding(Paste *paste, Statement *statement, TextSpan name);
void paste_read_quoted(Paste *paste, Statement *statement, TextSpan text);
size_t paste_data_length(Paste *paste, const Statement *statement);
/* An element of a list, or an argument of write(job, 0, 5) or write(1, job). */
void paste_read_number(Paste *paste, Statement *statement, TextSpan text);

/* code_call.c */

void paste_open_bracket(Paste *paste, Statement *statement, Bracket bracket);
void paste_close_bracket(Paste *paste, Statement *statement, TextSpan text);
void paste_read_name(Paste *paste, Statement *statement, TextSpan word);

#endif
