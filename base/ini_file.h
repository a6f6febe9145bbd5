#ifndef PLATEN_BASE_INI_FILE_H
#define PLATEN_BASE_INI_FILE_H

/* The syntax of a profile, without the meaning of its keys. */

#include "base/buffer.h"

typedef struct IniEntry {
    char key[64]; /* "section.name", cut short if need be. */
    char *value;  /* The rest of the line, with any quotes and comment. */
    int line;
    const char *section; /* Whole, as it stands between the brackets; "" before the first. */
    char name[24];       /* Without the section, cut short if need be. */
} IniEntry;

typedef struct IniFile {
    Buffer text; /* The caller fills this. */
    IniEntry *entries;
    size_t count;
    size_t capacity;
} IniFile;

/* Splits the text into entries. `name` is for messages. */
bool parse_ini_file(IniFile *file, const char *name, PlatenError *error);
void free_ini_file(IniFile *file);

/* These work in place, and return where the result starts. */

char *trim_blanks(char *text);
/* Free text, without its quotes and comment. NULL if more than a comment follows the quotes, or
 * they are never closed. */
char *read_ini_text(char *value);
/* Any other value, without its comment. */
char *read_ini_plain(char *value);
/* Likewise, for a list in which "#" can end a name. */
char *read_ini_names(char *value);

/* Writes free text so that read_ini_text reads it back. */
void append_ini_text(Buffer *out, const char *text);

#endif
