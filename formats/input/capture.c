/* pcap.h uses the BSD names of types, such as u_char, which these two ask for. */
#define _DEFAULT_SOURCE  /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "formats/input/capture.h"

#include <dlfcn.h>
#include <pcap/pcap.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "formats/input/packet.h"

enum {
    MAGIC_BYTES = 4,
    SHORTEST_ETHERNET_FRAME = 60,
};

/* Linking libpcap would load it, and D-Bus with it, at every start. */
typedef struct Libpcap {
    pcap_t *(*open)(FILE *file, char *message);
    int (*link_type)(pcap_t *capture);
    int (*next)(pcap_t *capture, struct pcap_pkthdr **header, const u_char **frame);
    char *(*message)(pcap_t *capture);
    void (*close)(pcap_t *capture);
} Libpcap;

static const struct {
    int type;
    Link link;
} links[] = {
    {DLT_EN10MB, {14, 12}},    {DLT_NULL, {4, -1}},       {DLT_LOOP, {4, -1}},
    {DLT_RAW, {0, -1}},        {DLT_IPV4, {0, -1}},       {DLT_IPV6, {0, -1}},
    {DLT_LINUX_SLL, {16, 14}}, {DLT_LINUX_SLL2, {20, 0}},
};

bool is_capture(const Buffer *content)
{
    /* Microseconds and nanoseconds in both byte orders; then pcapng, with its mark of order. */
    static const char magics[][MAGIC_BYTES + 1] = {"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4",
                                                   "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"};
    const uint8_t *bytes = content->data;
    if (content->length < 3 * (size_t)MAGIC_BYTES) {
        return false;
    }
    for (size_t index = 0; index < ARRAY_LENGTH(magics); index++) {
        if (memcmp(bytes, magics[index], MAGIC_BYTES) == 0) {
            return bytes[4] + bytes[5] == PCAP_VERSION_MAJOR;
        }
    }
    return memcmp(bytes, "\n\r\r\n", MAGIC_BYTES) == 0 &&
           (memcmp(bytes + 8, "\x4d\x3c\x2b\x1a", MAGIC_BYTES) == 0 ||
            memcmp(bytes + 8, "\x1a\x2b\x3c\x4d", MAGIC_BYTES) == 0);
}

/* ISO C has no cast from dlsym's pointer to a function's, so it is copied. */
static bool load_function(void *library, const char *name, void *function)
{
    void *symbol = dlsym(library, name);
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}

/* It stays loaded, for the next capture. */
static bool load_libpcap(Libpcap *libpcap, PlatenError *error)
{
    static const char names[][16] = {"libpcap.so.0.8", "libpcap.so.1", "libpcap.so",
                                     "libpcap.A.dylib"};
    void *library = NULL;
    for (size_t index = 0; library == NULL && index < ARRAY_LENGTH(names); index++) {
        library = dlopen(names[index], RTLD_LAZY | RTLD_LOCAL);
    }
    return (library != NULL && load_function(library, "pcap_fopen_offline", &libpcap->open) &&
            load_function(library, "pcap_datalink", &libpcap->link_type) &&
            load_function(library, "pcap_next_ex", &libpcap->next) &&
            load_function(library, "pcap_geterr", &libpcap->message) &&
            load_function(library, "pcap_close", &libpcap->close)) ||
           error_set(error, PLATEN_ERROR_FILE,
                     "this is a capture file, and libpcap cannot be loaded to read it; install "
                     "libpcap (libpcap0.8 on Debian)");
}

static bool find_link(int type, Link *link, PlatenError *error)
{
    for (size_t index = 0; index < ARRAY_LENGTH(links); index++) {
        if (links[index].type == type) {
            *link = links[index].link;
            return true;
        }
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "the capture has link type %d, which is not read; capture on Ethernet, on "
                     "loopback or with tcpdump -i any",
                     type);
}

static bool read_packets(const Libpcap *libpcap, pcap_t *capture, Streams *streams,
                         PlatenError *error)
{
    Link link;
    if (!find_link(libpcap->link_type(capture), &link, error)) {
        return false;
    }
    for (size_t number = 1;; number++) {
        struct pcap_pkthdr *header = NULL;
        const u_char *frame = NULL;
        Packet packet;
        const int outcome = libpcap->next(capture, &header, &frame);
        if (outcome != 1) {
            return outcome == PCAP_ERROR_BREAK ||
                   error_set(error, PLATEN_ERROR_INVALID,
                             "packet %zu of the capture cannot be read: %s; save the capture again",
                             number, libpcap->message(capture));
        }
        if (packet_parse(link, frame, header->caplen, header->len, &packet) &&
            !streams_add(streams, &packet, number, error)) {
            return false;
        }
    }
}

bool capture_read(const Buffer *content, Buffer *job, PlatenError *error)
{
    Libpcap libpcap;
    if (!is_capture(content)) {
        return error_set(
            error, PLATEN_ERROR_INVALID,
            "this is not a pcap or pcapng file; leave the input form out to have its form "
            "recognised");
    }
    if (!load_libpcap(&libpcap, error)) {
        return false;
    }
    FILE *file = fmemopen(content->data, content->length, "r");
    if (file == NULL) {
        return error_out_of_memory(error);
    }
    char message[PCAP_ERRBUF_SIZE] = "";
    pcap_t *capture = libpcap.open(file, message);
    if (capture == NULL) {
        fclose(file);
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the capture cannot be read: %s; save it again", message);
    }
    Streams streams = {0};
    const bool ok =
        read_packets(&libpcap, capture, &streams, error) && streams_join(&streams, job, error);
    streams_free(&streams);
    libpcap.close(capture); /* And the file. */
    return ok;
}

bool is_printing_frame(const Buffer *bytes)
{
    Packet packet;
    if (!packet_parse(ETHERNET, bytes->data, bytes->length, bytes->length, &packet)) {
        return false;
    }
    const uint8_t *port = packet.endpoints.sender_port;
    return packet.port == PRINTING_PORT || (port[0] << 8 | port[1]) == PRINTING_PORT;
}

/* A short frame is filled up with zeros on the wire, but not where it is captured leaving. */
static size_t frame_length(const uint8_t *frame, size_t available, const Packet *packet)
{
    const size_t length = (size_t)(packet->payload - frame) + packet->payload_bytes;
    size_t filled = length;
    while (filled < SHORTEST_ETHERNET_FRAME && filled < available && frame[filled] == 0) {
        filled++;
    }
    Packet next;
    const bool is_filled = filled == SHORTEST_ETHERNET_FRAME &&
                           !packet_parse(ETHERNET, frame + length, available - length, 0, &next);
    return is_filled ? filled : length;
}

bool frames_read(const Buffer *frames, Buffer *job, PlatenError *error)
{
    Streams streams = {0};
    bool ok = true;
    for (size_t at = 0, number = 1; ok && at < frames->length; number++) {
        const size_t available = frames->length - at;
        Packet packet;
        ok = packet_parse(ETHERNET, frames->data + at, available, available, &packet)
                 ? streams_add(&streams, &packet, number, error)
                 : error_set(error, PLATEN_ERROR_INVALID,
                             "packet %zu is not TCP over Ethernet; copy only the packets of the "
                             "job, or give the capture file",
                             number);
        at += ok ? frame_length(frames->data + at, available, &packet) : 0;
    }
    ok = ok && streams_join(&streams, job, error);
    streams_free(&streams);
    return ok;
}
