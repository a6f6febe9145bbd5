#include <cairo-svg.h>
#include <string.h>

#include "base/base64.h"
#include "base/markup.h"
#include "base/numbers.h"
#include "formats/output/cairo/scene.h"
#include "formats/output/cairo/writers.h"
#include "formats/output/png.h"

enum {
    MAX_RECTANGLES = 100000, /* About 5 MB. Past that the dots are embedded as pictures. */
    PICTURE_ROWS = 16384,    /* Viewers refuse images of more than 32767. */
};

typedef struct Drawing {
    const PlatenReceipt *receipt;
    int scale;
    bool uses_rectangles;
    Buffer document; /* cairo's. */
    Buffer pictures; /* Ours: cairo 1.18 would put a filter on them that hides every dot. */
    Buffer texts;    /* cairo writes glyphs and never text, so these elements are ours. */
    PlacedText run;
} Drawing;

static cairo_status_t on_write(void *context, const unsigned char *bytes, unsigned length)
{
    buffer_append(context, bytes, length);
    return CAIRO_STATUS_SUCCESS;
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
    markup_append_text(&drawing->texts, buffer_text(&run->text), run->text.length);
    buffer_append_text(&drawing->texts, "</text>\n");
}

static bool append_picture(Drawing *drawing, cairo_t *canvas, Rect band, PlatenError *error)
{
    uint8_t white[] = {0, 1};
    const PngChunk transparency = {"tRNS", {white, sizeof white}};
    const PlatenReceipt *receipt = drawing->receipt;
    Buffer png = {0};
    const bool done = encode_png(&receipt->dots, band.y, band.height, receipt->dpi, &transparency,
                                 platen_buffer_sink(&png), error);
    double x = band.x;
    double y = band.y;
    cairo_user_to_device(canvas, &x, &y);
    buffer_printf(&drawing->pictures,
                  "<image x=\"%.0f\" y=\"%.0f\" width=\"%d\" height=\"%d\" "
                  "style=\"image-rendering: pixelated\" xlink:href=\"data:image/png;base64,",
                  x, y, band.width * drawing->scale, band.height * drawing->scale);
    append_base64(&drawing->pictures, png.data, png.length);
    buffer_append_text(&drawing->pictures, "\"/>\n");
    buffer_free(&png);
    return done;
}

static bool paint_part(void *context, cairo_t *canvas, const PlatenSheet *sheet, Rect part,
                       PlatenError *error)
{
    Drawing *drawing = context;
    const PlatenReceipt *receipt = drawing->receipt;
    if (drawing->uses_rectangles) {
        ink_draw_rectangles(canvas, &receipt->dots, part);
    }
    const int bottom = part.y + part.height;
    for (int y = part.y; !drawing->uses_rectangles && y < bottom; y += PICTURE_ROWS) {
        const Rect band = {part.x, y, part.width, min_int(PICTURE_ROWS, bottom - y)};
        if (!append_picture(drawing, canvas, band, error)) {
            return false;
        }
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

/* cairo 1.16 names the drawing after a count of all the surfaces in the process. Without that
 * number, one job gives the same file every time. */
static bool write_unnumbered(const char *document, const char *end, PlatenSink sink,
                             PlatenError *error)
{
    const char *name = strstr(document, "id=\"surface");
    const char *number = name != NULL ? name + strlen("id=\"surface") : end;
    const char *rest = number + strspn(number, "0123456789");
    return sink_write(sink, document, (size_t)(number - document), error) &&
           sink_write(sink, rest, (size_t)(end - rest), error);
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
    return buffer_ok(&drawing->texts, error) && buffer_ok(&drawing->pictures, error) &&
           write_unnumbered(document, closing, sink, error) &&
           sink_drain(sink, &drawing->pictures, error) && sink_drain(sink, &drawing->texts, error);
}

bool svg_write(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
               PlatenError *error)
{
    Scene scene = scene_make(receipt, output_sheets(receipt, options), options->style);
    Drawing drawing = {.receipt = receipt, .scale = output_scale(options)};
    const Rect area = output_area(receipt, options);
    const size_t rectangles = ink_count_rectangles(&receipt->dots, area, MAX_RECTANGLES);
    drawing.uses_rectangles = rectangles <= MAX_RECTANGLES;
    buffer_append_text(&drawing.texts,
                       "<g fill-opacity=\"0\" font-family=\"monospace\" xml:space=\"preserve\">\n");
    const bool done = scene_check_size(&scene, drawing.scale, error) &&
                      draw(&drawing, &scene, error) && write_joined(&drawing, sink, error);
    buffer_free(&drawing.document);
    buffer_free(&drawing.pictures);
    buffer_free(&drawing.texts);
    buffer_free(&drawing.run.text);
    return done;
}
