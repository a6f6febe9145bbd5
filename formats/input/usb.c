/* Bulk transfers to a device: a printer's data, also through a USB serial adapter. The layouts are
 * those of Linux's Documentation/usb/usbmon.rst and of LINKTYPE_USBPCAP. */
#include "base/numbers.h"
#include "formats/input/packet.h"

enum {
    BULK = 3,
    TO_HOST = 0x80,
    USBMON_HEADER_BYTES = 48,
    USBMON_MAPPED_HEADER_BYTES = 64,
    USBPCAP_HEADER_BYTES = 27,
    USBPCAP_COMPLETION = 1,
};

/* The submission of a transfer, which has its data, or the completion. */
typedef struct UsbEvent {
    size_t header_bytes;
    uint64_t transfer;
    uint32_t bus, device;
    uint8_t endpoint, type;
    bool is_submission, has_failed;
    size_t length; /* Submitted, or delivered. */
} UsbEvent;

static uint64_t read_transfer(const uint8_t *bytes)
{
    return (uint64_t)read_ordered(bytes, 4, true) << 32 | read_ordered(bytes + 4, 4, true);
}

static UsbEvent usbmon_event(const Frame *frame)
{
    const uint8_t *header = frame->bytes;
    return (UsbEvent){
        .header_bytes =
            frame->link == LINK_USBMON ? USBMON_HEADER_BYTES : USBMON_MAPPED_HEADER_BYTES,
        .transfer = read_transfer(header),
        .bus = read_ordered(header + 12, 2, frame->is_high_first),
        .device = header[11],
        .endpoint = header[10],
        .type = header[9],
        .is_submission = header[8] == 'S',
        .has_failed = read_ordered(header + 28, 4, true) != 0,
        .length = header[8] == 'E' ? 0 : read_ordered(header + 32, 4, frame->is_high_first)};
}

static UsbEvent usbpcap_event(const uint8_t *header)
{
    const bool is_submission = (header[16] & USBPCAP_COMPLETION) == 0;
    return (UsbEvent){.header_bytes = read_ordered(header, 2, false),
                      .transfer = read_transfer(header + 2),
                      .bus = read_ordered(header + 17, 2, false),
                      .device = read_ordered(header + 19, 2, false),
                      .endpoint = header[21],
                      .type = header[22],
                      .is_submission = is_submission,
                      .has_failed = (header[13] & 0x80) != 0,
                      .length = is_submission ? read_ordered(header + 23, 4, false) : SIZE_MAX};
}

void usb_read(const Frame *frame, Streams *streams)
{
    const bool is_usbpcap = frame->link == LINK_USBPCAP;
    if (frame->length < (is_usbpcap ? USBPCAP_HEADER_BYTES : USBMON_HEADER_BYTES)) {
        return;
    }
    const UsbEvent event = is_usbpcap ? usbpcap_event(frame->bytes) : usbmon_event(frame);
    if (event.type != BULK || (event.endpoint & TO_HOST) != 0) {
        return;
    }
    if (!event.is_submission) {
        /* The driver sends again what did not arrive. */
        if (event.has_failed) {
            streams_cut_short(streams, event.transfer, event.length);
        }
        return;
    }
    const size_t start = min_size(event.header_bytes, frame->length);
    const size_t captured = min_size(frame->length - start, event.length);
    const Packet packet = {.receiver = {{(uint8_t)(event.bus >> 8), (uint8_t)event.bus,
                                         (uint8_t)(event.device >> 8), (uint8_t)event.device},
                                        event.endpoint,
                                        TRANSPORT_USB,
                                        frame->interface},
                           .payload = frame->bytes + start,
                           .payload_bytes = captured,
                           .lost_bytes = event.length - captured,
                           .transfer = event.transfer};
    streams_add(streams, &packet, frame->number);
}
