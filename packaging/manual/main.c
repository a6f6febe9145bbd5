/* Run by the build: describe-platen man FOLDER, or describe-platen bash|fish|zsh FILE. */

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/os/file.h"
#include "packaging/manual/describe.h"

/* Frees the text. */
static bool save(Buffer *text, const char *path, PlatenError *error)
{
    const bool done =
        buffer_ok(text, error) && file_write(path, text->data, text->length, SURVIVES_KILL, error);
    buffer_free(text);
    return done;
}

/* NULL asks for the overview. */
static bool write_page(const char *folder, const Subcommand *subcommand, PlatenError *error)
{
    Buffer page = {0};
    Buffer path = {0};
    if (subcommand != NULL) {
        man_append_subcommand(&page, subcommand);
        buffer_printf(&path, "%s/platen-%s.1", folder, subcommand->name);
    } else {
        man_append_overview(&page);
        buffer_printf(&path, "%s/platen.1", folder);
    }
    page.failed = page.failed || path.failed;
    const bool done = save(&page, buffer_text(&path), error);
    buffer_free(&path);
    return done;
}

static bool write_pages(const char *folder, PlatenError *error)
{
    bool done = folder_make(folder, error) && write_page(folder, NULL, error);
    for (size_t index = 0; done && subcommand_at(index) != NULL; index++) {
        done = write_page(folder, subcommand_at(index), error);
    }
    return done;
}

static bool describe(const char *kind, const char *path, PlatenError *error)
{
    static const struct {
        const char *name;
        void (*append)(Buffer *script);
    } shells[] = {
        {"bash", bash_append_completion},
        {"fish", fish_append_completion},
        {"zsh", zsh_append_completion},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(shells); index++) {
        if (strcmp(kind, shells[index].name) == 0) {
            Buffer script = {0};
            shells[index].append(&script);
            return save(&script, path, error);
        }
    }
    return strcmp(kind, "man") == 0
               ? write_pages(path, error)
               : error_set(error, PLATEN_ERROR_INVALID, "'%s' is not man, bash, fish or zsh", kind);
}

int main(int argc, char **argv)
{
    PlatenError error = {.message = "give man FOLDER, or bash|fish|zsh FILE"};
    if (argc != 3 || !describe(argv[1], argv[2], &error)) {
        fprintf(stderr, "describe-platen: %s\n", error.message);
        return EXIT_TROUBLE;
    }
    return EXIT_DONE;
}
