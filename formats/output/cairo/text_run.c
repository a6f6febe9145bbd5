#include "formats/output/cairo/scene.h"

#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"

enum {
    READABLE_LINE_DOTS = 24
};

/* Control characters and Unicode's noncharacters are not. */
static bool is_portable(uint32_t character)
{
    return character >= 0x20 && (character < 0x7F || character >= 0xA0) &&
           (character < 0xFDD0 || character > 0xFDEF) && (character & 0xFFFE) != 0xFFFE;
}

static void copy_text(PlacedText *run, const PlatenItem *item)
{
    buffer_truncate(&run->text, 0);
    run->count = 0;
    for (size_t at = 0; at < item->data_length; run->count++) {
        uint32_t character = 0;
        const size_t used =
            utf8_decode((const uint8_t *)item->data + at, item->data_length - at, &character);
        utf8_append(&run->text,
                    used > 0 && is_portable(character) ? character : REPLACEMENT_CHARACTER);
        at += max_size(used, 1);
    }
}

bool text_run_set(PlacedText *run, const PlatenItem *item, Rect part)
{
    const bool is_text = item->type == PLATEN_ITEM_TEXT;
    const int middle = item->y + item->height / 2;
    if ((!is_text && item->type != PLATEN_ITEM_BARCODE) || item->width <= 0 || item->height <= 0 ||
        middle < part.y || middle >= part.y + part.height ||
        strspn(item->data, " ") == item->data_length) {
        return false;
    }
    copy_text(run, item);
    const bool sideways = item->rotation % 180 != 0;
    const int along = sideways ? item->height : item->width;
    const int across = sideways ? item->width : item->height;
    run->x = item->x + (item->rotation == 90 || item->rotation == 180 ? item->width : 0);
    run->y = item->y + (item->rotation >= 180 ? item->height : 0);
    run->rotation = item->rotation;
    run->advance = is_text && item->advance > 0 ? item->advance : along / (double)run->count;
    run->height = is_text ? across : min_int(across, READABLE_LINE_DOTS);
    return !run->text.failed;
}
