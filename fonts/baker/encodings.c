/* Asks iconv what each code of the multi-byte encodings stands for. */

#include <iconv.h>
#include <stdlib.h>

#include "base/array.h"
#include "fonts/baker/baker.h"
#include "fonts/baker/support.h"

static const char *const iconv_names[PAIR_TABLE_COUNT] = {
    [ENCODING_GB18030] = "GB18030",
    [ENCODING_BIG5] = "CP950",
    [ENCODING_EUC_KR] = "CP949",
    [ENCODING_SHIFT_JIS] = "CP932",
};

/* The editions of GB18030 moved these between a short code and a long one, and C libraries follow
 * different editions. Both codes are taken, so every machine bakes the same tables. */
static const struct {
    uint16_t character;
    uint16_t pair;
    uint16_t quad_index;
} moved[] = {
    {0x1E3F, 0xA8BC, 7457},  {0x9FB4, 0xFE59, 19057}, {0x9FB5, 0xFE61, 19058},
    {0x9FB6, 0xFE66, 19059}, {0x9FB7, 0xFE67, 19060}, {0x9FB8, 0xFE6D, 19061},
    {0x9FB9, 0xFE7E, 19062}, {0x9FBA, 0xFE90, 19063}, {0x9FBB, 0xFEA0, 19064},
    {0xFE10, 0xA6D9, 39076}, {0xFE11, 0xA6DB, 39077}, {0xFE12, 0xA6DA, 39078},
    {0xFE13, 0xA6DC, 39079}, {0xFE14, 0xA6DD, 39080}, {0xFE15, 0xA6DE, 39081},
    {0xFE16, 0xA6DF, 39082}, {0xFE17, 0xA6EC, 39083}, {0xFE18, 0xA6ED, 39084},
    {0xFE19, 0xA6F3, 39085},
};

typedef struct Tables {
    uint16_t pairs[PAIR_TABLE_COUNT][LEAD_COUNT][TRAIL_COUNT];
    uint16_t quads[QUAD_COUNT];
} Tables;

static iconv_t open_converter(Encoding encoding)
{
    iconv_t converter = iconv_open("UTF-16BE", iconv_names[encoding]);
    if ((intptr_t)converter == -1) {
        fail("iconv cannot read %s; install the C library's converters (Debian: libc6)",
             iconv_names[encoding]);
    }
    return converter;
}

/* 0 unless the bytes are one character of the Basic Multilingual Plane. Codes for private use are
 * the user-defined areas, which have no character of their own. */
static uint16_t convert(iconv_t converter, uint8_t *bytes, size_t length)
{
    uint8_t unit[2];
    char *from = (char *)bytes;
    char *to = (char *)unit;
    size_t room = sizeof unit;
    if (iconv(converter, &from, &length, &to, &room) == (size_t)-1 || room != 0) {
        return 0;
    }
    const uint16_t character = (uint16_t)(unit[0] << 8 | unit[1]);
    return character >= 0xE000 && character <= 0xF8FF ? 0 : character;
}

static void fill_pairs(Tables *tables, Encoding encoding)
{
    iconv_t converter = open_converter(encoding);
    for (int lead = 0; lead < LEAD_COUNT; lead++) {
        for (int trail = 0; trail < TRAIL_COUNT; trail++) {
            uint8_t bytes[] = {(uint8_t)(LEAD_FIRST + lead), (uint8_t)(TRAIL_FIRST + trail)};
            tables->pairs[encoding][lead][trail] = convert(converter, bytes, sizeof bytes);
        }
    }
    iconv_close(converter);
}

static void fill_quads(Tables *tables)
{
    iconv_t converter = open_converter(ENCODING_GB18030);
    for (int index = 0; index < QUAD_COUNT; index++) {
        const int high = index / (LEAD_COUNT * 10);
        const int low = index % (LEAD_COUNT * 10);
        uint8_t bytes[] = {(uint8_t)(LEAD_FIRST + high / 10), (uint8_t)('0' + high % 10),
                           (uint8_t)(LEAD_FIRST + low / 10), (uint8_t)('0' + low % 10)};
        tables->quads[index] = convert(converter, bytes, sizeof bytes);
    }
    iconv_close(converter);
}

static void settle_moved(Tables *tables)
{
    for (size_t i = 0; i < ARRAY_LENGTH(moved); i++) {
        const int lead = (moved[i].pair >> 8) - LEAD_FIRST;
        const int trail = (moved[i].pair & 0xFF) - TRAIL_FIRST;
        tables->pairs[ENCODING_GB18030][lead][trail] = moved[i].character;
        tables->quads[moved[i].quad_index] = moved[i].character;
    }
}

static void write_tables(FILE *out, const Tables *tables)
{
    fputs("const uint16_t baked_pairs[PAIR_TABLE_COUNT][LEAD_COUNT][TRAIL_COUNT] = {\n", out);
    for (int encoding = 0; encoding < PAIR_TABLE_COUNT; encoding++) {
        fputs("{\n", out);
        for (int lead = 0; lead < LEAD_COUNT; lead++) {
            write_numbers(out, tables->pairs[encoding][lead], TRAIL_COUNT);
            fputs(",\n", out);
        }
        fputs("},\n", out);
    }
    fputs("};\nconst uint16_t baked_quads[QUAD_COUNT] = ", out);
    write_numbers(out, tables->quads, QUAD_COUNT);
    fputs(";\n", out);
}

void write_encodings(FILE *out)
{
    Tables *tables = allocate(sizeof *tables);
    for (int encoding = 0; encoding < PAIR_TABLE_COUNT; encoding++) {
        fill_pairs(tables, (Encoding)encoding);
    }
    fill_quads(tables);
    settle_moved(tables);
    write_tables(out, tables);
    free(tables);
}
