#include "fonts/baker/support.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bake-fonts: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void *allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory) {
        fail("out of memory");
    }
    return memory;
}

FILE *source_file_open(const char *path)
{
    FILE *file = fopen(path, "w");
    if (!file) {
        fail("%s: cannot create: %s", path, strerror(errno));
    }
    fputs("/* Written by fonts/baker/. */\n#include \"fonts/baked.h\"\n", file);
    return file;
}

void source_file_close(FILE *file, const char *path)
{
    if (ferror(file) || fclose(file) != 0) {
        fail("%s: cannot write: %s", path, strerror(errno));
    }
}

void write_numbers(FILE *file, const uint16_t *numbers, size_t count)
{
    /* The compiler fills in the zeros at the end. */
    while (count > 1 && numbers[count - 1] == 0) {
        count--;
    }
    fputc('{', file);
    for (size_t i = 0; i < count; i++) {
        fprintf(file, "%u,%s", numbers[i], i % 16 == 15 ? "\n" : "");
    }
    fputc('}', file);
}
