#include "formats/input/packet.h"

#include <string.h>

#include "base/numbers.h"

enum {
    TYPE_IPV4 = 0x0800,
    TYPE_IPV6 = 0x86DD,
    TYPE_VLAN = 0x8100,
    TYPE_OUTER_VLAN = 0x88A8,
    VLAN_TAG_BYTES = 4,
    IPV4_HEADER_BYTES = 20,
    IPV4_MORE_FRAGMENTS = 0x2000,
    IPV4_FRAGMENT_OFFSET = 0x1FFF,
    IPV6_HEADER_BYTES = 40,
    IPV6_OPTION_BYTES = 8,
    IPV6_MORE_FRAGMENTS = 1,
    IPV6_FRAGMENT_OFFSET = 0xFFF8,
    PROTOCOL_HOP_OPTIONS = 0,
    PROTOCOL_TCP = 6,
    PROTOCOL_ROUTING = 43,
    PROTOCOL_FRAGMENT = 44,
    PROTOCOL_TARGET_OPTIONS = 60,
    TCP_BYTES_TO_FLAGS = 14,
    TCP_HEADER_BYTES = 20,
    TCP_FIN = 1,
    TCP_SYN = 2,
    TCP_RST = 4,
};

/* What is left of a frame: the bytes that were captured, of those that were sent. */
typedef struct PacketLayer {
    const uint8_t *bytes;
    size_t captured, sent;
} PacketLayer;

static unsigned read_word(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

static bool peel(PacketLayer *layer, size_t count)
{
    if (count > layer->sent) {
        return false;
    }
    const size_t present = min_size(count, layer->captured);
    *layer = (PacketLayer){layer->bytes + present, layer->captured - present, layer->sent - count};
    return true;
}

/* Drops the link's padding. A length of 0 means that the network card was to split the packet. */
static void set_length(PacketLayer *layer, size_t length)
{
    layer->sent = length > 0 ? length : layer->sent;
    layer->captured = min_size(layer->captured, layer->sent);
}

static bool peel_link(Link link, PacketLayer *layer)
{
    if (layer->captured < link.header_bytes) {
        return false;
    }
    unsigned type = link.type_offset < 0 ? TYPE_IPV4 : read_word(layer->bytes + link.type_offset);
    peel(layer, link.header_bytes);
    while ((type == TYPE_VLAN || type == TYPE_OUTER_VLAN) && layer->captured >= VLAN_TAG_BYTES) {
        type = read_word(layer->bytes + 2);
        peel(layer, VLAN_TAG_BYTES);
    }
    return type == TYPE_IPV4 || type == TYPE_IPV6;
}

static bool peel_ipv4(PacketLayer *layer, Packet *packet)
{
    const uint8_t *header = layer->bytes;
    const size_t header_bytes = (size_t)(header[0] & 15) * 4;
    const unsigned fragment = read_word(header + 6);
    memcpy(packet->sender.address, header + 12, 4);
    memcpy(packet->receiver.address, header + 16, 4);
    packet->is_fragment = (fragment & IPV4_MORE_FRAGMENTS) != 0;
    set_length(layer, read_word(header + 2));
    return header[9] == PROTOCOL_TCP && (fragment & IPV4_FRAGMENT_OFFSET) == 0 &&
           header_bytes >= IPV4_HEADER_BYTES && peel(layer, header_bytes);
}

static bool is_ipv6_option(unsigned protocol)
{
    return protocol == PROTOCOL_HOP_OPTIONS || protocol == PROTOCOL_ROUTING ||
           protocol == PROTOCOL_FRAGMENT || protocol == PROTOCOL_TARGET_OPTIONS;
}

static bool peel_ipv6(PacketLayer *layer, Packet *packet)
{
    const uint8_t *header = layer->bytes;
    unsigned protocol = header[6];
    memcpy(packet->sender.address, header + 8, ADDRESS_BYTES);
    memcpy(packet->receiver.address, header + 24, ADDRESS_BYTES);
    packet->receiver.transport = TRANSPORT_IPV6;
    peel(layer, IPV6_HEADER_BYTES);
    set_length(layer, read_word(header + 4));
    while (is_ipv6_option(protocol) && layer->captured >= IPV6_OPTION_BYTES) {
        const uint8_t *option = layer->bytes;
        const unsigned fragment = protocol == PROTOCOL_FRAGMENT ? read_word(option + 2) : 0;
        packet->is_fragment |= (fragment & IPV6_MORE_FRAGMENTS) != 0;
        if ((fragment & IPV6_FRAGMENT_OFFSET) != 0 ||
            !peel(layer, (size_t)(option[1] + 1) * IPV6_OPTION_BYTES)) {
            return false;
        }
        protocol = option[0];
    }
    return protocol == PROTOCOL_TCP;
}

static bool peel_ip(PacketLayer *layer, Packet *packet)
{
    if (layer->captured >= IPV4_HEADER_BYTES && layer->bytes[0] >> 4 == 4) {
        return peel_ipv4(layer, packet);
    }
    return layer->captured >= IPV6_HEADER_BYTES && layer->bytes[0] >> 4 == 6 &&
           peel_ipv6(layer, packet);
}

bool packet_parse(Link link, const uint8_t *frame, size_t length, size_t wire_bytes, Packet *packet)
{
    PacketLayer layer = {frame, length, max_size(length, wire_bytes)};
    *packet = (Packet){0};
    if (!peel_link(link, &layer) || !peel_ip(&layer, packet) ||
        layer.captured < TCP_BYTES_TO_FLAGS) {
        return false;
    }
    const uint8_t *header = layer.bytes;
    const size_t header_bytes = (size_t)(header[12] >> 4) * 4;
    if (header_bytes < TCP_HEADER_BYTES || !peel(&layer, header_bytes)) {
        return false;
    }
    packet->sender.port = (uint16_t)read_word(header);
    packet->receiver.port = (uint16_t)read_word(header + 2);
    packet->sequence = (uint32_t)read_word(header + 4) << 16 | read_word(header + 6);
    packet->opens = (header[13] & TCP_SYN) != 0;
    packet->closes = (header[13] & TCP_FIN) != 0;
    packet->resets = (header[13] & TCP_RST) != 0;
    packet->payload = layer.bytes;
    packet->payload_bytes = layer.captured;
    packet->lost_bytes = layer.sent - layer.captured;
    return true;
}
