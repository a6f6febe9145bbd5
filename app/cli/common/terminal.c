#include "app/cli/common/terminal.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "app/cli/common/message.h"

/* A picture of one pixel that is only to be checked, and not shown. */
#define KITTY_QUERY "\033_Gi=7,a=q,s=1,v=1,f=24;AAAA\033\\"
#define KITTY_REPLY "\033_Gi=7;OK"
/* Every terminal answers this, and in order, so its reply ends the wait. */
#define ATTRIBUTES_QUERY "\033[c"
#define ATTRIBUTES_REPLY "\033[?"
/* In case a terminal printed the query that it did not know. */
#define ERASE_LINE "\r\033[K"

enum {
    DEFAULT_COLUMNS = 80,
    MAX_COLUMNS = 4096,
    PATIENCE_MS = 1000,
    REPLY_BYTES = 512,
    SIXEL_ATTRIBUTE = 4,
};

static int columns_from_environment(void)
{
    const char *text = getenv("COLUMNS");
    const long columns = text != NULL ? strtol(text, NULL, 10) : 0;
    return columns > 0 && columns <= MAX_COLUMNS ? (int)columns : DEFAULT_COLUMNS;
}

PlatenTerminal terminal_measure(void)
{
    PlatenTerminal terminal = {.has_colour = message_wants_colour(stdout)};
    struct winsize size = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 || size.ws_row == 0) {
        terminal.columns = columns_from_environment();
        return terminal;
    }
    terminal.columns = size.ws_col;
    terminal.cell_width_pixels = size.ws_xpixel / size.ws_col;
    terminal.cell_height_pixels = size.ws_ypixel / size.ws_row;
    return terminal;
}

/* The numbers of a whole reply such as ESC [ ? 62 ; 4 c, or NULL. */
static const char *find_attributes(const char *reply)
{
    const char *start = strstr(reply, ATTRIBUTES_REPLY);
    if (start == NULL) {
        return NULL;
    }
    start += strlen(ATTRIBUTES_REPLY);
    return start[strspn(start, "0123456789;")] == 'c' ? start : NULL;
}

static PlatenGraphics read_reply(const char *reply)
{
    if (strstr(reply, KITTY_REPLY) != NULL) {
        return PLATEN_GRAPHICS_KITTY;
    }
    /* The first number is the terminal's class, and not a feature. */
    for (const char *at = find_attributes(reply); at != NULL && *at != 'c'; at++) {
        if (*at == ';' && strtol(at + 1, NULL, 10) == SIXEL_ATTRIBUTE) {
            return PLATEN_GRAPHICS_SIXEL;
        }
    }
    return PLATEN_GRAPHICS_BLOCKS;
}

/* A byte at a time, so that what is typed after the reply is left for the shell. */
static PlatenGraphics await_reply(int descriptor)
{
    char reply[REPLY_BYTES] = "";
    struct pollfd input = {.fd = descriptor, .events = POLLIN};
    for (size_t length = 0; length + 1 < sizeof reply && find_attributes(reply) == NULL; length++) {
        /* A NUL or Ctrl-C is no part of any reply. */
        if (poll(&input, 1, PATIENCE_MS) != 1 || read(descriptor, &reply[length], 1) != 1 ||
            reply[length] == '\0' || reply[length] == '\003') {
            break;
        }
    }
    return read_reply(reply);
}

static PlatenGraphics converse(int descriptor)
{
    /* tmux and screen would take the kitty query for a window title. */
    const bool is_multiplexed = getenv("TMUX") != NULL || getenv("STY") != NULL;
    const char *query = is_multiplexed ? ATTRIBUTES_QUERY : KITTY_QUERY ATTRIBUTES_QUERY ERASE_LINE;
    struct termios before;
    if (tcgetattr(descriptor, &before) != 0) {
        return PLATEN_GRAPHICS_BLOCKS;
    }
    /* With no signals from keys, Ctrl-C cannot leave the terminal without its echo. */
    struct termios quiet = before;
    quiet.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    quiet.c_cc[VMIN] = 1;
    quiet.c_cc[VTIME] = 0;
    if (tcsetattr(descriptor, TCSANOW, &quiet) != 0) {
        return PLATEN_GRAPHICS_BLOCKS;
    }
    const bool asked = write(descriptor, query, strlen(query)) == (ssize_t)strlen(query);
    const PlatenGraphics graphics = asked ? await_reply(descriptor) : PLATEN_GRAPHICS_BLOCKS;
    tcsetattr(descriptor, TCSANOW, &before);
    return graphics;
}

PlatenGraphics terminal_ask_graphics(void)
{
    const char *kind = getenv("TERM");
    const char *path = ttyname(STDOUT_FILENO);
    const pid_t foreground = tcgetpgrp(STDOUT_FILENO);
    /* A background job would be stopped for asking, and the shell would get the reply. */
    if (path == NULL || (kind != NULL && strcmp(kind, "dumb") == 0) ||
        (foreground > 0 && foreground != getpgrp())) {
        return PLATEN_GRAPHICS_BLOCKS;
    }
    /* Standard output may be open for writing only, and standard input may be the job. */
    const int descriptor = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    const PlatenGraphics graphics = converse(descriptor >= 0 ? descriptor : STDOUT_FILENO);
    if (descriptor >= 0) {
        close(descriptor);
    }
    return graphics;
}
