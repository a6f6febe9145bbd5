#include "base/os/console.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

bool console_measure(PlatenTerminal *terminal)
{
    struct winsize size = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 || size.ws_row == 0) {
        return false;
    }
    terminal->columns = size.ws_col;
    terminal->cell_width_pixels = size.ws_xpixel / size.ws_col;
    terminal->cell_height_pixels = size.ws_ypixel / size.ws_row;
    return true;
}

/* A NUL or Ctrl-C is no part of any reply. */
static bool read_byte(int descriptor, char *byte)
{
    struct pollfd input = {.fd = descriptor, .events = POLLIN};
    return poll(&input, 1, CONSOLE_PATIENCE_MS) == 1 && read(descriptor, byte, 1) == 1 &&
           *byte != '\0' && *byte != '\003';
}

/* With no signals from keys, Ctrl-C cannot leave the terminal without its echo. */
static bool make_quiet(int descriptor, struct termios modes)
{
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    return tcsetattr(descriptor, TCSANOW, &modes) == 0;
}

void console_ask(const char *query, char *reply, size_t size, bool (*is_whole)(const char *reply))
{
    const char *path = ttyname(STDOUT_FILENO);
    const pid_t foreground = tcgetpgrp(STDOUT_FILENO);
    /* A background job would be stopped for asking, and the shell would get the reply. */
    if (path == NULL || (foreground > 0 && foreground != getpgrp())) {
        return;
    }
    /* Standard output may be open for writing only, and standard input may be the job. */
    const int own = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    const int descriptor = own >= 0 ? own : STDOUT_FILENO;
    struct termios before;
    if (tcgetattr(descriptor, &before) == 0 && make_quiet(descriptor, before)) {
        bool goes_on = write(descriptor, query, strlen(query)) == (ssize_t)strlen(query);
        for (size_t length = 0; goes_on && length + 1 < size && !is_whole(reply); length++) {
            goes_on = read_byte(descriptor, &reply[length]);
        }
        tcsetattr(descriptor, TCSANOW, &before);
    }
    if (own >= 0) {
        close(own);
    }
}

char console_read_key(const char *keys)
{
    struct termios before;
    if (tcgetattr(STDIN_FILENO, &before) != 0 || !make_quiet(STDIN_FILENO, before)) {
        return '\0';
    }
    char key = '\0';
    do {
        if (read(STDIN_FILENO, &key, 1) != 1 || key == '\003' || key == '\004') {
            key = '\0';
        }
    } while (strchr(keys, key) == NULL);
    tcsetattr(STDIN_FILENO, TCSANOW, &before);
    return key;
}
