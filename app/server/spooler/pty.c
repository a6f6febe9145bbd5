#include "app/server/spooler/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "app/server/common/clock.h"
#include "base/os/file.h"

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

enum {
    RETRY_MS = 50,
    EXCLUSIVE_MS = 250, /* The longest that a silent client keeps that mode. */
    LINK_TARGET_SIZE = 256,
};

struct SerialPort {
    Spooler *spooler;
    PortKind kind;
    const char *link;
    bool is_linked;
    char *device;
    int master;
    /* A terminal that nobody has open reports a hang-up without end, so between clients the server
     * keeps it open itself. It lets go at a client's first byte, to see that client close. */
    int stand_in;
    struct event *first_byte;
    struct event *retry;
    bool has_client;
    bool is_stopped;
};

static bool make_raw(int descriptor)
{
    struct termios settings;
    if (tcgetattr(descriptor, &settings) != 0) {
        return false;
    }
    settings.c_iflag = 0;
    settings.c_oflag = 0;
    settings.c_lflag = 0;
    settings.c_cflag = (settings.c_cflag & ~(tcflag_t)(CSIZE | PARENB)) | CS8 | CREAD;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

static bool has_bytes(const SerialPort *port)
{
    struct pollfd question = {.fd = port->master, .events = POLLIN};
    return poll(&question, 1, 0) > 0 && (question.revents & POLLIN) != 0;
}

/* A real port is reset when it is closed. This one is not, as its master stays open. */
static void reset_terminal(int descriptor)
{
    tcflush(descriptor, TCIFLUSH); /* Unread replies, and perhaps an XON that was on its way. */
    tcflow(descriptor, TCOOFF);    /* TCOON undoes an XOFF only after this. */
    tcflow(descriptor, TCOON);
}

/* A pseudo-terminal drops parity and a character size, and the C library takes a request of which
 * nothing was followed for an error. So each request must find something else to change: between
 * clients the speed, and with one CLOCAL, which no client reads back. Neither acts on anything. */
static void unsettle(int descriptor, bool is_between_clients)
{
    struct termios settings;
    if (tcgetattr(descriptor, &settings) != 0 ||
        (!is_between_clients && (settings.c_cflag & CLOCAL) == 0)) {
        return;
    }
    settings.c_cflag &= ~(tcflag_t)CLOCAL;
    if (is_between_clients) {
        cfsetispeed(&settings, B50);
        cfsetospeed(&settings, B50);
    }
    (void)tcsetattr(descriptor, TCSANOW, &settings);
}

/* Exclusive mode would outlast its client too, and then keep even the server from ending it. */
static void end_exclusive_mode(const SerialPort *port)
{
    (void)ioctl(port->stand_in, TIOCNXCL);
}

static void await_client(SerialPort *port)
{
    port->has_client = false;
    port->stand_in = open(port->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (port->stand_in >= 0) {
        reset_terminal(port->stand_in);
        unsettle(port->stand_in, true);
        event_add(port->first_byte, &(struct timeval){.tv_usec = EXCLUSIVE_MS * MILLISECOND_US});
    } else { /* Such as while a client has it exclusively. */
        timer_start(port->retry, RETRY_MS * MILLISECOND_US);
    }
}

static void on_hung_up(void *context)
{
    SerialPort *port = context;
    if (!port->is_stopped) {
        await_client(port);
    }
}

/* A client that closes the port and opens it again at once shows no close. */
static void on_heard(void *context)
{
    unsettle(((SerialPort *)context)->master, false);
}

static void connect_client(SerialPort *port)
{
    event_del(port->first_byte);
    event_del(port->retry);
    if (port->stand_in >= 0) {
        end_exclusive_mode(port);
        close(port->stand_in);
        port->stand_in = -1;
    }
    const ClientHooks hooks = {.heard = on_heard, .hung_up = on_hung_up, .context = port};
    port->has_client = spooler_connect(port->spooler, port->kind, port->master, "serial", hooks);
    if (!port->has_client) {
        timer_start(port->retry, RETRY_MS * MILLISECOND_US);
    }
}

static void on_first_byte(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    SerialPort *port = context;
    if ((what & EV_READ) != 0) {
        connect_client(port);
    } else {
        end_exclusive_mode(port); /* A client may come and go without a byte. */
        unsettle(port->stand_in, false);
    }
}

static void on_retry(evutil_socket_t unused, short what, void *port)
{
    (void)unused;
    (void)what;
    if (has_bytes(port)) {
        connect_client(port);
    } else {
        await_client(port);
    }
}

static bool open_terminal(SerialPort *port, struct event_base *base, PlatenError *error)
{
    port->master = posix_openpt(O_RDWR | O_NOCTTY);
    const bool is_ready = port->master >= 0 && grantpt(port->master) == 0 &&
                          unlockpt(port->master) == 0 &&
                          evutil_make_socket_nonblocking(port->master) == 0 &&
                          evutil_make_socket_closeonexec(port->master) == 0;
    const char *device = is_ready ? ptsname(port->master) : NULL;
    if (device == NULL) {
        return error_set(error, PLATEN_ERROR_FILE, "cannot make a pseudo-terminal: %s",
                         strerror(errno));
    }
    port->device = strdup(device);
    port->first_byte = event_new(base, port->master, EV_READ | EV_PERSIST, on_first_byte, port);
    port->retry = evtimer_new(base, on_retry, port);
    if (port->device == NULL || port->first_byte == NULL || port->retry == NULL) {
        return error_out_of_memory(error);
    }
    await_client(port);
    return (port->stand_in >= 0 && make_raw(port->stand_in)) ||
           file_error(error, port->device, "open it", errno);
}

static bool read_link(const char *link, char target[LINK_TARGET_SIZE])
{
    const ssize_t length = readlink(link, target, LINK_TARGET_SIZE - 1);
    target[length > 0 ? length : 0] = '\0';
    return length > 0;
}

static bool is_later(struct timespec a, struct timespec b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

/* What a killed server leaves: a link to a pseudo-terminal that has gone, or whose number has
 * since been given to a younger one. */
static bool is_stale_link(const SerialPort *port)
{
    char target[LINK_TARGET_SIZE];
    size_t stem = strlen(port->device);
    while (stem > 0 && strchr("0123456789", port->device[stem - 1]) != NULL) {
        stem--;
    }
    struct stat link;
    struct stat device;
    if (!read_link(port->link, target) || strncmp(target, port->device, stem) != 0 ||
        lstat(port->link, &link) != 0) {
        return false;
    }
    return strcmp(target, port->device) == 0 || stat(target, &device) != 0 ||
           is_later(device.st_ctim, link.st_ctim);
}

static bool make_link(SerialPort *port, PlatenError *error)
{
    if (is_stale_link(port)) {
        unlink(port->link);
    }
    port->is_linked = symlink(port->device, port->link) == 0;
    if (!port->is_linked && errno == EEXIST) {
        return error_set(error, PLATEN_ERROR_FILE,
                         "%s: this exists already; delete it, or choose another name with --pty",
                         port->link);
    }
    return port->is_linked || file_error(error, port->link, "make this link", errno);
}

SerialPort *pty_open(struct event_base *base, Spooler *spooler, const char *link, bool xon_xoff,
                     PlatenError *error)
{
    SerialPort *port = malloc(sizeof *port);
    if (port == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *port = (SerialPort){.spooler = spooler,
                         .kind = xon_xoff ? PORT_SERIAL_XON_XOFF : PORT_SERIAL,
                         .link = link,
                         .master = -1,
                         .stand_in = -1};
    if (!open_terminal(port, base, error) || (link != NULL && !make_link(port, error))) {
        pty_close(port);
        return NULL;
    }
    return port;
}

const char *pty_path(const SerialPort *port)
{
    return port->link != NULL ? port->link : port->device;
}

void pty_stop(SerialPort *port)
{
    if (!port->has_client && has_bytes(port)) {
        connect_client(port);
    }
    event_del(port->first_byte);
    event_del(port->retry);
    port->is_stopped = true;
}

void pty_close(SerialPort *port)
{
    if (port == NULL) {
        return;
    }
    char target[LINK_TARGET_SIZE];
    if (port->is_linked && read_link(port->link, target) && strcmp(target, port->device) == 0) {
        unlink(port->link);
    }
    discard_event(port->first_byte);
    discard_event(port->retry);
    if (port->stand_in >= 0) {
        close(port->stand_in);
    }
    if (port->master >= 0) {
        close(port->master);
    }
    free(port->device);
    free(port);
}
