/* Reads fonts/code_pages.txt. */

#include <string.h>

#include "base/array.h"
#include "fonts/baker/baker.h"
#include "fonts/baker/data_file.h"
#include "fonts/baker/support.h"

enum {
    MAX_NAMES = 4,
    ROW_CHARACTERS = 16,
};

/* Starts a page for each name on the line, and returns how many. */
static size_t read_names(DataFile *file, CodePage *pages)
{
    if (strcmp(data_file_word(file), "page") != 0 || !data_file_has_word(file)) {
        data_file_expected(file, "\"page\" and a name");
    }
    size_t count = 0;
    for (; count < MAX_NAMES && data_file_has_word(file); count++) {
        const char *name = data_file_word(file);
        const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-");
        if (name[length] != '\0' || length >= sizeof pages->name) {
            data_file_expected(file, "a short name in lower case");
        }
        memcpy(pages[count].name, name, length + 1);
    }
    return count;
}

static void read_characters(DataFile *file, CodePage *page)
{
    for (size_t i = 0; i < ARRAY_LENGTH(page->characters); i++) {
        if (i % ROW_CHARACTERS == 0 && !data_file_next_line(file)) {
            data_file_expected(file, "eight rows to a page");
        }
        page->characters[i] = data_file_character(file);
    }
}

void write_code_pages(FILE *out, const char *path)
{
    DataFile file;
    data_file_open(&file, path);
    size_t total = 0;
    fputs("const CodePage baked_code_pages[] = {\n", out);
    while (data_file_next_line(&file)) {
        CodePage pages[MAX_NAMES];
        const size_t count = read_names(&file, pages);
        read_characters(&file, &pages[0]);
        for (size_t i = 0; i < count; i++) {
            fprintf(out, "{\"%s\",\n", pages[i].name);
            write_numbers(out, pages[0].characters, ARRAY_LENGTH(pages[0].characters));
            fputs("},\n", out);
        }
        total += count;
    }
    fprintf(out, "};\nconst size_t baked_code_page_count = %zu;\n", total);
    data_file_close(&file);
}
