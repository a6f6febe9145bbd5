#include <cairo-svg.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "formats/output/cairo/scene.h"
#include "formats/output/cairo/writers.h"

enum {
    MAX_RECTANGLES = 100000, /* About 5 MB. Past that the dots are embedded as pictures. */
    /* What cairo and the document take, with a margin. */
};

typedef struct Drawing {
    const PlatenReceipt *receipt;
    int scale;
    bool uses_rectangles;
    Buffer document; /* cairo's. */
    Buffer texts;    /* cairo writes glyphs and never text, so these elements are ours. */
    PlacedText run;
} Drawing;

static cairo_status_t on_write(void *context, const unsigned char *bytes, unsigned length)
{
    buffer_append(context, bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static void append_escaped(Buffer *xml, const char *text)
{
    while (*text != '\0') {
        const size_t plain = strcspn(text, "<>&");
        buffer_append(xml, text, plain);
        text += plain;
        if (*text != '\0') {
            buffer_printf(xml, "&#%d;", *text++);
        }
    }
}

static void append_run(Drawing *drawing, cairo_t *canvas)
{
    const PlacedText *run = &drawing->run;
    const int scale = drawing->scale;
    double x = run->x;
    double y = run->y;
    cairo_user_to_device(canvas, &x, &y);
    buffer_printf(&drawing->texts,
                  "<text transform=\"translate(%.0f %.0f) rotate(%d)\" y=\"%.0f\" font-size=\"%d\" "
                  "textLength=\"%.0f\" lengthAdjust=\"spacingAndGlyphs\">",
                  x, y, run->rotation, TEXT_RUN_ASCENT * run->height * scale, run->height * scale,
                  run->advance * (double)run->count * scale);
    append_escaped(&drawing->texts, buffer_text(&run->text));
    buffer_append_text(&drawing->texts, "</text>\n");
}

static bool paint_part(void *context, cairo_t *canvas, const PlatenSheet *sheet, Rect part,
                       PlatenError *error)
{
    Drawing *drawing = context;
    const PlatenReceipt *receipt = drawing->receipt;
    if (drawing->uses_rectangles) {
        ink_draw_rectangles(canvas, &receipt->dots, part);
    } else if (!ink_draw_pictures(canvas, &receipt->dots, part, receipt->dpi)) {
        return error_out_of_memory(error);
    }
    for (size_t index = 0; index < sheet->item_count; index++) {
        if (text_run_set(&drawing->run, &receipt->items.entries[sheet->first_item + index], part)) {
            append_run(drawing, canvas);
        }
    }
    return buffer_ok(&drawing->run.text, error);
}

static bool draw(Drawing *drawing, Scene *scene, PlatenError *error)
{
    cairo_surface_t *surface = cairo_svg_surface_create_for_stream(
        on_write, &drawing->document, scene->width * drawing->scale,
        (double)(scene->height * drawing->scale));
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
    cairo_t *canvas = cairo_create(surface);
    if (!scene->has_paper) {
        cairo_set_source_rgb(canvas, 1, 1, 1);
        cairo_paint(canvas);
    }
    cairo_scale(canvas, drawing->scale, drawing->scale);
    bool done = scene_draw(scene, canvas, 0, scene->height, paint_part, drawing, error);
    cairo_destroy(canvas);
    cairo_surface_finish(surface);
    done = done && require_drawing(cairo_surface_status(surface), error);
    cairo_surface_destroy(surface);
    return done && buffer_ok(&drawing->document, error);
}

/* cairo numbers surfaces across the whole process. Each picture is defined and used once, in the
 * same order, so counting each kind of mention anew gives one job the same file every time. */
static bool write_renumbered(const char *document, const char *end, PlatenSink sink,
                             PlatenError *error)
{
    static const char *const mentions[] = {"\"surface", "\"image", "\"#image"};
    size_t counts[ARRAY_LENGTH(mentions)] = {0};
    const char *written = document;
    for (const char *at = document; (at = memchr(at, '"', (size_t)(end - at))) != NULL; at++) {
        for (size_t kind = 0; kind < ARRAY_LENGTH(mentions); kind++) {
            const size_t length = strlen(mentions[kind]);
            if (strncmp(at, mentions[kind], length) != 0 || !isdigit((uint8_t)at[length])) {
                continue;
            }
            char number[24];
            const int digits = snprintf(number, sizeof number, "%zu", ++counts[kind]);
            if (!sink_write(sink, written, (size_t)(at + length - written), error) ||
                !sink_write(sink, number, (size_t)digits, error)) {
                return false;
            }
            written = at + length + strspn(at + length, "0123456789");
        }
    }
    return sink_write(sink, written, (size_t)(end - written), error);
}

/* Puts our elements before the closing tag, which is the document's last. */
static bool write_joined(Drawing *drawing, PlatenSink sink, PlatenError *error)
{
    const char *document = buffer_text(&drawing->document);
    const char *closing = strrchr(document, '<');
    if (closing == NULL || strncmp(closing, "</svg>", strlen("</svg>")) != 0) {
        return error_set(error, PLATEN_ERROR_INVALID, "cairo gave an unfinished SVG");
    }
    buffer_printf(&drawing->texts, "</g>\n%s", closing);
    return buffer_ok(&drawing->texts, error) && write_renumbered(document, closing, sink, error) &&
           sink_drain(sink, &drawing->texts, error);
}

bool svg_write(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
               PlatenError *error)
{
    Scene scene = scene_make(receipt, output_sheets(receipt, options), options->style);
    Drawing drawing = {.receipt = receipt, .scale = output_scale(options)};
    const Rect area = output_area(receipt, options);
    const size_t rectangles = ink_count_rectangles(&receipt->dots, area, MAX_RECTANGLES);
    drawing.uses_rectangles = rectangles <= MAX_RECTANGLES;
    if (!drawing.uses_rectangles) {
        buffer_append_text(&drawing.texts, "<style>image { image-rendering: pixelated }</style>\n");
    }
    buffer_append_text(&drawing.texts,
                       "<g fill-opacity=\"0\" font-family=\"monospace\" xml:space=\"preserve\">\n");
    const bool done = scene_check_size(&scene, drawing.scale, error) &&
                      draw(&drawing, &scene, error) && write_joined(&drawing, sink, error);
    buffer_free(&drawing.document);
    buffer_free(&drawing.texts);
    buffer_free(&drawing.run.text);
    return done;
}
