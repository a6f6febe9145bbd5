/* An event loop on Windows can watch only sockets, so a thread carries bytes between the port and
 * one of a pair. */
#include "base/os/device.h"

#include <errno.h>
#include <stdatomic.h>

#include "base/error.h"
#include "base/os/file.h"
#include "base/os/parallel.h"
#include "base/os/socket.h"
#include "base/os/windows/handles.h"

enum {
    POLL_MS = 5, /* The longest that a reply waits while the port is being read. */
    WRITE_PATIENCE_MS = 1000,
    CARRIED_BYTES = 4096,
    LOOP_END = 0,
    THREAD_END = 1,
};

struct Device {
    HANDLE port;
    int ends[2];
    pthread_t thread;
    atomic_bool is_closing;
};

static bool carry_replies(const Device *device)
{
    uint8_t bytes[CARRIED_BYTES];
    const ssize_t count = socket_read(device->ends[THREAD_END], bytes, sizeof bytes);
    DWORD written = 0;
    return count <= 0 || WriteFile(device->port, bytes, (DWORD)count, &written, NULL);
}

static void *carry(void *context)
{
    Device *device = context;
    uint8_t bytes[CARRIED_BYTES];
    DWORD length = 0;
    DWORD sent = 0;
    while (carry_replies(device) && !device->is_closing) {
        if (sent == length) {
            sent = 0;
            if (!ReadFile(device->port, bytes, sizeof bytes, &length, NULL)) {
                break;
            }
        }
        const ssize_t count = socket_write(device->ends[THREAD_END], bytes + sent, length - sent);
        if (count < 0) {
            Sleep(POLL_MS); /* The printer's buffer is full. */
        }
        sent += count > 0 ? (DWORD)count : 0;
    }
    shutdown((SOCKET)device->ends[THREAD_END], SD_SEND);
    return NULL;
}

static bool set_up(HANDLE port, const char *path, int baud, PlatenError *error)
{
    DCB settings = {.DCBlength = sizeof settings};
    if (!GetCommState(port, &settings)) {
        return error_set(error, PLATEN_ERROR_FILE,
                         "%s: this is not a serial port; name one such as COM3", path);
    }
    settings.BaudRate = baud > 0 ? (DWORD)baud : settings.BaudRate;
    settings.ByteSize = 8;
    settings.fBinary = TRUE;
    settings.fOutX = settings.fInX = settings.fNull = settings.fAbortOnError = FALSE;
    settings.fOutxCtsFlow = settings.fOutxDsrFlow = settings.fDsrSensitivity = FALSE;
    settings.fDtrControl = DTR_CONTROL_ENABLE; /* Many tills wait for these. */
    settings.fRtsControl = RTS_CONTROL_ENABLE;
    /* A read gives what there is, or else waits a moment for a first byte. */
    COMMTIMEOUTS patience = {MAXDWORD, MAXDWORD, POLL_MS, 0, WRITE_PATIENCE_MS};
    return (SetCommState(port, &settings) && SetCommTimeouts(port, &patience)) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s: cannot run at %lu baud with eight bits; choose another rate", path,
                     settings.BaudRate);
}

static bool open_port(Device *device, const char *path, int baud, PlatenError *error)
{
    char name[MAX_PATH]; /* From COM10 on, a port is found only by this longer name. */
    (void)snprintf(name, sizeof name, "%s%s", strpbrk(path, "/\\") == NULL ? "\\\\.\\" : "", path);
    device->port = CreateFileA(name, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    if (device->port == INVALID_HANDLE_VALUE) {
        fail_with_errno();
        return file_error(error, path, "open it", errno);
    }
    return set_up(device->port, path, baud, error);
}

static void free_device(Device *device)
{
    CloseHandle(device->port);
    socket_close(device->ends[LOOP_END]);
    socket_close(device->ends[THREAD_END]);
    free(device);
}

Device *device_open(const char *path, int baud, PlatenError *error)
{
    Device *device = malloc(sizeof *device);
    if (device == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *device = (Device){.ends = {-1, -1}};
    if (open_port(device, path, baud, error) &&
        ((socket_pair(device->ends) && thread_start(&device->thread, carry, device) == 0) ||
         error_out_of_memory(error))) {
        return device;
    }
    free_device(device);
    return NULL;
}

int device_descriptor(const Device *device)
{
    return device->ends[LOOP_END];
}

void device_close(Device *device)
{
    if (device != NULL) {
        device->is_closing = true;
        pthread_join(device->thread, NULL);
        free_device(device);
    }
}

bool device_wants_xon_xoff(int descriptor)
{
    (void)descriptor;
    return false;
}
