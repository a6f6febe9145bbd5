/* Rules, blocks and shades, drawn to the cell's edges so that neighbours join. */

#include "base/array.h"
#include "base/numbers.h"
#include "fonts/baker/baker.h"
#include "fonts/baker/canvas.h"

/* Opposite arms differ in the lowest bit. */
typedef enum Arm {
    LEFT,
    RIGHT,
    UP,
    DOWN,
    ARM_COUNT,
} Arm;

enum {
    NONE = '.',
    LIGHT = 'l',
    HEAVY = 'h',
    DOUBLE = 'd',
};

/* The weight of each arm, from U+2500 on. */
static const char rule_arms[128][ARM_COUNT + 1] = {
    "ll..", "hh..", "..ll", "..hh", "ll..", "hh..", "..ll", "..hh", /* ─━│┃┄┅┆┇ */
    "ll..", "hh..", "..ll", "..hh", ".l.l", ".h.l", ".l.h", ".h.h", /* ┈┉┊┋┌┍┎┏ */
    "l..l", "h..l", "l..h", "h..h", ".ll.", ".hl.", ".lh.", ".hh.", /* ┐┑┒┓└┕┖┗ */
    "l.l.", "h.l.", "l.h.", "h.h.", ".lll", ".hll", ".lhl", ".llh", /* ┘┙┚┛├┝┞┟ */
    ".lhh", ".hhl", ".hlh", ".hhh", "l.ll", "h.ll", "l.hl", "l.lh", /* ┠┡┢┣┤┥┦┧ */
    "l.hh", "h.hl", "h.lh", "h.hh", "ll.l", "hl.l", "lh.l", "hh.l", /* ┨┩┪┫┬┭┮┯ */
    "ll.h", "hl.h", "lh.h", "hh.h", "lll.", "hll.", "lhl.", "hhl.", /* ┰┱┲┳┴┵┶┷ */
    "llh.", "hlh.", "lhh.", "hhh.", "llll", "hlll", "lhll", "hhll", /* ┸┹┺┻┼┽┾┿ */
    "llhl", "lllh", "llhh", "hlhl", "lhhl", "hllh", "lhlh", "hhhl", /* ╀╁╂╃╄╅╆╇ */
    "hhlh", "hlhh", "lhhh", "hhhh", "ll..", "hh..", "..ll", "..hh", /* ╈╉╊╋╌╍╎╏ */
    "dd..", "..dd", ".d.l", ".l.d", ".d.d", "d..l", "l..d", "d..d", /* ═║╒╓╔╕╖╗ */
    ".dl.", ".ld.", ".dd.", "d.l.", "l.d.", "d.d.", ".dll", ".ldd", /* ╘╙╚╛╜╝╞╟ */
    ".ddd", "d.ll", "l.dd", "d.dd", "dd.l", "ll.d", "dd.d", "ddl.", /* ╠╡╢╣╤╥╦╧ */
    "lld.", "ddd.", "ddll", "lldd", "dddd", ".l.l", "l..l", "l.l.", /* ╨╩╪╫╬╭╮╯ */
    ".ll.", "....", "....", "....", "l...", "..l.", ".l..", "...l", /* ╰╱╲╳╴╵╶╷ */
    "h...", "..h.", ".h..", "...h", "lh..", "..lh", "hl..", "..hl", /* ╸╹╺╻╼╽╾╿ */
};

static bool is_level(Arm arm)
{
    return arm == LEFT || arm == RIGHT;
}

static int thickness_dots(const Canvas *canvas, char weight)
{
    const int light = canvas_stroke_dots(canvas);
    return weight == DOUBLE ? 3 * light : weight == HEAVY ? light + 2 : light;
}

/* An arm from the cell's edge to the far side of a crossing band that is `band_dots` thick. A
 * negative band stops it at the near side. */
static Area arm_area(const Canvas *canvas, Arm arm, int thick_dots, int band_dots)
{
    const int length = is_level(arm) ? canvas->width : canvas->height;
    const int breadth = is_level(arm) ? canvas->height : canvas->width;
    const bool from_start = arm == LEFT || arm == UP;
    const int start = from_start ? 0 : (length - band_dots) / 2;
    const int end = from_start ? (length + band_dots) / 2 : length;
    const int side = (breadth - thick_dots) / 2;
    return is_level(arm) ? (Area){start, side, end, side + thick_dots}
                         : (Area){side, start, side + thick_dots, end};
}

static void draw_arm(Canvas *canvas, const char *arms, Arm arm)
{
    const char *crossing = arms + (is_level(arm) ? UP : LEFT);
    int band_dots =
        max_int(thickness_dots(canvas, crossing[0]), thickness_dots(canvas, crossing[1]));
    if (arms[arm] == LIGHT && arms[arm ^ 1] == NONE && crossing[0] == DOUBLE &&
        crossing[1] == DOUBLE) {
        band_dots =
            -canvas_stroke_dots(canvas); /* As in ╤, it ends at the first of the two lines. */
    }
    canvas_fill(canvas, arm_area(canvas, arm, thickness_dots(canvas, arms[arm]), band_dots));
}

/* A double line is a thick one with its middle taken out, which gets every corner right. */
static void draw_arms(Canvas *canvas, const char *arms)
{
    for (Arm arm = LEFT; arm < ARM_COUNT; arm++) {
        if (arms[arm] == DOUBLE) {
            draw_arm(canvas, arms, arm);
        }
    }
    for (Arm arm = LEFT; arm < ARM_COUNT; arm++) {
        if (arms[arm] == DOUBLE) {
            canvas_clear(canvas, arm_area(canvas, arm, canvas_stroke_dots(canvas),
                                          canvas_stroke_dots(canvas)));
        }
    }
    for (Arm arm = LEFT; arm < ARM_COUNT; arm++) {
        if (arms[arm] == LIGHT || arms[arm] == HEAVY) {
            draw_arm(canvas, arms, arm);
        }
    }
}

static int dash_count(uint32_t character)
{
    if (character >= 0x2504 && character <= 0x250B) {
        return character < 0x2508 ? 3 : 4;
    }
    return character >= 0x254C && character <= 0x254F ? 2 : 0;
}

static void cut_dashes(Canvas *canvas, bool level, int count)
{
    const int length = level ? canvas->width : canvas->height;
    const int gap_dots = max_int(1, length / count / 3);
    for (int dash = 1; dash <= count; dash++) {
        const int end = length * dash / count;
        canvas_clear(canvas, level ? (Area){end - gap_dots, 0, end, canvas->height}
                                   : (Area){0, end - gap_dots, canvas->width, end});
    }
}

/* Replaces a square corner by a quarter of a ring. Lengths are in half dots, in which the centres
 * of the cell and of its dots are whole numbers. */
static void round_corner(Canvas *canvas, const char *arms)
{
    const int radius = canvas->width < GLYPH_MAX_DOTS ? canvas->width / 2 * 2 : GLYPH_MAX_DOTS / 2;
    const int inner = radius - canvas_stroke_dots(canvas);
    const int outer = radius + canvas_stroke_dots(canvas);
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++) {
            const int across = radius - (arms[LEFT] == NONE ? 1 : -1) * (2 * x + 1 - canvas->width);
            const int down = radius - (arms[UP] == NONE ? 1 : -1) * (2 * y + 1 - canvas->height);
            if (across < 0 || down < 0) {
                continue;
            }
            const int square = across * across + down * down;
            canvas_clear(canvas, (Area){x, y, x + 1, y + 1});
            if (square >= inner * inner && square <= outer * outer) {
                canvas_ink(canvas, x, y);
            }
        }
    }
}

static void draw_diagonal(Canvas *canvas, bool rising)
{
    const int thick_dots = canvas_stroke_dots(canvas);
    for (int y = 0; y < canvas->height; y++) {
        const int left = y * (canvas->width - thick_dots + 1) / canvas->height;
        const int row = rising ? canvas->height - 1 - y : y;
        canvas_fill(canvas, (Area){left, row, left + thick_dots, row + 1});
    }
}

static void draw_rule(Canvas *canvas, uint32_t character)
{
    const char *arms = rule_arms[character - 0x2500];
    draw_arms(canvas, arms);
    if (dash_count(character) > 0) {
        cut_dashes(canvas, arms[LEFT] != NONE, dash_count(character));
    }
    if (character >= u'╭' && character <= u'╰') {
        round_corner(canvas, arms);
    }
    if (character == u'╱' || character == u'╳') {
        draw_diagonal(canvas, true);
    }
    if (character == u'╲' || character == u'╳') {
        draw_diagonal(canvas, false);
    }
}

/* From U+2580 on, in eighths of the cell. The shades have no area. */
static const Area block_eighths[] = {
    {0, 0, 8, 4}, {0, 7, 8, 8}, {0, 6, 8, 8}, {0, 5, 8, 8}, /* ▀▁▂▃ */
    {0, 4, 8, 8}, {0, 3, 8, 8}, {0, 2, 8, 8}, {0, 1, 8, 8}, /* ▄▅▆▇ */
    {0, 0, 8, 8}, {0, 0, 7, 8}, {0, 0, 6, 8}, {0, 0, 5, 8}, /* █▉▊▋ */
    {0, 0, 4, 8}, {0, 0, 3, 8}, {0, 0, 2, 8}, {0, 0, 1, 8}, /* ▌▍▎▏ */
    {4, 0, 8, 8}, {0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}, /* ▐░▒▓ */
    {0, 0, 8, 1}, {7, 0, 8, 8},                             /* ▔▕ */
};

static void fill_eighths(Canvas *canvas, Area eighths)
{
    canvas_fill(canvas,
                (Area){eighths.left * canvas->width / 8, eighths.top * canvas->height / 8,
                       eighths.right * canvas->width / 8, eighths.bottom * canvas->height / 8});
}

static void draw_block(Canvas *canvas, uint32_t character)
{
    fill_eighths(canvas, block_eighths[character - u'▀']);
}

static void draw_quadrants(Canvas *canvas, uint32_t character)
{
    /* From U+2596 on. The bits from the lowest: top left, top right, bottom left, bottom right. */
    static const uint8_t quadrants[] = {4, 8, 1, 13, 9, 7, 11, 2, 6, 14};
    for (int i = 0; i < 4; i++) {
        if (quadrants[character - u'▖'] >> i & 1) {
            fill_eighths(canvas, (Area){i % 2 * 4, i / 2 * 4, i % 2 * 4 + 4, i / 2 * 4 + 4});
        }
    }
}

static void draw_shade(Canvas *canvas, uint32_t character)
{
    /* The pattern must divide the cell's width, or a row of shades shows seams. */
    const int period = canvas->width % 2 == 0 ? 2 : 3;
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++) {
            const bool sparse = y % 2 == 0 && (x + y / 2) % period == 0;
            const bool half = (x % period == 0) == (y % 2 == 0);
            if (character == u'░' ? sparse : character == u'▒' ? half : !sparse) {
                canvas_ink(canvas, x, y);
            }
        }
    }
}

static void draw_triangle(Canvas *canvas, uint32_t character)
{
    const bool at_left = character == u'◣' || character == u'◤';
    const bool at_top = character == u'◤' || character == u'◥';
    for (int y = 0; y < canvas->height; y++) {
        const int dots = y * canvas->width / canvas->height + 1;
        const int left = at_left ? 0 : canvas->width - dots;
        const int row = at_top ? canvas->height - 1 - y : y;
        canvas_fill(canvas, (Area){left, row, left + dots, row + 1});
    }
}

static const struct {
    uint32_t first;
    uint32_t last;
    void (*draw)(Canvas *canvas, uint32_t character);
} families[] = {
    {u'─', u'╿', draw_rule},  {u'▀', u'▐', draw_block},     {u'░', u'▓', draw_shade},
    {u'▔', u'▕', draw_block}, {u'▖', u'▟', draw_quadrants}, {u'◢', u'◥', draw_triangle},
};

static void add_to_font(Fonts *fonts, Master font)
{
    for (size_t i = 0; i < ARRAY_LENGTH(families); i++) {
        for (uint32_t character = families[i].first; character <= families[i].last; character++) {
            Canvas canvas = canvas_for(font);
            families[i].draw(&canvas, character);
            fonts_offer(fonts, font, character, &canvas.glyph);
        }
    }
}

void add_boxes(Fonts *fonts)
{
    for (int font = 0; font < MASTER_COUNT; font++) {
        add_to_font(fonts, (Master)font);
    }
}
