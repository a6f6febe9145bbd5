#ifndef PLATEN_FORMATS_INPUT_PACKET_H
#define PLATEN_FORMATS_INPUT_PACKET_H

/* What a frame carries towards a printer, for each kind of link. */

#include "formats/input/capture_file.h"
#include "formats/input/stream.h"

/* What comes before the IP header. */
typedef struct Link {
    size_t header_bytes;
    int type_offset; /* Of the EtherType; -1 if there is none. */
} Link;

#define ETHERNET ((Link){14, 12})

/* False if the frame is not TCP over IP. `wire_bytes` is its length before any cutting. */
bool packet_parse(Link link, const uint8_t *frame, size_t length, size_t wire_bytes,
                  Packet *packet);

/* Linux's usbmon, and USBPcap on Windows. */
void usb_read(const Frame *frame, Streams *streams);

/* The connections of a Bluetooth log. It starts as NULL. */
typedef struct Radio Radio;

void bluetooth_read(Radio **radio, const Frame *frame, Streams *streams);
/* Hands over what is unfinished, and frees it. Accepts NULL. */
void bluetooth_finish(Radio *radio, Streams *streams);

#endif
