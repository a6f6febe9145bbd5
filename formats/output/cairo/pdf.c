#include <cairo-pdf.h>
#include <errno.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "formats/output/cairo/scene.h"
#include "formats/output/cairo/writers.h"

/* Readers guess the size of a font like ours from this, taking a letter for half an em. */
#define GLYPH_WIDTH 0.5
#define RADIANS_PER_DEGREE (3.14159265358979323846 / 180)

enum {
    POINTS_PER_INCH = 72,
    MAX_PAGE_INCHES = 200, /* Many readers refuse a longer page. */
    MIN_PAGE_POINTS = 3,   /* Or a shorter one. */
    BREAK_SEARCH_INCHES = 8,
    /* What cairo keeps until a page is done, with a margin. */
};

typedef struct Document {
    const PlatenReceipt *receipt;
    PlatenSink sink;
    PlatenError *error;
    bool write_failed; /* The sink has set the error. */
    Buffer gathered;
    cairo_surface_t *surface;
    cairo_font_face_t *font;
    PlacedText run;
} Document;

static cairo_status_t on_write(void *context, const unsigned char *bytes, unsigned length)
{
    Document *document = context;
    buffer_append(&document->gathered, bytes, length);
    document->write_failed =
        document->write_failed ||
        !sink_drain_if_full(document->sink, &document->gathered, document->error);
    /* cairo would only put a vaguer message in the place of the sink's. */
    return CAIRO_STATUS_SUCCESS;
}

/* Every character is a box with no ink. So each script can be found, with no font installed. */
static cairo_status_t measure_glyph(cairo_scaled_font_t *font, unsigned long glyph, cairo_t *canvas,
                                    cairo_text_extents_t *extents)
{
    (void)font;
    (void)glyph;
    (void)canvas;
    *extents = (cairo_text_extents_t){.y_bearing = TEXT_RUN_ASCENT - 1,
                                      .width = GLYPH_WIDTH,
                                      .height = 1,
                                      .x_advance = GLYPH_WIDTH};
    return CAIRO_STATUS_SUCCESS;
}

static void place_glyphs(const PlacedText *run, cairo_glyph_t *glyphs,
                         cairo_text_cluster_t *clusters)
{
    size_t at = 0;
    for (size_t index = 0; index < run->count; index++) {
        uint32_t character = 0;
        const size_t used = utf8_decode(run->text.data + at, run->text.length - at, &character);
        glyphs[index] =
            (cairo_glyph_t){character, (double)index * run->advance, TEXT_RUN_ASCENT * run->height};
        clusters[index] = (cairo_text_cluster_t){(int)used, 1};
        at += used;
    }
}

static bool show_run(cairo_t *canvas, const PlacedText *run, PlatenError *error)
{
    cairo_glyph_t *glyphs = calloc(run->count, sizeof *glyphs);
    cairo_text_cluster_t *clusters = calloc(run->count, sizeof *clusters);
    const bool has_room = glyphs != NULL && clusters != NULL;
    if (has_room) {
        place_glyphs(run, glyphs, clusters);
        cairo_save(canvas);
        cairo_translate(canvas, run->x, run->y);
        cairo_rotate(canvas, run->rotation * RADIANS_PER_DEGREE);
        /* cairo writes such a font with its y axis down, and poppler then reads turned text
         * backwards. A mirror puts that right, and makes no difference to a box with no ink. */
        const cairo_matrix_t size = {.xx = run->advance / GLYPH_WIDTH, .yy = -run->height};
        cairo_set_font_matrix(canvas, &size);
        cairo_show_text_glyphs(canvas, buffer_text(&run->text), (int)run->text.length, glyphs,
                               (int)run->count, clusters, (int)run->count, 0);
        cairo_restore(canvas);
    }
    free(glyphs);
    free(clusters);
    return has_room || error_out_of_memory(error);
}

static bool paint_part(void *context, cairo_t *canvas, const PlatenSheet *sheet, Rect part,
                       PlatenError *error)
{
    Document *document = context;
    const PlatenReceipt *receipt = document->receipt;
    ink_draw_mask(canvas, &receipt->dots, part);
    cairo_set_font_face(canvas, document->font);
    for (size_t index = 0; index < sheet->item_count; index++) {
        if (text_run_set(&document->run, &receipt->items.entries[sheet->first_item + index],
                         part) &&
            !show_run(canvas, &document->run, error)) {
            return false;
        }
    }
    return buffer_ok(&document->run.text, error);
}

static bool write_page(Document *document, Scene *scene, int64_t top, int64_t bottom)
{
    const double dot_points = (double)POINTS_PER_INCH / document->receipt->dpi;
    const double height = (double)(bottom - top) * dot_points;
    cairo_pdf_surface_set_size(document->surface, scene->width * dot_points,
                               height > MIN_PAGE_POINTS ? height : MIN_PAGE_POINTS);
    cairo_t *canvas = cairo_create(document->surface);
    cairo_scale(canvas, dot_points, dot_points);
    bool done = scene_draw(scene, canvas, top, bottom, paint_part, document, document->error);
    cairo_show_page(canvas);
    done =
        done && !document->write_failed && require_drawing(cairo_status(canvas), document->error);
    cairo_destroy(canvas);
    return done;
}

/* Where the page that starts at `top` ends: at a blank row, if one is near. */
static int64_t find_page_end(const Scene *scene, int64_t top, int64_t first_row_y)
{
    const PlatenReceipt *receipt = scene->receipt;
    const PlatenSheet *sheet = &receipt->sheets[scene->sheets.first];
    const int64_t longest = top + MAX_PAGE_INCHES * receipt->dpi;
    if (scene->height <= longest) {
        return scene->height;
    }
    for (int64_t end = longest; end > longest - BREAK_SEARCH_INCHES * receipt->dpi; end--) {
        const Rect row = {0, sheet->y + (int)(end - first_row_y), receipt->dots.width, 1};
        if (!bitmap_has_ink(&receipt->dots, row)) {
            return end;
        }
    }
    return longest;
}

static bool write_sheet(Document *document, size_t index, PlatenStyle style)
{
    const PlatenReceipt *receipt = document->receipt;
    Scene scene = scene_make(receipt, (IndexRange){index, index + 1}, style);
    const int64_t first_row_y = scene.next_y;
    for (int64_t top = 0; top < scene.height;) {
        const int64_t bottom = find_page_end(&scene, top, first_row_y);
        if (!write_page(document, &scene, top, bottom)) {
            return false;
        }
        top = bottom;
    }
    return true;
}

static bool write_document(Document *document, const PlatenOutput *options)
{
    cairo_user_font_face_set_render_glyph_func(document->font, measure_glyph);
    cairo_pdf_surface_set_metadata(document->surface, CAIRO_PDF_METADATA_CREATOR, "Platen");
    /* With no date, one job always gives the same file. cairo documents no way to have none, but
     * drops one that it cannot read. */
    cairo_pdf_surface_set_metadata(document->surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    errno = 0;
    const IndexRange sheets = output_sheets(document->receipt, options);
    for (size_t index = sheets.first; index < sheets.end; index++) {
        if (!write_sheet(document, index, options->style)) {
            return false;
        }
    }
    cairo_surface_finish(document->surface);
    /* When zlib gets no memory, cairo leaves a stream empty and reports success. */
    document->gathered.failed |= errno == ENOMEM;
    return !document->write_failed &&
           require_drawing(cairo_surface_status(document->surface), document->error) &&
           sink_drain(document->sink, &document->gathered, document->error);
}

bool pdf_write(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
               PlatenError *error)
{
    Document document = {.receipt = receipt, .sink = sink, .error = error};
    document.font = cairo_user_font_face_create();
    document.surface = cairo_pdf_surface_create_for_stream(on_write, &document, 1, 1);
    const bool done = require_drawing(cairo_surface_status(document.surface), error) &&
                      require_drawing(cairo_font_face_status(document.font), error) &&
                      write_document(&document, options);
    document.write_failed = true; /* What an unfinished surface still writes goes nowhere. */
    cairo_surface_destroy(document.surface);
    cairo_font_face_destroy(document.font);
    buffer_free(&document.gathered);
    buffer_free(&document.run.text);
    return done;
}
