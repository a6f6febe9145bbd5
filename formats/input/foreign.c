#include "formats/input/reading.h"

#include "base/array.h"
#include "formats/input/span.h"

typedef enum Cure {
    CURE_DRIVER,
    CURE_CONVERT,
    CURE_UNPACK,
} Cure;

/* Each is long or odd enough that no job starts with it. A ? is any byte. */
static const struct {
    char signature[16];
    uint8_t length;
    char name[24];
    Cure cure;
} kinds[] = {
    {"%PDF-?.", 7, "a PDF document", CURE_DRIVER},
    {"%!PS", 4, "a PostScript document", CURE_DRIVER},
    {"{\\rtf1", 6, "an RTF document", CURE_DRIVER},
    {"\x89PNG", 4, "a PNG picture", CURE_CONVERT},
    {"\xff\xd8\xff", 3, "a JPEG picture", CURE_CONVERT},
    {"GIF87a", 6, "a GIF picture", CURE_CONVERT},
    {"GIF89a", 6, "a GIF picture", CURE_CONVERT},
    {"BM?\?\?\?\0\0\0\0", 10, "a BMP picture", CURE_CONVERT},
    {"II*\0", 4, "a TIFF picture", CURE_CONVERT},
    {"MM\0*", 4, "a TIFF picture", CURE_CONVERT},
    {"RIFF?\?\?\?WEBP", 12, "a WebP picture", CURE_CONVERT},
    {"\0\0\0?ftyp", 8, "an HEIF or AVIF picture", CURE_CONVERT},
    {"PK\3\4", 4, "a ZIP archive", CURE_UNPACK},
    {"\x1f\x8b\x08", 3, "a gzip archive", CURE_UNPACK},
};

static const char cures[][80] = {
    [CURE_DRIVER] = "give the bytes that the printer's driver makes of it",
    [CURE_CONVERT] = "give the bytes that an ESC/POS library makes of it",
    [CURE_UNPACK] = "unpack it, and give the job inside",
};

static bool has_signature(const Buffer *bytes, const char *signature, size_t length)
{
    bool matches = length <= bytes->length;
    for (size_t at = 0; matches && at < length; at++) {
        matches = signature[at] == '?' || (uint8_t)signature[at] == bytes->data[at];
    }
    return matches;
}

/* "P4" could be a parking ticket, but not with a size after it and just that many dots. */
static bool is_pbm(const Buffer *bytes)
{
    TextSpan rest = {buffer_text(bytes), buffer_text(bytes) + bytes->length};
    int64_t size[2] = {0};
    bool matches = span_take(&rest, "P4");
    for (size_t index = 0; matches && index < ARRAY_LENGTH(size); index++) {
        span_skip_comments(&rest);
        matches = span_to_number(span_take_digits(&rest, 10, 8), 10, 8, &size[index]);
    }
    return matches && size[0] * size[1] > 0 &&
           (size[0] + 7) / 8 * size[1] + 1 == (int64_t)span_length(rest);
}

static bool refuse(const char *name, Cure cure, PlatenError *error)
{
    return error_set(
        error, PLATEN_ERROR_INVALID,
        "this is %s, not an ESC/POS job; %s, or the input form raw to print it as it is", name,
        cures[cure]);
}

bool require_not_foreign(const Buffer *bytes, PlatenError *error)
{
    for (size_t index = 0; index < ARRAY_LENGTH(kinds); index++) {
        if (has_signature(bytes, kinds[index].signature, kinds[index].length)) {
            return refuse(kinds[index].name, kinds[index].cure, error);
        }
    }
    return !is_pbm(bytes) || refuse("a PBM picture", CURE_CONVERT, error);
}
