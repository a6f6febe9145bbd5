/* What a phone or a computer sent over RFCOMM, or wrote to an attribute over Bluetooth LE. The
 * layers are HCI, L2CAP and ATT of the Core Specification, and RFCOMM of ETSI TS 07.10. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/packet.h"

enum {
    HANDLE_COUNT = 4096,
    DEVICE_ADDRESS_BYTES = 6,
    H4_ACL = 2,
    H4_EVENT = 4,
    MONITOR_EVENT = 3,
    MONITOR_ACL_SENT = 4,
    MONITOR_ACL_RECEIVED = 5,
    EVENT_CONNECTED = 0x03,
    EVENT_LE = 0x3E,
    LE_CONNECTED = 0x01,
    LE_CONNECTED_ENHANCED = 0x0A,
    LE_CONNECTED_ENHANCED_2 = 0x29,
    ACL_HEADER_BYTES = 4,
    ACL_CONTINUES = 1,
    L2CAP_HEADER_BYTES = 4,
    CHANNEL_ATT = 4,
    FIRST_DYNAMIC_CHANNEL = 0x40,
    RFCOMM_DATA = 0xEF,
    RFCOMM_WITH_CREDITS = 0x10,
    ATT_ERROR = 0x01,
    ATT_WRITE = 0x12,
    ATT_PREPARE_WRITE = 0x16,
    ATT_EXECUTE_WRITE = 0x18,
    ATT_WRITE_COMMAND = 0x52,
};

typedef enum HciKind {
    HCI_OTHER,
    HCI_EVENT,
    HCI_SENT,
    HCI_RECEIVED,
} HciKind;

typedef struct RadioLink {
    uint8_t address[DEVICE_ADDRESS_BYTES]; /* Zeros if the log began after the connection. */
    uint32_t interface;
    size_t number;    /* Of the packet that began `message`. */
    Buffer message;   /* An L2CAP message, while its fragments come. */
    size_t request;   /* The first packet of the last write that the printer may refuse. */
    bool is_prepared; /* More parts of that write may follow. */
} RadioLink;

struct Radio {
    RadioLink links[HANDLE_COUNT];
};

/* A message's body: the bytes that were logged, of those that were sent. */
typedef struct RadioMessage {
    const uint8_t *bytes;
    size_t logged, sent;
} RadioMessage;

static size_t read_pair(const uint8_t *bytes)
{
    return read_ordered(bytes, 2, false);
}

static void set_payload(Packet *packet, RadioMessage message, size_t start, size_t count)
{
    packet->payload = message.bytes + min_size(start, message.logged);
    packet->payload_bytes = min_size(count, message.logged - min_size(start, message.logged));
    packet->lost_bytes = count - packet->payload_bytes;
}

static uint8_t rfcomm_check_byte(const uint8_t *header)
{
    unsigned value = UINT8_MAX;
    for (size_t bit = 0; bit < 16; bit++) {
        value =
            value >> 1 ^ (((value ^ (unsigned)header[bit / 8] >> bit % 8) & 1) != 0 ? 0xE0U : 0);
    }
    return (uint8_t)~value;
}

/* A frame is known by its own type, length and check byte, since a log that has rolled over lacks
 * the signalling that says which channel is RFCOMM. */
static bool parse_rfcomm(RadioMessage message, Packet *packet)
{
    const uint8_t *bytes = message.bytes;
    if (message.logged < 4 || (bytes[1] & ~RFCOMM_WITH_CREDITS) != RFCOMM_DATA ||
        bytes[0] >> 3 == 0) {
        return false;
    }
    const bool is_short = (bytes[2] & 1) != 0;
    const size_t count = (is_short ? bytes[2] : read_pair(bytes + 2)) >> 1;
    const size_t start = (is_short ? 3 : 4) + (size_t)(bytes[1] != RFCOMM_DATA);
    packet->receiver.transport = TRANSPORT_RFCOMM;
    packet->receiver.port = bytes[0] >> 3;
    set_payload(packet, message, start, count);
    return start + count + 1 == message.sent &&
           (message.logged < message.sent || bytes[start + count] == rfcomm_check_byte(bytes));
}

static bool parse_write(RadioLink *link, RadioMessage message, Packet *packet, Streams *streams)
{
    const uint8_t opcode = message.logged > 0 ? message.bytes[0] : 0;
    if (opcode == ATT_EXECUTE_WRITE && link->is_prepared) {
        link->is_prepared = false;
        if (message.logged > 1 && message.bytes[1] == 0) {
            streams_cut_short(streams, link->request, 0);
        }
    }
    const size_t start = opcode == ATT_PREPARE_WRITE ? 5 : 3;
    if ((opcode != ATT_WRITE && opcode != ATT_WRITE_COMMAND && opcode != ATT_PREPARE_WRITE) ||
        message.logged < 3 || message.sent < start) {
        return false;
    }
    if (opcode != ATT_WRITE_COMMAND) {
        link->request = opcode == ATT_WRITE || !link->is_prepared ? link->number : link->request;
        link->is_prepared = opcode == ATT_PREPARE_WRITE;
        packet->transfer = link->request;
    }
    packet->receiver.transport = TRANSPORT_ATT;
    packet->receiver.port = (uint16_t)read_pair(message.bytes + 1);
    set_payload(packet, message, start, message.sent - start);
    return true;
}

static void hand_over(Radio *radio, RadioLink *link, Streams *streams)
{
    const uint8_t *bytes = link->message.data;
    streams->payloads.failed |= link->message.failed;
    if (link->message.length >= L2CAP_HEADER_BYTES) {
        const size_t sent = read_pair(bytes);
        const size_t channel = read_pair(bytes + 2);
        const RadioMessage message = {bytes + L2CAP_HEADER_BYTES,
                                      min_size(link->message.length - L2CAP_HEADER_BYTES, sent),
                                      sent};
        /* A handle goes to another device once it is free, so it names one only at need. */
        Packet packet = {.receiver.interface = link->interface};
        uint8_t *address = packet.receiver.address;
        if (memcmp(link->address, address, DEVICE_ADDRESS_BYTES) == 0) {
            address[DEVICE_ADDRESS_BYTES] = (uint8_t)((link - radio->links) >> 8);
            address[DEVICE_ADDRESS_BYTES + 1] = (uint8_t)(link - radio->links);
        }
        memcpy(address, link->address, DEVICE_ADDRESS_BYTES);
        if (channel == CHANNEL_ATT
                ? parse_write(link, message, &packet, streams)
                : channel >= FIRST_DYNAMIC_CHANNEL && parse_rfcomm(message, &packet)) {
            streams_add(streams, &packet, link->number);
        }
    }
    buffer_truncate(&link->message, 0);
}

static RadioLink *link_of(Radio *radio, const uint8_t *handle)
{
    return &radio->links[read_pair(handle) % HANDLE_COUNT];
}

static void read_sent(Radio *radio, const Frame *frame, Streams *streams)
{
    RadioLink *link = link_of(radio, frame->bytes);
    if ((frame->bytes[1] >> 4 & 3) != ACL_CONTINUES) {
        hand_over(radio, link, streams);
        link->number = frame->number;
        link->interface = frame->interface;
    } else if (link->message.length == 0) {
        return;
    }
    const size_t sent = read_pair(frame->bytes + 2);
    const size_t logged = min_size(frame->length - ACL_HEADER_BYTES, sent);
    buffer_append(&link->message, frame->bytes + ACL_HEADER_BYTES, logged);
    if (logged < sent || link->message.failed ||
        (link->message.length >= L2CAP_HEADER_BYTES &&
         link->message.length >= L2CAP_HEADER_BYTES + read_pair(link->message.data))) {
        hand_over(radio, link, streams);
    }
}

/* A printer refuses a write until it is paired, and the phone then sends it again. */
static void read_received(Radio *radio, const Frame *frame, Streams *streams)
{
    const uint8_t *bytes = frame->bytes;
    const RadioLink *link = link_of(radio, bytes);
    if (frame->length >= 10 && (bytes[1] >> 4 & 3) != ACL_CONTINUES &&
        read_pair(bytes + 6) == CHANNEL_ATT && bytes[8] == ATT_ERROR && link->request > 0 &&
        (bytes[9] == ATT_WRITE || bytes[9] == ATT_PREPARE_WRITE || bytes[9] == ATT_EXECUTE_WRITE)) {
        streams_cut_short(streams, link->request, 0);
    }
}

static void read_event(Radio *radio, const Frame *frame, Streams *streams)
{
    const uint8_t *bytes = frame->bytes;
    const bool is_le =
        bytes[0] == EVENT_LE && (bytes[2] == LE_CONNECTED || bytes[2] == LE_CONNECTED_ENHANCED ||
                                 bytes[2] == LE_CONNECTED_ENHANCED_2);
    const size_t status = is_le ? 3 : 2;
    const size_t address = is_le ? 8 : 5;
    if ((is_le || bytes[0] == EVENT_CONNECTED) && frame->length >= address + DEVICE_ADDRESS_BYTES &&
        bytes[status] == 0) {
        RadioLink *link = link_of(radio, bytes + status + 1);
        hand_over(radio, link, streams);
        for (size_t index = 0; index < DEVICE_ADDRESS_BYTES; index++) {
            link->address[index] = bytes[address + DEVICE_ADDRESS_BYTES - 1 - index];
        }
    }
}

/* Takes off what the log has put before the HCI packet. */
static HciKind peel_hci(Frame *frame)
{
    const bool has_flags =
        frame->link == LINK_H4_WITH_DIRECTION || frame->link == LINK_BLUEZ_MONITOR;
    const bool has_type = frame->link == LINK_H4_WITH_DIRECTION || frame->link == LINK_SNOOP_H4;
    const size_t header_bytes = (has_flags ? 4U : 0U) + has_type;
    if (frame->length < header_bytes + ACL_HEADER_BYTES) {
        return HCI_OTHER;
    }
    const uint32_t flags = has_flags ? read_ordered(frame->bytes, 4, true) : frame->flags;
    frame->bytes += header_bytes;
    frame->length -= header_bytes;
    if (frame->link == LINK_BLUEZ_MONITOR || frame->link == LINK_SNOOP_MONITOR) {
        static const HciKind kinds[] = {[MONITOR_EVENT] = HCI_EVENT,
                                        [MONITOR_ACL_SENT] = HCI_SENT,
                                        [MONITOR_ACL_RECEIVED] = HCI_RECEIVED};
        return (flags & UINT16_MAX) < ARRAY_LENGTH(kinds) ? kinds[flags & UINT16_MAX] : HCI_OTHER;
    }
    /* Bit 0 is set on what was received, and bit 1 on commands and events. */
    if (has_type ? frame->bytes[-1] == H4_ACL : (flags & 2) == 0) {
        return (flags & 1) != 0 ? HCI_RECEIVED : HCI_SENT;
    }
    return (has_type ? frame->bytes[-1] == H4_EVENT : (flags & 1) != 0) ? HCI_EVENT : HCI_OTHER;
}

void bluetooth_read(Radio **radio, const Frame *frame, Streams *streams)
{
    Frame inner = *frame;
    const HciKind kind = peel_hci(&inner);
    *radio = *radio != NULL ? *radio : calloc(1, sizeof **radio);
    if (*radio == NULL) {
        streams->payloads.failed = true;
    } else if (kind == HCI_SENT) {
        read_sent(*radio, &inner, streams);
    } else if (kind == HCI_RECEIVED) {
        read_received(*radio, &inner, streams);
    } else if (kind == HCI_EVENT) {
        read_event(*radio, &inner, streams);
    }
}

void bluetooth_finish(Radio *radio, Streams *streams)
{
    for (size_t handle = 0; radio != NULL && handle < HANDLE_COUNT; handle++) {
        RadioLink *link = &radio->links[handle];
        if (link->number > 0) {
            hand_over(radio, link, streams);
            buffer_free(&link->message);
        }
    }
    free(radio);
}
