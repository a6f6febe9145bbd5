#include "fonts/baker/data_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "fonts/baker/support.h"

static const char spaces[] = " \t\r\n";

void data_file_open(DataFile *file, const char *path)
{
    *file = (DataFile){.path = path, .stream = fopen(path, "r")};
    file->rest = file->line;
    if (!file->stream) {
        fail("%s: cannot open: %s", path, strerror(errno));
    }
}

void data_file_close(DataFile *file)
{
    if (ferror(file->stream) || fclose(file->stream) != 0) {
        fail("%s: cannot read: %s", file->path, strerror(errno));
    }
}

void data_file_expected(const DataFile *file, const char *what)
{
    fail("%s:%d: expected %s", file->path, file->line_number, what);
}

bool data_file_has_word(const DataFile *file)
{
    return file->rest[strspn(file->rest, spaces)] != '\0';
}

bool data_file_next_line(DataFile *file)
{
    if (data_file_has_word(file)) {
        data_file_expected(file, "the end of the line");
    }
    file->rest = file->line;
    while (fgets(file->line, sizeof file->line, file->stream)) {
        file->line_number++;
        if (file->line[0] != '#' && data_file_has_word(file)) {
            return true;
        }
    }
    file->line[0] = '\0';
    return false;
}

const char *data_file_word(DataFile *file)
{
    char *word = file->rest + strspn(file->rest, spaces);
    file->rest = word + strcspn(word, spaces);
    if (*file->rest != '\0') {
        *file->rest++ = '\0';
    }
    return word;
}

static bool is_code_point(const char *word)
{
    return strlen(word) == 4 && strspn(word, "0123456789ABCDEF") == 4;
}

uint16_t data_file_character(DataFile *file)
{
    const char *word = data_file_word(file);
    if (strcmp(word, "----") == 0) {
        return 0;
    }
    if (!is_code_point(word)) {
        data_file_expected(file, "a code point, such as 20AC");
    }
    return (uint16_t)strtoul(word, NULL, 16);
}

size_t data_file_spell(const DataFile *file, const char *word, uint16_t *characters, size_t room)
{
    if (is_code_point(word)) {
        characters[0] = (uint16_t)strtoul(word, NULL, 16);
        return 1;
    }
    size_t count = 0;
    for (const uint8_t *byte = (const uint8_t *)word; *byte != 0; byte++) {
        if (count > 0 && (*byte & 0xC0) == 0x80) {
            characters[count - 1] = (uint16_t)(characters[count - 1] << 6 | (*byte & 0x3F));
        } else if (count < room && *byte < 0xF0) {
            characters[count++] = *byte < 0x80 ? *byte : *byte & 0x1F;
        } else {
            data_file_expected(file, "fewer characters in a word, and none above U+FFFF");
        }
    }
    return count;
}
