/* The word-wide routines against their dot-by-dot definitions, on seeded pictures. */

#include "render/bitmap.h"
#include "tests/support/support.h"

enum {
    ROUNDS = 300,
    MAX_SIDE = 150,
    MAX_SIDE_BYTES = (MAX_SIDE + 7) / 8,
};

/* Also looks at the padding bits, which must stay white. */
#define EXPECT_DOTS(bitmap, rule)                                                                  \
    for (int y = 0; y < (bitmap).height; y++) {                                                    \
        for (int x = 0; x < (int)(bitmap).row_bytes * 8; x++) {                                    \
            if (bitmap_dot(&(bitmap), x, y) != (x < (bitmap).width && (rule))) {                   \
                ck_abort_msg("round %d: dot %d, %d", round, x, y);                                 \
            }                                                                                      \
        }                                                                                          \
    }

static Chance chance = {1};
static Bitmap source;
static Bitmap before;
static Bitmap result;

static void randomise(Bitmap *bitmap)
{
    uint8_t rows[MAX_SIDE * MAX_SIDE_BYTES];
    chance_fill(&chance, rows, sizeof rows);
    const int width = 1 + chance_below(&chance, MAX_SIDE);
    ck_assert(
        bitmap_from_rows(bitmap, rows, MAX_SIDE_BYTES, width, 1 + chance_below(&chance, MAX_SIDE)));
}

static Rect random_rect(void)
{
    int values[4];
    for (int index = 0; index < 4; index++) {
        values[index] = chance_below(&chance, MAX_SIDE) - (index < 2 ? 30 : 0);
    }
    return (Rect){values[0], values[1], values[2], values[3]};
}

static bool inside(Rect rect, int x, int y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

static bool ink(const Bitmap *bitmap, int x, int y)
{
    return inside(bitmap_bounds(bitmap), x, y) && bitmap_dot(bitmap, x, y);
}

START_TEST(drawing_adds_ink_and_clips)
{
    for (int round = 0; round < ROUNDS; round++) {
        randomise(&source);
        randomise(&before);
        const Rect part = random_rect();
        const Rect at = random_rect();
        ck_assert(bitmap_turn(&result, &before, TURN_NONE));
        bitmap_draw(&result, at.x, at.y, &source, part);
        const int dx = part.x - at.x;
        const int dy = part.y - at.y;
        EXPECT_DOTS(result, ink(&before, x, y) ||
                                (inside(part, x + dx, y + dy) && ink(&source, x + dx, y + dy)))
    }
}
END_TEST

START_TEST(filling_and_erasing)
{
    for (int round = 0; round < ROUNDS; round++) {
        randomise(&before);
        const Rect filled = random_rect();
        const Rect erased = random_rect();
        ck_assert(bitmap_turn(&result, &before, TURN_NONE));
        bitmap_fill(&result, filled);
        ck_assert(bitmap_has_ink(&result, filled) ==
                  !rect_is_empty(rect_intersect(filled, bitmap_bounds(&result))));
        bitmap_erase(&result, erased);
        ck_assert(!bitmap_has_ink(&result, erased));
        EXPECT_DOTS(result, !inside(erased, x, y) && (inside(filled, x, y) || ink(&before, x, y)))
    }
}
END_TEST

START_TEST(turning)
{
    for (int round = 0; round < ROUNDS; round++) {
        randomise(&source);
        const int right = source.width - 1;
        const int bottom = source.height - 1;
        ck_assert(bitmap_turn(&result, &source, TURN_QUARTER));
        EXPECT_DOTS(result, ink(&source, y, bottom - x))
        ck_assert(bitmap_turn(&result, &source, TURN_HALF));
        EXPECT_DOTS(result, ink(&source, right - x, bottom - y))
        ck_assert(bitmap_turn(&result, &source, TURN_THREE_QUARTERS));
        EXPECT_DOTS(result, ink(&source, right - y, x))
        ck_assert(bitmap_from_columns(&result, source.bits, source.height, source.width));
        EXPECT_DOTS(result, ink(&source, y, x))
    }
}
END_TEST

START_TEST(scaling)
{
    for (int round = 0; round < 48; round++) {
        randomise(&source);
        const int across = 1 + round % 16;
        const int down = 1 + round % 3;
        ck_assert(bitmap_scale(&result, &source, across, down));
        ck_assert_int_eq(result.width, source.width * across);
        EXPECT_DOTS(result, ink(&source, x / across, y / down))
    }
}
END_TEST

START_TEST(words_are_clipped_on_every_side)
{
    static const uint32_t rows[] = {0x80000001, 0xF0F0F0F0, 0x12345678};
    for (int round = 0; round < ROUNDS; round++) {
        const int down = 1 + round % 4;
        const Rect at = {chance_below(&chance, 90) - 40, chance_below(&chance, 20) - 8, 32,
                         3 * down};
        ck_assert(bitmap_reset(&result, 43, 9));
        bitmap_draw_words(&result, at.x, at.y, rows, 3, down);
        EXPECT_DOTS(result, inside(at, x, y) && rows[(y - at.y) / down] << (x - at.x) >> 31)
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, drawing_adds_ink_and_clips);
    tcase_add_test(tests, filling_and_erasing);
    tcase_add_test(tests, turning);
    tcase_add_test(tests, scaling);
    tcase_add_test(tests, words_are_clipped_on_every_side);
}
