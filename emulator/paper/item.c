#include "emulator/paper/item.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"

bool item_list_move(ItemList *list, PlatenItem *item)
{
    PlatenItem *entries =
        array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    list->entries = entries;
    entries[list->count++] = *item;
    item->data = NULL;
    return true;
}

bool item_list_add(ItemList *list, const PlatenItem *item)
{
    const size_t encoding_size = item->encoding != NULL ? strlen(item->encoding) + 1 : 0;
    char *data = malloc(item->data_length + 1 + encoding_size);
    if (data == NULL) {
        return false;
    }
    if (item->data_length > 0) {
        memcpy(data, item->data, item->data_length);
    }
    data[item->data_length] = '\0';
    PlatenItem copy = *item;
    copy.data = data;
    if (item->encoding != NULL) {
        copy.encoding = memcpy(data + item->data_length + 1, item->encoding, encoding_size);
    }
    if (!item_list_move(list, &copy)) {
        free(data);
        return false;
    }
    return true;
}

void item_list_truncate(ItemList *list, size_t count)
{
    while (list->count > count) {
        free((void *)list->entries[--list->count].data);
    }
}

void item_list_free(ItemList *list)
{
    item_list_truncate(list, 0);
    free(list->entries);
    *list = (ItemList){0};
}

void item_set_rect(PlatenItem *item, Rect rect)
{
    item->x = rect.x;
    item->y = rect.y;
    item->width = rect.width;
    item->height = rect.height;
}

Rect item_cells(const PlatenItem *item, int first, int count)
{
    const Turn turn = (Turn)(item->rotation / 90);
    const bool sideways = turn == TURN_QUARTER || turn == TURN_THREE_QUARTERS;
    const int along = sideways ? item->height : item->width;
    const int across = sideways ? item->width : item->height;
    const Rect upright = {first * item->advance, 0, count * item->advance, across};
    Rect cells = rect_turn(upright, along, across, turn);
    cells.x += item->x;
    cells.y += item->y;
    return rect_intersect(cells, item_rect(item));
}
