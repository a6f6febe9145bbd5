#ifndef PLATEN_PROFILES_INI_FILE_H
#define PLATEN_PROFILES_INI_FILE_H

/* The syntax of a profile, without the meaning of its keys. */

#include "base/buffer.h"

typedef struct IniEntry {
    char key[64]; /* "section.name", cut short if need be. */
    char *value;  /* The rest of the line, with any quotes and comment. */
    int line;
} IniEntry;

typedef struct IniFile {
    Buffer text; /* The caller fills this. */
    IniEntry *entries;
    size_t count;
    size_t capacity;
} IniFile;

/* Splits the text into entries. `name` is for messages. */
bool ini_file_parse(IniFile *file, const char *name, PlatenError *error);
void ini_file_free(IniFile *file);

/* These work in place, and return where the result starts. */

char *ini_trim(char *text);
/* Free text, without its quotes and comment. NULL if more than a comment follows the quotes, or
 * they are never closed. */
char *ini_text_value(char *value);
/* Any other value, without its comment. */
char *ini_plain_value(char *value);
/* Likewise, for a list in which "#" can end a name. */
char *ini_names_value(char *value);

/* Writes free text so that ini_text_value reads it back. */
void ini_append_text_value(Buffer *out, const char *text);

#endif
