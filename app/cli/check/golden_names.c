#include "app/cli/check/golden_names.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "base/os/file.h"
#include "base/utf8.h"

enum {
    MAX_DIGITS = 18,
    MAX_DEPTH = 8, /* Of a name such as 0001_0_0_1.png. */
};

static const char digits[] = "0123456789";

int golden_names_compare(const char *path, const char *other)
{
    const char *a = path_name(path);
    const char *b = path_name(other);
    const char *a_end = path_extension(path);
    const char *b_end = path_extension(other);
    while (a < a_end && b < b_end) {
        size_t length = 1;
        if (is_ascii_digit((uint8_t)*a) && is_ascii_digit((uint8_t)*b)) {
            a += strspn(a, "0");
            b += strspn(b, "0");
            length = strspn(a, digits);
            if (length != strspn(b, digits)) {
                return length < strspn(b, digits) ? -1 : 1;
            }
        }
        const int order = strncmp(a, b, length);
        if (order != 0) {
            return order;
        }
        a += length;
        b += length;
    }
    return a < a_end || b < b_end ? (a < a_end) - (b < b_end) : strcmp(path, other);
}

/* The name with its last number one higher; empty if it does not end with one. */
static void append_successor(Buffer *name, const char *path)
{
    const char *end = path_extension(path);
    const char *number = end;
    while (number > path_name(path) && is_ascii_digit((uint8_t)number[-1])) {
        number--;
    }
    if (number < end && end - number <= MAX_DIGITS) {
        buffer_printf(name, "%.*s%0*llu.png", (int)(number - path), path, (int)(end - number),
                      strtoull(number, NULL, 10) + 1);
    }
}

char *golden_names_between(const char *before, const char *after, const char *wanted)
{
    Buffer name = {0};
    for (int attempt = 0; !name.failed; attempt++) {
        buffer_truncate(&name, 0);
        if (attempt == 0) {
            buffer_append_text(&name, wanted);
        } else if (attempt == 1 && before != NULL) {
            append_successor(&name, before);
        } else if (attempt > 1) {
            const char *base = before != NULL ? before : wanted;
            const char *end = before != NULL ? path_extension(before) : path_name(wanted);
            buffer_printf(&name, "%.*s%s", (int)(end - base), base, before != NULL ? "" : "0000");
            for (int depth = 2; depth < attempt && attempt < MAX_DEPTH; depth++) {
                buffer_append_text(&name, "_0");
            }
            buffer_printf(&name, "_%d.png", attempt < MAX_DEPTH ? 1 : attempt);
        }
        /* Where no name fits, a free one does less harm than a lost golden. */
        const char *path = buffer_text(&name);
        if (name.length > 0 && (before == NULL || golden_names_compare(before, path) < 0) &&
            (after == NULL || attempt >= MAX_DEPTH || golden_names_compare(path, after) < 0) &&
            !path_exists(path)) {
            break;
        }
    }
    return buffer_take_text(&name);
}

bool golden_names_move(const char *from, const char *to, const Config *config, Buffer *said,
                       PlatenError *error)
{
    PlatenIgnore *rules = NULL;
    if (!config_own_rules(config, from, &rules, error)) {
        return false;
    }
    const bool has_rules = rules != NULL;
    platen_ignore_free(rules);
    if (path_exists(to) || rename(from, to) != 0) {
        return file_error(error, from, "rename it to keep the goldens in order",
                          path_exists(to) ? EEXIST : errno);
    }
    message_append(said, "RENAMED %s to %s%s", from, path_name(to),
                   has_rules ? "; rename its section in " CONFIG_FILE_NAME " too" : "");
    return true;
}

static bool renumber(GoldenCase *test, unsigned long long number, Buffer *said, PlatenError *error)
{
    Buffer name = {0};
    buffer_printf(&name, "%.*s%04llu.png", (int)(path_name(test->golden) - test->golden),
                  test->golden, number);
    const bool done =
        buffer_ok(&name, error) &&
        (!path_exists(test->golden) ||
         golden_names_move(test->golden, buffer_text(&name), test->config, said, error));
    if (done) {
        free(test->golden);
        test->golden = buffer_take_text(&name);
    }
    buffer_free(&name);
    return done;
}

bool golden_names_renumber(GoldenCase *cases, size_t count, Buffer *said, PlatenError *error)
{
    unsigned long long *numbers = calloc(count + 1, sizeof *numbers);
    if (numbers == NULL) {
        return error_out_of_memory(error);
    }
    bool are_numbers = true;
    unsigned long long last = 0;
    for (size_t index = 0; index < count; index++) {
        const char *name = path_name(cases[index].golden);
        const size_t length = strspn(name, digits);
        are_numbers = are_numbers && length > 0 && length <= MAX_DIGITS &&
                      name + strspn(name, "0123456789_") == path_extension(name);
        const unsigned long long own = strtoull(name, NULL, 10) + (name[length] == '_');
        const bool stays = name[length] != '_' && (index == 0 || own > last);
        last = own > last || stays ? own : last + 1;
        numbers[index] = stays ? 0 : last;
    }
    /* Numbers only rise, so from the end each new name is free. */
    bool done = true;
    for (size_t index = count; are_numbers && done && index-- > 0;) {
        done = numbers[index] == 0 || renumber(&cases[index], numbers[index], said, error);
    }
    free(numbers);
    return done;
}
