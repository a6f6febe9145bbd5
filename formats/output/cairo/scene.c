#include "formats/output/cairo/scene.h"

#include "formats/output/cairo/paper.h"
#include "formats/output/cairo/writers.h"

enum {
    MAX_PIXELS_LONG = 8000000 /* cairo's coordinates have 23 bits before the point. */
};

/* From a sheet's first row to that of the next. */
static int64_t pitch_of(const Scene *scene, size_t index)
{
    const PlatenSheet *sheet = &scene->receipt->sheets[index];
    return sheet->height + (scene->has_paper ? 2 * PAPER_END_DOTS + paper_gap(sheet->cut) : 0);
}

Scene scene_make(const PlatenReceipt *receipt, IndexRange sheets, PlatenStyle style)
{
    Scene scene = {.receipt = receipt,
                   .sheets = sheets,
                   .has_paper = style == PLATEN_STYLE_PAPER,
                   .width = receipt->dots.width,
                   .next_sheet = sheets.first};
    for (size_t index = sheets.first; index < sheets.end; index++) {
        scene.height += pitch_of(&scene, index);
    }
    if (scene.has_paper) {
        scene.width += 2 * (PAPER_SIDE_DOTS + PAPER_SHADOW_DOTS);
        scene.height += 2 * PAPER_SHADOW_DOTS - paper_gap(receipt->sheets[sheets.end - 1].cut);
        scene.next_y = PAPER_SHADOW_DOTS + PAPER_END_DOTS;
    }
    return scene;
}

bool scene_check_size(const Scene *scene, int scale, PlatenError *error)
{
    return scene->height * scale <= MAX_PIXELS_LONG ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "the picture would be %lld pixels long, past cairo's limit of %d; use a "
                     "smaller scale, one file a sheet, or a plain PNG",
                     (long long)scene->height * scale, MAX_PIXELS_LONG);
}

static PaperShape shape_of(const Scene *scene, size_t index)
{
    const PlatenSheet *sheet = &scene->receipt->sheets[index];
    return (PaperShape){.width = scene->receipt->dots.width,
                        .height = sheet->height,
                        .top = index > 0 ? sheet[-1].cut : PLATEN_CUT_NONE,
                        .bottom = sheet->cut};
}

typedef struct Window {
    int64_t top, bottom;
    int reach; /* How far from its rows a sheet can be seen. */
    int left;  /* The scene's x of the first dot. */
} Window;

static void draw_layer(const Scene *scene, cairo_t *canvas, const Window *window,
                       void (*draw)(cairo_t *canvas, const PaperShape *shape))
{
    int64_t y = scene->next_y;
    for (size_t index = scene->next_sheet;
         index < scene->sheets.end && y - window->reach < window->bottom;
         y += pitch_of(scene, index++)) {
        const PaperShape shape = shape_of(scene, index);
        cairo_save(canvas);
        cairo_translate(canvas, window->left, (double)(y - window->top));
        draw(canvas, &shape);
        cairo_restore(canvas);
    }
}

static bool draw_ink(const Scene *scene, cairo_t *canvas, const Window *window, InkPainter *paint,
                     void *context, PlatenError *error)
{
    bool done = true;
    int64_t y = scene->next_y;
    for (size_t index = scene->next_sheet; done && index < scene->sheets.end && y < window->bottom;
         y += pitch_of(scene, index++)) {
        const PlatenSheet *sheet = &scene->receipt->sheets[index];
        const int64_t first = window->top > y ? window->top - y : 0;
        const int64_t end = window->bottom - y < sheet->height ? window->bottom - y : sheet->height;
        if (first < end) {
            const Rect part = {0, sheet->y + (int)first, scene->receipt->dots.width,
                               (int)(end - first)};
            cairo_save(canvas);
            cairo_translate(canvas, window->left, (double)(y - window->top - sheet->y));
            done = paint(context, canvas, sheet, part, error);
            cairo_restore(canvas);
        }
    }
    return done;
}

bool scene_draw(Scene *scene, cairo_t *canvas, int64_t top, int64_t bottom, InkPainter *paint,
                void *context, PlatenError *error)
{
    Window window = {.top = top, .bottom = bottom};
    if (scene->has_paper) {
        window.reach = PAPER_END_DOTS + PAPER_SHADOW_DOTS;
        window.left = PAPER_SIDE_DOTS + PAPER_SHADOW_DOTS;
    }
    while (scene->next_sheet < scene->sheets.end &&
           scene->next_y + scene->receipt->sheets[scene->next_sheet].height + window.reach <= top) {
        scene->next_y += pitch_of(scene, scene->next_sheet++);
    }
    cairo_set_source_rgb(canvas, 0, 0, 0);
    if (scene->has_paper) {
        /* All shadows first, or each would fall on the sheet before it. */
        draw_layer(scene, canvas, &window, paper_draw_shadow);
        draw_layer(scene, canvas, &window, paper_draw_face);
        paper_choose_ink(canvas);
    }
    return draw_ink(scene, canvas, &window, paint, context, error) &&
           require_drawing(cairo_status(canvas), error);
}
