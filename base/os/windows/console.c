#include "base/os/console.h"

#include "base/os/windows/handles.h"

bool console_measure(PlatenTerminal *terminal)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(handle_of(STDOUT_FILENO), &screen)) {
        return false;
    }
    terminal->columns = screen.srWindow.Right - screen.srWindow.Left + 1;
    return true;
}

/* A reply comes as presses of keys, among other events. Ctrl-C is no part of it. */
static bool read_byte(HANDLE input, char *byte)
{
    INPUT_RECORD event;
    DWORD count = 0;
    while (WaitForSingleObject(input, CONSOLE_PATIENCE_MS) == WAIT_OBJECT_0 &&
           ReadConsoleInputA(input, &event, 1, &count)) {
        const KEY_EVENT_RECORD *key = &event.Event.KeyEvent;
        if (event.EventType == KEY_EVENT && key->bKeyDown && key->uChar.AsciiChar != '\0') {
            *byte = key->uChar.AsciiChar;
            return *byte != '\003';
        }
    }
    return false;
}

void console_ask(const char *query, char *reply, size_t size, bool (*is_whole)(const char *reply))
{
    /* Standard input may be the job. */
    const HANDLE input =
        CreateFileA("CONIN$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                    NULL, OPEN_EXISTING, 0, NULL);
    DWORD before = 0;
    if (isatty(STDOUT_FILENO) && GetConsoleMode(input, &before) &&
        SetConsoleMode(input, ENABLE_VIRTUAL_TERMINAL_INPUT)) {
        bool goes_on = write(STDOUT_FILENO, query, (unsigned)strlen(query)) > 0;
        for (size_t length = 0; goes_on && length + 1 < size && !is_whole(reply); length++) {
            goes_on = read_byte(input, &reply[length]);
        }
        SetConsoleMode(input, before);
    }
    CloseHandle(input);
}

char console_read_key(const char *keys)
{
    const HANDLE input = handle_of(STDIN_FILENO);
    DWORD before = 0;
    if (!GetConsoleMode(input, &before) || !SetConsoleMode(input, 0)) {
        return '\0';
    }
    char key = '\0';
    do {
        DWORD count = 0;
        if (!ReadConsoleA(input, &key, 1, &count, NULL) || count != 1 || key == '\003' ||
            key == '\004') {
            key = '\0';
        }
    } while (strchr(keys, key) == NULL);
    SetConsoleMode(input, before);
    return key;
}
