#ifndef PLATEN_FORMATS_INPUT_CAPTURE_H
#define PLATEN_FORMATS_INPUT_CAPTURE_H

#include "base/buffer.h"

/* Whether the content starts as a pcap or pcapng file does. */
bool is_capture(const Buffer *content);
/* Appends what a capture file shows being sent to the printing port. Loads libpcap. */
bool capture_read(const Buffer *content, Buffer *job, PlatenError *error);

/* Whether the bytes start as an Ethernet frame to or from the printing port, which is what a
 * packet copied from Wireshark is. */
bool is_printing_frame(const Buffer *bytes);
/* As capture_read, for such frames one after another. */
bool frames_read(const Buffer *frames, Buffer *job, PlatenError *error);

#endif
