#include "base/os/process.h"

#include <signal.h>

#include "base/os/file.h"
#include "base/os/interruption.h"
#include "base/os/parallel.h"
#include "base/os/windows/handles.h"

/* SIGBREAK is Ctrl-Break, and the closing of the window. */
const int stop_signals[] = {SIGINT, SIGBREAK, 0};

/* The console outlives the process, so it gets this back. */
static UINT console_code_page;

static void restore_console(void)
{
    (void)fflush(stdout);
    SetConsoleOutputCP(console_code_page);
}

void process_start(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        (void)_setmode(descriptor, _O_BINARY);
        DWORD mode = 0;
        if (descriptor != STDIN_FILENO && GetConsoleMode(handle_of(descriptor), &mode)) {
            SetConsoleMode(handle_of(descriptor), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        }
    }
    (void)setvbuf(stderr, NULL, _IONBF, 0); /* Windows would hold back what goes to a pipe. */
    console_code_page = GetConsoleOutputCP();
    if (console_code_page != 0 && SetConsoleOutputCP(CP_UTF8)) {
        (void)atexit(restore_console);
    }
    for (const int *number = stop_signals; *number != 0; number++) {
        (void)signal(*number, interrupt_tidily);
    }
}

void process_expand_argument(const char *argument, Buffer *names)
{
    const size_t before = names->length;
    const char *pattern = path_name(argument);
    struct _finddata_t found;
    const intptr_t search = strpbrk(pattern, "*?") != NULL ? _findfirst(argument, &found) : -1;
    for (bool has_more = search != -1; has_more; has_more = _findnext(search, &found) == 0) {
        if (found.name[0] != '.' || pattern[0] == '.') {
            buffer_append(names, argument, (size_t)(pattern - argument));
            buffer_append(names, found.name, strlen(found.name) + 1);
        }
    }
    if (search != -1) {
        _findclose(search);
    }
    if (names->length == before) {
        buffer_append(names, argument, strlen(argument) + 1);
    }
}

bool process_set_variable(const char *name, const char *value)
{
    return _putenv_s(name, value != NULL ? value : "") == 0;
}

bool process_ignores_hang_up(int number)
{
    (void)number;
    return false;
}

void process_unblock_signal(int number)
{
    (void)number;
}

int thread_start_undisturbed(pthread_t *thread, void *(*run)(void *), void *argument)
{
    return thread_start(thread, run, argument);
}

size_t process_descriptor_limit(size_t wanted)
{
    return wanted;
}

void process_raise_descriptor_limit(size_t wanted)
{
    (void)wanted;
}
