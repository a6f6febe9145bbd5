#include "app/cli/common/terminal.h"

#include <stdlib.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "base/os/console.h"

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
    if (!console_measure(&terminal)) {
        terminal.columns = columns_from_environment();
    }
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

static bool is_whole(const char *reply)
{
    return find_attributes(reply) != NULL;
}

static PlatenGraphics ask_graphics(void)
{
    const char *kind = getenv("TERM");
    /* tmux and screen would take the kitty query for a window title. */
    const bool is_multiplexed = getenv("TMUX") != NULL || getenv("STY") != NULL;
    const char *query = is_multiplexed ? ATTRIBUTES_QUERY : KITTY_QUERY ATTRIBUTES_QUERY ERASE_LINE;
    char reply[REPLY_BYTES] = "";
    if (kind == NULL || strcmp(kind, "dumb") != 0) {
        console_ask(query, reply, sizeof reply, is_whole);
    }
    return read_reply(reply);
}

PlatenGraphics terminal_choose_graphics(const char *choice)
{
    static const char names[][8] = {[PLATEN_GRAPHICS_BLOCKS] = "blocks",
                                    [PLATEN_GRAPHICS_SIXEL] = "sixel",
                                    [PLATEN_GRAPHICS_KITTY] = "kitty"};
    for (PlatenGraphics kind = 0; choice != NULL && kind <= PLATEN_GRAPHICS_KITTY; kind++) {
        if (strcmp(choice, names[kind]) == 0) {
            return kind;
        }
    }
    return ask_graphics();
}
