#ifndef PLATEN_FORMATS_INPUT_CAPTURE_H
#define PLATEN_FORMATS_INPUT_CAPTURE_H

#include "formats/input/capture_file.h"
#include "formats/input/stream.h"

/* Whether the bytes start as an Ethernet frame to or from the printing port, which is what a
 * packet copied from Wireshark is. */
bool is_printing_frame(const Buffer *bytes);
/* Appends what a capture file, or such frames one after another, show being sent to a printer. */
bool capture_read(const Buffer *content, StreamChoice *choice, Buffer *job, PlatenError *error);

#endif
