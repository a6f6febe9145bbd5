/* Runs a fuzz target on files, with any compiler. */

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/file.h"
#include "formats/input/listing.h"
#include "tests/fuzz/fuzz.h"

/* The target gets an allocation of just the right size, so that ASan sees a read past its end. */
static void run_exactly(const Buffer *input)
{
    uint8_t *bytes = malloc(input->length + (input->length == 0));
    REQUIRE(bytes != NULL);
    memcpy(bytes, buffer_text(input), input->length);
    LLVMFuzzerTestOneInput(bytes, input->length);
    free(bytes);
}

/* A seed whose name ends in .listing stands for the bytes that it assembles to. */
static void replay_file(const char *path)
{
    fprintf(stderr, "%s\n", path);
    Buffer content = {0};
    Buffer assembled = {0};
    REQUIRE(file_read(path, SIZE_MAX, &content, NULL));
    const bool is_listing = strcmp(path_extension(path), ".listing") == 0;
    REQUIRE(!is_listing ||
            listing_assemble(buffer_text(&content), content.length, &assembled, NULL));
    run_exactly(is_listing ? &assembled : &content);
    buffer_free(&content);
    buffer_free(&assembled);
}

static size_t replay(const char *path)
{
    DIR *folder = opendir(path);
    if (folder == NULL) {
        replay_file(path);
        return 1;
    }
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        if (entry->d_name[0] != '.') {
            Buffer name = {0};
            buffer_printf(&name, "%s/%s", path, entry->d_name);
            replay_file(buffer_text(&name));
            buffer_free(&name);
            count++;
        }
    }
    closedir(folder);
    return count;
}

int main(int count, char **paths)
{
    size_t replayed = 0;
    for (int index = 1; index < count; index++) {
        replayed += replay(paths[index]);
    }
    return replayed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
