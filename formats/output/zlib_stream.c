/* Deflate (RFC 1951) for paper. A general compressor spends its time searching for repeats. On a
 * receipt nearly all of them are the pixel before or the row above, so this looks only there. */
#include "formats/output/zlib_stream.h"

#include <libdeflate.h>
#include <string.h>

#include "base/numbers.h"
#include "base/word.h"
#include "formats/output/huffman.h"

/* A token below 256 is that byte. From there on come 256 lengths of a repeat for each distance. */
enum {
    BYTE_VALUES = 256,
    TOKEN_KINDS = 3 * BYTE_VALUES,
    SHORTEST_REPEAT = 3,
    WORTHWHILE_REPEAT = sizeof(uint32_t),
    LONGEST_REPEAT = 258,
    WINDOW_BYTES = 32768,
    END_OF_BLOCK = 256,
    LONGEST_REPEAT_SYMBOL = 285,
    HEADER_BYTES = 256, /* With the end of the block, and room to write a whole word. */
};

/* A number as deflate sends it: a symbol for its range, then its place in that range. */
typedef struct Ranged {
    unsigned symbol;
    BitString extra;
} Ranged;

typedef struct BitWriter {
    uint8_t *at;
    uint64_t bits;
    unsigned count;
} BitWriter;

/* The ranges double in size after every `per_size` of them, from twice that many on. */
static Ranged find_range(size_t value, unsigned per_size)
{
    unsigned extra_bits = 0;
    while (value >> extra_bits >= 2 * (size_t)per_size) {
        extra_bits++;
    }
    return (Ranged){extra_bits * per_size + (unsigned)(value >> extra_bits),
                    {value & ((1U << extra_bits) - 1), extra_bits}};
}

static Ranged symbol_of(size_t token)
{
    if (token < BYTE_VALUES) {
        return (Ranged){.symbol = (unsigned)token};
    }
    if (token % BYTE_VALUES == LONGEST_REPEAT - SHORTEST_REPEAT) {
        return (Ranged){.symbol = LONGEST_REPEAT_SYMBOL};
    }
    Ranged length = find_range(token % BYTE_VALUES, 4);
    length.symbol += END_OF_BLOCK + 1;
    return length;
}

static BitString join(BitString first, BitString second)
{
    return (BitString){first.bits | second.bits << first.length, first.length + second.length};
}

static inline void put(BitWriter *writer, BitString code)
{
    writer->bits |= code.bits << writer->count;
    writer->count += code.length;
    store_word(writer->at, low_first(writer->bits));
    writer->at += writer->count / 8;
    writer->bits >>= writer->count / 8 * 8;
    writer->count %= 8;
}

/* Each length of a code is sent in four bits: the lengths 0 to 15 have codes of that size, and the
 * three symbols for runs of lengths, which come first, have none. */
static void put_header(BitWriter *writer, const BitString *symbols, const Ranged distances[2],
                       bool is_last)
{
    put(writer, (BitString){is_last, 1});
    put(writer, (BitString){2, 2}); /* The block has codes of its own. */
    put(writer, (BitString){HUFFMAN_SYMBOLS - 257, 5});
    put(writer, (BitString){distances[1].symbol, 5});
    put(writer, (BitString){19 - 4, 4});
    for (int symbol = 0; symbol < 19; symbol++) {
        put(writer, (BitString){symbol < 3 ? 0 : 4, 3});
    }
    for (size_t symbol = 0; symbol < HUFFMAN_SYMBOLS; symbol++) {
        put(writer, code_from_top(symbols[symbol].length, 4));
    }
    for (unsigned symbol = 0; symbol <= distances[1].symbol; symbol++) {
        put(writer,
            code_from_top(symbol == distances[0].symbol || symbol == distances[1].symbol, 4));
    }
}

static void write_block(ZlibStream *stream, bool is_last)
{
    const size_t token_count = stream->token_count;
    stream->token_count = 0;
    uint32_t uses[TOKEN_KINDS] = {0};
    for (size_t index = 0; index < token_count; index++) {
        uses[stream->tokens[index]]++;
    }
    /* A code needs two symbols, even for an empty block. */
    uint32_t weights[HUFFMAN_SYMBOLS] = {[0] = 1, [END_OF_BLOCK] = 1};
    for (size_t token = 0; token < TOKEN_KINDS; token++) {
        if (uses[token] > 0) {
            weights[symbol_of(token).symbol] += uses[token];
        }
    }
    BitString symbols[HUFFMAN_SYMBOLS];
    huffman_make(weights, symbols);

    const Ranged distances[] = {find_range(stream->distances[0] - 1, 2),
                                find_range(stream->distances[1] - 1, 2)};
    BitString codes[TOKEN_KINDS];
    size_t total_bits = 0;
    for (size_t token = 0; token < TOKEN_KINDS; token++) {
        if (uses[token] == 0) {
            continue;
        }
        const Ranged ranged = symbol_of(token);
        codes[token] = join(symbols[ranged.symbol], ranged.extra);
        if (token >= BYTE_VALUES) {
            const size_t which = token / BYTE_VALUES - 1;
            codes[token] = join(codes[token], join((BitString){which, 1}, distances[which].extra));
        }
        total_bits += (size_t)uses[token] * codes[token].length;
    }

    BitWriter writer = {buffer_extend(&stream->output, HEADER_BYTES + total_bits / 8),
                        stream->spare_bits, stream->spare_count};
    if (writer.at == NULL) {
        return;
    }
    put_header(&writer, symbols, distances, is_last);
    for (size_t index = 0; index < token_count; index++) {
        put(&writer, codes[stream->tokens[index]]);
    }
    put(&writer, symbols[END_OF_BLOCK]);
    buffer_truncate(&stream->output, (size_t)(writer.at - stream->output.data));
    stream->spare_bits = writer.bits;
    stream->spare_count = writer.count;
}

void zlib_stream_start(ZlibStream *stream, size_t pixel_bytes, size_t row_bytes)
{
    memset(stream, 0, offsetof(ZlibStream, tokens));
    stream->distances[0] = pixel_bytes;
    stream->distances[1] = row_bytes <= WINDOW_BYTES ? row_bytes : 2 * pixel_bytes;
    stream->checksum = 1;
    buffer_append_text(&stream->output, "\x78\x01"); /* Deflate, a 32 KiB window, fastest. */
}

static inline bool starts_repeat(const uint8_t *at, size_t distance)
{
    return memcmp(at, at - distance, WORTHWHILE_REPEAT) == 0;
}

static inline size_t repeat_length(const uint8_t *at, size_t distance, size_t most)
{
    const uint8_t *earlier = at - distance;
    size_t length = 0;
    for (; length + sizeof(uint64_t) <= most; length += sizeof(uint64_t)) {
        const uint64_t changed = low_first(load_word(at + length) ^ load_word(earlier + length));
        if (changed != 0) {
            return length + (size_t)__builtin_ctzll(changed) / 8;
        }
    }
    while (length < most && at[length] == earlier[length]) {
        length++;
    }
    return length;
}

void zlib_stream_add(ZlibStream *stream, const uint8_t *bytes, size_t start, size_t end)
{
    stream->checksum = libdeflate_adler32(stream->checksum, bytes + start, end - start);
    const size_t beside = stream->distances[0];
    const size_t above = stream->distances[1];
    for (size_t at = start; at < end;) {
        size_t token = bytes[at];
        size_t length = 1;
        if (at >= above && at + WORTHWHILE_REPEAT <= end &&
            (starts_repeat(bytes + at, above) || starts_repeat(bytes + at, beside))) {
            const size_t most = min_size(end - at, LONGEST_REPEAT);
            const size_t from_above = repeat_length(bytes + at, above, most);
            const size_t from_beside = repeat_length(bytes + at, beside, most);
            length = max_size(from_above, from_beside);
            token = (from_above > from_beside ? 2U : 1U) * BYTE_VALUES + length - SHORTEST_REPEAT;
        }
        at += length;
        stream->tokens[stream->token_count++] = (uint16_t)token;
        if (stream->token_count == BLOCK_TOKENS) {
            write_block(stream, false);
        }
    }
}

void zlib_stream_finish(ZlibStream *stream)
{
    write_block(stream, true);
    if (stream->spare_count > 0) {
        buffer_append_byte(&stream->output, (uint8_t)stream->spare_bits);
    }
    for (int shift = 24; shift >= 0; shift -= 8) {
        buffer_append_byte(&stream->output, (uint8_t)(stream->checksum >> shift));
    }
}
