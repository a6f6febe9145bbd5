/* The kitty and sixel protocols. Terminals limit a picture's size, so long paper goes in bands. */
#include "formats/output/terminal.h"
#include "base/base64.h"
#include "base/numbers.h"
#include "formats/output/png.h"

#include <string.h>

enum {
    MARGIN_DOTS = 12,
    KITTY_BAND_ROWS = 4096,
    KITTY_CHUNK_BYTES = 3072, /* 4096 in base64, the most that one command may hold. */
    SIXEL_BAND_ROWS = 996,    /* xterm stops at 1000. */
    SIXEL_ROWS = 6,
    SIXEL_BLANK = '?',
    SHORTEST_REPEAT = 4,
    ANY_DPI = 96,
};

typedef struct Protocol {
    int band_rows; /* At most; in pixels. */
    int shrink;    /* Dots that go into a pixel, each way. */
    bool (*append)(Buffer *text, const Bitmap *band, int shrink, const PlatenTerminal *terminal,
                   PlatenError *error);
} Protocol;

/* 0 if the terminal does not say. */
static int width_pixels(const PlatenTerminal *terminal)
{
    return terminal->columns * terminal->cell_width_pixels;
}

static bool show_bands(const Protocol *protocol, const Bitmap *dots, Rect part,
                       const PlatenTerminal *terminal, PlatenSink sink, PlatenError *error)
{
    /* A band of whole lines leaves no gap before the next. */
    const int cell = min_int(max_int(terminal->cell_height_pixels, 1), protocol->band_rows);
    const int band_rows = protocol->band_rows / cell * cell * protocol->shrink;
    const int height = part.height + 2 * MARGIN_DOTS;
    Bitmap band = {0};
    Buffer text = {0};
    bool done = true;
    for (int top = 0; done && top < height; top += band_rows) {
        const Rect wanted = {0, part.y + top - MARGIN_DOTS, dots->width, band_rows};
        const Rect rows = rect_intersect(wanted, part);
        done =
            bitmap_reset(&band, dots->width + 2 * MARGIN_DOTS, min_int(band_rows, height - top)) ||
            error_out_of_memory(error);
        if (done && !rect_is_empty(rows)) {
            bitmap_draw(&band, MARGIN_DOTS, rows.y - wanted.y, dots, rows);
        }
        done = done && protocol->append(&text, &band, protocol->shrink, terminal, error) &&
               sink_drain(sink, &text, error);
    }
    bitmap_free(&band);
    buffer_free(&text);
    return done;
}

/* kitty */

static bool append_kitty(Buffer *text, const Bitmap *band, int shrink,
                         const PlatenTerminal *terminal, PlatenError *error)
{
    (void)shrink; /* The terminal scales it. */
    Buffer png = {0};
    const bool done =
        encode_png(band, 0, band->height, ANY_DPI, NULL, platen_buffer_sink(&png), error);
    for (size_t at = 0; done && at < png.length; at += KITTY_CHUNK_BYTES) {
        /* Show a PNG, and send no reply. */
        buffer_append_text(text, at == 0 ? "\033_Ga=T,f=100,q=2," : "\033_G");
        if (at == 0 && width_pixels(terminal) > 0 && band->width > width_pixels(terminal)) {
            buffer_printf(text, "c=%d,", terminal->columns);
        }
        buffer_printf(text, "m=%d;", png.length - at > KITTY_CHUNK_BYTES);
        append_base64(text, png.data + at, min_size(png.length - at, KITTY_CHUNK_BYTES));
        buffer_append_text(text, "\033\\");
    }
    buffer_append_byte(text, '\n');
    buffer_free(&png);
    return done;
}

static bool show_kitty(const Bitmap *dots, Rect part, const PlatenTerminal *terminal,
                       PlatenSink sink, PlatenError *error)
{
    const Protocol kitty = {KITTY_BAND_ROWS, 1, append_kitty};
    return show_bands(&kitty, dots, part, terminal, sink, error);
}

/* sixel */

static void append_repeat(Buffer *text, unsigned bits, int count)
{
    if (count >= SHORTEST_REPEAT) {
        buffer_printf(text, "!%d", count);
        count = 1;
    }
    buffer_append_repeated(text, (uint8_t)(SIXEL_BLANK + bits), (size_t)count);
}

/* Six pixels from (x, y) down, the top one in the lowest bit. Any dot in a pixel inks it. */
static unsigned sixel_at(const Bitmap *band, int shrink, int x, int y)
{
    unsigned bits = 0;
    for (int row = 0; row < SIXEL_ROWS && (y + row) * shrink < band->height; row++) {
        const Rect pixel = {x * shrink, (y + row) * shrink, shrink, shrink};
        const bool inked = shrink == 1 ? bitmap_dot(band, x, y + row) : bitmap_has_ink(band, pixel);
        bits |= (unsigned)inked << row;
    }
    return bits;
}

static void append_ink(Buffer *text, const Bitmap *band, int shrink, int y, int width)
{
    unsigned bits = 0;
    int count = 0;
    for (int x = 0; x < width; x++) {
        const unsigned next = sixel_at(band, shrink, x, y);
        if (next != bits) {
            append_repeat(text, bits, count);
            bits = next;
            count = 0;
        }
        count++;
    }
    append_repeat(text, bits, bits != 0 ? count : 0);
}

static bool append_sixel(Buffer *text, const Bitmap *band, int shrink,
                         const PlatenTerminal *terminal, PlatenError *error)
{
    (void)terminal;
    const int width = (band->width + shrink - 1) / shrink;
    const int height = (band->height + shrink - 1) / shrink;
    /* Square pixels; colour 0 is the paper and 1 the ink, painted over it. */
    buffer_printf(text, "\033P0;1q\"1;1;%d;%d#0;2;100;100;100#1;2;0;0;0", width, height);
    for (int y = 0; y < height; y += SIXEL_ROWS) {
        buffer_append_text(text, y > 0 ? "-#0" : "#0");
        append_repeat(text, (1U << min_int(SIXEL_ROWS, height - y)) - 1, width);
        buffer_append_text(text, "$#1");
        append_ink(text, band, shrink, y, width);
    }
    buffer_append_text(text, "\033\\\n");
    return buffer_ok(text, error);
}

static bool show_sixel(const Bitmap *dots, Rect part, const PlatenTerminal *terminal,
                       PlatenSink sink, PlatenError *error)
{
    const int room = width_pixels(terminal);
    const int shrink = room > 0 ? (dots->width + 2 * MARGIN_DOTS + room - 1) / room : 1;
    const Protocol sixel = {SIXEL_BAND_ROWS, shrink, append_sixel};
    return show_bands(&sixel, dots, part, terminal, sink, error);
}

bool platen_receipt_show(const PlatenReceipt *receipt, const PlatenTerminal *terminal,
                         PlatenSink sink, PlatenError *error)
{
    static const char cuts[][16] = {"", "[cut]\n", "[partial cut]\n"};
    TerminalPainter *paint = terminal->graphics == PLATEN_GRAPHICS_KITTY   ? show_kitty
                             : terminal->graphics == PLATEN_GRAPHICS_SIXEL ? show_sixel
                                                                           : show_blocks;
    const PlatenSheet bare = {.height = receipt->dots.height};
    bool done = (terminal->columns > 0 && receipt->dots.width > 1) ||
                error_set(error, PLATEN_ERROR_INVALID, "the terminal or the picture is too narrow");
    for (size_t index = 0; done && index < max_size(receipt->sheet_count, 1); index++) {
        const PlatenSheet *sheet = receipt->sheet_count > 0 ? &receipt->sheets[index] : &bare;
        const Rect part = {0, sheet->y, receipt->dots.width, sheet->height};
        done = paint(&receipt->dots, part, terminal, sink, error) &&
               sink_write(sink, cuts[sheet->cut], strlen(cuts[sheet->cut]), error);
    }
    return done;
}
