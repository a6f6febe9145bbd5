#include "formats/output/cairo/paper.h"

#include "base/array.h"

enum {
    FULL_CUT_GAP_DOTS = 22,
    PARTIAL_CUT_GAP_DOTS = 8,
    BRIDGE_DOTS = 20, /* What a partial cut leaves, in the middle. */
    TOOTH_DOTS = 16,  /* The pitch of the tear bar. */
    TOOTH_DEPTH_DOTS = 7,
    SHADOW_LAYERS = 9,
    SHADOW_DROP_DOTS = 4,
};

/* One end of a sheet, walked from `start` to `end`. `outward` is -1 at the top and 1 below. */
typedef struct Edge {
    double start, end;
    double y;
    double outward;
} Edge;

int paper_gap(PlatenCut cut)
{
    return cut == PLATEN_CUT_PARTIAL ? PARTIAL_CUT_GAP_DOTS : FULL_CUT_GAP_DOTS;
}

/* From 0 to 1. It looks random, and is the same in every run. */
static double roughness(int place)
{
    return (double)((uint32_t)(place * place + 7) * 2654435761U >> 24) / 255;
}

static void trace_tear(cairo_t *canvas, const Edge *edge, int paper_dots)
{
    const int corners = 2 * (paper_dots / TOOTH_DOTS);
    for (int corner = 0; corner <= corners; corner++) {
        const double depth = (corner % 2 == 0 ? TOOTH_DEPTH_DOTS : 0) + 1.5 * roughness(corner);
        cairo_line_to(canvas, edge->start + (edge->end - edge->start) * corner / corners,
                      edge->y - edge->outward * depth);
    }
}

/* The slit narrows towards the bridge, whose two halves overlap so that no seam shows. */
static void trace_partial_cut(cairo_t *canvas, const Edge *edge)
{
    const double middle = (edge->start + edge->end) / 2;
    const double half = (edge->end > edge->start ? BRIDGE_DOTS : -BRIDGE_DOTS) / 2.0;
    const double lip = edge->y + edge->outward * (PARTIAL_CUT_GAP_DOTS / 2.0 - 1);
    const double overlap = lip + edge->outward * 3;
    cairo_line_to(canvas, edge->start, edge->y);
    cairo_line_to(canvas, middle - half, lip);
    cairo_line_to(canvas, middle - half, overlap);
    cairo_line_to(canvas, middle + half, overlap);
    cairo_line_to(canvas, middle + half, lip);
    cairo_line_to(canvas, edge->end, edge->y);
}

static void trace_edge(cairo_t *canvas, const Edge *edge, PlatenCut cut, int paper_dots)
{
    switch (cut) {
    case PLATEN_CUT_NONE:
        trace_tear(canvas, edge, paper_dots);
        break;
    case PLATEN_CUT_PARTIAL:
        trace_partial_cut(canvas, edge);
        break;
    case PLATEN_CUT_FULL:
        cairo_line_to(canvas, edge->start, edge->y);
        cairo_line_to(canvas, edge->end, edge->y);
        break;
    }
}

static void trace_outline(cairo_t *canvas, const PaperShape *shape)
{
    const int left = -PAPER_SIDE_DOTS;
    const int right = shape->width + PAPER_SIDE_DOTS;
    cairo_new_path(canvas);
    trace_edge(canvas, &(Edge){left, right, -PAPER_END_DOTS, -1}, shape->top, right - left);
    trace_edge(canvas, &(Edge){right, left, shape->height + PAPER_END_DOTS, 1}, shape->bottom,
               right - left);
    cairo_close_path(canvas);
}

/* cairo has no blur, but faint strokes of growing width add up to one, in SVG and PDF too. */
void paper_draw_shadow(cairo_t *canvas, const PaperShape *shape)
{
    cairo_set_line_join(canvas, CAIRO_LINE_JOIN_ROUND);
    trace_outline(canvas, shape);
    cairo_set_source_rgba(canvas, 0, 0, 0, 0.14);
    cairo_set_line_width(canvas, 2);
    cairo_stroke(canvas);

    cairo_translate(canvas, 0, SHADOW_DROP_DOTS);
    trace_outline(canvas, shape);
    for (int layer = 1; layer <= SHADOW_LAYERS; layer++) {
        cairo_set_source_rgba(canvas, 0, 0, 0, 0.004 * (SHADOW_LAYERS + 1 - layer));
        cairo_set_line_width(canvas, 3.6 * layer);
        cairo_stroke_preserve(canvas);
    }
    cairo_new_path(canvas);
}

/* For a pattern that is the same in every row. pixman draws nothing of one whose origin lies 32767
 * pixels away, as the top of a long sheet does. */
static void set_source_near(cairo_t *canvas, cairo_pattern_t *pattern)
{
    cairo_matrix_t place;
    cairo_get_matrix(canvas, &place);
    cairo_matrix_t near = place;
    near.y0 = 0;
    cairo_set_matrix(canvas, &near);
    cairo_set_source(canvas, pattern);
    cairo_set_matrix(canvas, &place);
}

/* Warm white, a little darker where the roll's curl turns the sides away from the light. */
void paper_draw_face(cairo_t *canvas, const PaperShape *shape)
{
    static const struct {
        double place, red, green, blue;
    } stops[] = {
        {0.00, 0.965, 0.957, 0.929},
        {0.12, 0.988, 0.984, 0.965},
        {0.85, 0.988, 0.984, 0.965},
        {1.00, 0.957, 0.949, 0.918},
    };
    cairo_pattern_t *tint =
        cairo_pattern_create_linear(-PAPER_SIDE_DOTS, 0, shape->width + PAPER_SIDE_DOTS, 0);
    for (size_t index = 0; index < ARRAY_LENGTH(stops); index++) {
        cairo_pattern_add_color_stop_rgb(tint, stops[index].place, stops[index].red,
                                         stops[index].green, stops[index].blue);
    }
    set_source_near(canvas, tint);
    cairo_pattern_destroy(tint);
    trace_outline(canvas, shape);
    cairo_fill(canvas);
}

void paper_choose_ink(cairo_t *canvas)
{
    cairo_set_source_rgb(canvas, 0.13, 0.13, 0.16);
}
