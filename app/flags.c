#include "app/flags.h"

#include <string.h>

#include "base/array.h"
#include "base/utf8.h"

/* tests/cli/test_command_line.py holds the library's messages to these words. */
static const char phrases[][2][48] = {
    {"the profile setting ", "--set "},
    {"with another profile", "with -p"},
    {"leave the input form", "leave --input"},
    {"the input form ", "--input "},
    {"the stream option", "--stream"},
    {"the flush option", "--flush"},
    {"smaller scale", "smaller --scale"},
    {"one file a sheet", "--split"},
    {"a graphic's key", "--key"},
    {"an image's number", "--image"},
    {"into the printer's memory as image", "with `platen state add LOGO.png --image"},
    {"into the printer's memory with the key", "with `platen state add LOGO.png --key"},
    {", and print with that memory", " --state DIR`, and pass the same --state here"},
};

void append_with_flags(Buffer *text, const char *message)
{
    const char *plain = message;
    while (*message != '\0') {
        size_t row = 0;
        while (row < ARRAY_LENGTH(phrases) &&
               strncmp(message, phrases[row][0], strlen(phrases[row][0])) != 0) {
            row++;
        }
        if (row == ARRAY_LENGTH(phrases)) {
            message++;
            continue;
        }
        utf8_append_printable(text, plain, (size_t)(message - plain));
        buffer_append_text(text, phrases[row][1]);
        plain = message += strlen(phrases[row][0]);
    }
    utf8_append_printable(text, plain, strlen(plain));
}
