#ifndef PLATEN_FORMATS_INPUT_CAPTURE_FILE_H
#define PLATEN_FORMATS_INPUT_CAPTURE_FILE_H

/* The frames of a pcap, pcapng or btsnoop file in memory. */

#include "base/buffer.h"
#include "base/bytes.h"

/* tcpdump.org's LINKTYPE numbers, and those of btsnoop, which do not clash with them. */
typedef enum LinkType {
    LINK_NULL = 0,
    LINK_ETHERNET = 1,
    LINK_RAW_BSD = 12,
    LINK_RAW = 101,
    LINK_LOOP = 108,
    LINK_COOKED = 113,
    LINK_UNTOLD = 147, /* Free for private use. Here: any link that carries IP. */
    LINK_USBMON = 189,
    LINK_H4_WITH_DIRECTION = 201,
    LINK_USBMON_MAPPED = 220,
    LINK_IPV4 = 228,
    LINK_IPV6 = 229,
    LINK_USBPCAP = 249,
    LINK_BLUEZ_MONITOR = 254,
    LINK_COOKED_2 = 276,
    LINK_SNOOP_HCI = 1001,
    LINK_SNOOP_H4 = 1002,
    LINK_SNOOP_MONITOR = 2001,
} LinkType;

typedef struct Frame {
    size_t number; /* From 1, as Wireshark counts. */
    uint32_t link;
    uint32_t interface;
    uint32_t flags;     /* btsnoop only. */
    bool is_high_first; /* The byte order of the machine that captured it. */
    const uint8_t *bytes;
    size_t length;
    size_t wire_bytes; /* Its length before any cutting. */
} Frame;

typedef bool FrameVisitor(void *context, const Frame *frame, PlatenError *error);

/* Whether the content starts as one of these files does. */
bool is_capture(const Buffer *content);
bool capture_file_visit(const Buffer *content, FrameVisitor *visit, void *context,
                        PlatenError *error);
/* Appends a frame of LINK_UNTOLD to a pcap file, which it begins if that is empty. */
void capture_file_append(Buffer *file, const Buffer *frame);

#endif
