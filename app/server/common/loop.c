#include "app/server/common/loop.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/server/common/log.h"
#include "base/os/socket.h"

enum {
    STATUS_TROUBLE = 2
};

/* Not exit(), as other threads may be at work. */
static _Noreturn void give_up(int unused)
{
    (void)unused;
    _exit(STATUS_TROUBLE);
}

static void *allocate_or_exit(void *block)
{
    if (block == NULL) {
        log_line("out of memory");
        give_up(0);
    }
    return block;
}

static void *allocate(size_t size)
{
    return allocate_or_exit(malloc(size));
}

static void *resize(void *block, size_t size)
{
    return allocate_or_exit(realloc(block, size));
}

/* A warning is all that tells of a socket which the system has no room to watch. */
static void on_message(int severity, const char *message)
{
    const bool lacks_room = severity == EVENT_LOG_WARN && (errno == ENOMEM || errno == ENOSPC);
    log_line("%s", message);
    if (lacks_room) {
        give_up(0);
    }
}

struct event_base *loop_new(PlatenError *error)
{
    sockets_start();
    event_set_mem_functions(allocate, resize, free);
    event_set_log_callback(on_message);
    event_set_fatal_callback(give_up);
    struct event_base *base = event_base_new();
    if (base == NULL) {
        error_format(error, PLATEN_ERROR_FILE, "cannot start the event loop");
    }
    return base;
}
