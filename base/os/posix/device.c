/* For the speeds past 38400. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "base/os/device.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "base/array.h"
#include "base/error.h"
#include "base/os/file.h"

struct Device {
    int descriptor;
};

static bool set_speed(struct termios *settings, int baud)
{
    static const struct {
        int baud;
        speed_t code;
    } speeds[] = {{300, B300},     {600, B600},       {1200, B1200},    {2400, B2400},
                  {4800, B4800},   {9600, B9600},     {19200, B19200},  {38400, B38400},
                  {57600, B57600}, {115200, B115200}, {230400, B230400}};
    for (size_t index = 0; index < ARRAY_LENGTH(speeds); index++) {
        if (speeds[index].baud == baud) {
            return cfsetispeed(settings, speeds[index].code) == 0 &&
                   cfsetospeed(settings, speeds[index].code) == 0;
        }
    }
    return baud == 0;
}

static bool set_up(int descriptor, const char *path, int baud, PlatenError *error)
{
    struct termios settings;
    if (tcgetattr(descriptor, &settings) != 0) {
        return error_set(error, PLATEN_ERROR_FILE,
                         "%s: this is not a serial port; name one such as /dev/ttyUSB0", path);
    }
    if (!set_speed(&settings, baud)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: cannot run at %d baud; choose a usual rate from 300 to 230400", path,
                         baud);
    }
    settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag = (settings.c_cflag & ~(tcflag_t)CSIZE) | CS8 | CREAD | CLOCAL;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return tcsetattr(descriptor, TCSANOW, &settings) == 0 ||
           file_error(error, path, "set it up", errno);
}

Device *device_open(const char *path, int baud, PlatenError *error)
{
    Device *device = malloc(sizeof *device);
    if (device == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    device->descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (!(device->descriptor >= 0 ? set_up(device->descriptor, path, baud, error)
                                  : file_error(error, path, "open it", errno))) {
        device_close(device);
        return NULL;
    }
    return device;
}

int device_descriptor(const Device *device)
{
    return device->descriptor;
}

void device_close(Device *device)
{
    if (device != NULL && device->descriptor >= 0) {
        close(device->descriptor);
    }
    free(device);
}

bool device_wants_xon_xoff(int descriptor)
{
    struct termios settings;
    return tcgetattr(descriptor, &settings) == 0 && (settings.c_iflag & IXON) != 0;
}
