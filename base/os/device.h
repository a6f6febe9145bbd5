#ifndef PLATEN_BASE_OS_DEVICE_H
#define PLATEN_BASE_OS_DEVICE_H

#include <stdbool.h>

#include "platen.h"

/* A serial port that exists already, set to pass all eight bits of every byte. */
typedef struct Device Device;

/* A `baud` of 0 keeps the port's speed. Its parity and stop bits are always kept. */
Device *device_open(const char *path, int baud, PlatenError *error);
/* For the calls of socket.h and an event loop. It ends when the port goes away. */
int device_descriptor(const Device *device);
/* Accepts NULL. */
void device_close(Device *device);

/* Whether the client on a pseudo-terminal has switched XON and XOFF on. */
bool device_wants_xon_xoff(int descriptor);

#endif
