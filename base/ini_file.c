#include "base/ini_file.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"

typedef struct LineReader {
    IniFile *file;
    char *next;  /* NULL after the last line. */
    char *value; /* Of the current line, if it has a key. */
    const char *section;
    int number;
    bool out_of_memory;
} LineReader;

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v';
}

static char *skip_blanks(char *text)
{
    while (is_blank(*text)) {
        text++;
    }
    return text;
}

/* The end of the line counts too. */
static bool starts_comment(char letter)
{
    return letter == '\0' || letter == ';' || letter == '#';
}

char *trim_blanks(char *text)
{
    text = skip_blanks(text);
    size_t length = strlen(text);
    while (length > 0 && is_blank(text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

/* inih splits lines of 200 bytes, and joins an indented line to the one before. So it gets each
 * line unindented and only as far as the "=", and the value is taken from our own copy. */
static char *read_line(char *room, int size, void *context)
{
    LineReader *reader = context;
    if (reader->next == NULL) {
        return NULL;
    }
    char *line = skip_blanks(reader->next);
    reader->next = strchr(line, '\n');
    if (reader->next != NULL) {
        *reader->next++ = '\0';
    }
    reader->number++;
    room[0] = '\0';
    if (!starts_comment(*line)) {
        const size_t end = strcspn(line, *line == '[' ? "]" : "=:");
        /* inih would drop what follows a heading in silence. Without its "]" it is an error. */
        const bool crowded = line[end] == ']' && !starts_comment(*skip_blanks(line + end + 1));
        const size_t length = min_size(end, (size_t)size - 4);
        memcpy(room, line, length);
        room[length] = (char)(crowded ? '\0' : line[end]);
        room[length + 1] = '\0';
        reader->value = line + end + (line[end] != '\0');
        if (*line == '[') {
            line[end] = '\0';
            reader->section = trim_blanks(line + 1);
        }
    }
    return room;
}

static size_t append_word(IniEntry *entry, size_t used, const char *word)
{
    const size_t length = strnlen(word, sizeof entry->key - 1 - used);
    memcpy(entry->key + used, word, length);
    return used + length;
}

static int add_entry(void *context, const char *section, const char *name, const char *value)
{
    (void)section;
    (void)value;
    LineReader *reader = context;
    IniFile *file = reader->file;
    IniEntry *entries =
        array_grow(file->entries, &file->capacity, file->count + 1, sizeof *entries);
    if (entries == NULL) {
        reader->out_of_memory = true;
        return 0;
    }
    file->entries = entries;
    IniEntry *entry = &entries[file->count++];
    *entry = (IniEntry){.line = reader->number, .section = reader->section, .value = reader->value};
    memcpy(entry->name, name, strnlen(name, sizeof entry->name - 1));
    size_t used = 0;
    if (entry->section[0] != '\0' && strchr(name, '.') == NULL) {
        used = append_word(entry, append_word(entry, 0, entry->section), ".");
    }
    append_word(entry, used, name);
    return 1;
}

/* Text pasted from a web page has no-break spaces, which nobody can see to mend. */
static void make_spaces_plain(Buffer *text)
{
    static const char no_break_space[] = "\xc2\xa0";
    if (strstr(buffer_text(text), no_break_space) == NULL) {
        return;
    }
    size_t kept = 0;
    for (size_t at = 0; at < text->length; at++) {
        const bool found = memcmp(text->data + at, no_break_space, 2) == 0;
        text->data[kept++] = found ? ' ' : text->data[at];
        at += found;
    }
    buffer_truncate(text, kept);
}

bool parse_ini_file(IniFile *file, const char *name, PlatenError *error)
{
    if (!buffer_ok(&file->text, error)) {
        return false;
    }
    if (strlen(buffer_text(&file->text)) < file->text.length) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: holds NUL bytes, so it is not text; save it as UTF-8", name);
    }
    make_spaces_plain(&file->text);
    LineReader reader = {.file = file, .next = (char *)file->text.data, .section = ""};
    const int bad_line = ini_parse_stream(read_line, &reader, add_entry, &reader);
    if (reader.out_of_memory || bad_line < 0) {
        return error_out_of_memory(error);
    }
    return bad_line == 0 ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s:%d: expected `[section]` or `key = value`; a value stays on one line, "
                     "and a comment starts with ; or #",
                     name, bad_line);
}

void free_ini_file(IniFile *file)
{
    buffer_free(&file->text);
    free(file->entries);
    *file = (IniFile){0};
}

/* Inside quotes, a doubled quote stands for one. */
static char *unquote(char *value)
{
    const char quote = value[0];
    char *written = value;
    for (char *at = value + 1; *at != '\0'; at++) {
        if (*at == quote && *++at != quote) {
            *written = '\0';
            return starts_comment(*skip_blanks(at)) ? value : NULL;
        }
        *written++ = *at;
    }
    return NULL;
}

char *read_ini_text(char *value)
{
    value = skip_blanks(value);
    if (*value == '"' || *value == '\'') {
        return unquote(value);
    }
    /* "Till #2" and "a;b" are text. */
    for (char *at = value; *at != '\0'; at++) {
        const bool marked = *at == ';' || (*at == '#' && (at[1] == '\0' || is_blank(at[1])));
        if (marked && (at == value || is_blank(at[-1]))) {
            *at = '\0';
            break;
        }
    }
    return trim_blanks(value);
}

char *read_ini_plain(char *value)
{
    value[strcspn(value, ";#")] = '\0';
    return trim_blanks(value);
}

char *read_ini_names(char *value)
{
    value[strcspn(value, ";")] = '\0';
    char *mark = strchr(value, '#');
    while (mark != NULL && strchr(",#\"'", *skip_blanks(mark + 1)) != NULL) {
        mark = strchr(mark + 1, '#');
    }
    if (mark != NULL) {
        *mark = '\0';
    }
    return trim_blanks(value);
}

void append_ini_text(Buffer *out, const char *text)
{
    const size_t length = strlen(text);
    if (length > 0 && strpbrk(text, ";#\"'") == NULL && !is_blank(text[0]) &&
        !is_blank(text[length - 1])) {
        buffer_append_text(out, text);
        return;
    }
    buffer_append_byte(out, '"');
    for (; *text != '\0'; text++) {
        buffer_append_repeated(out, (uint8_t)*text, *text == '"' ? 2 : 1);
    }
    buffer_append_byte(out, '"');
}
