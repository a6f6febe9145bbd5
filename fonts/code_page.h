#ifndef PLATEN_FONTS_CODE_PAGE_H
#define PLATEN_FONTS_CODE_PAGE_H

#include <stddef.h>
#include <stdint.h>

/* What bytes 128 to 255 mean. It holds no pointers, so the tables cost nothing at start-up. */
typedef struct CodePage {
    char name[16];            /* Lower case: "cp437", "iso8859-7", "katakana", "thai42". */
    uint16_t characters[128]; /* Unicode; 0 where the page has no character. */
} CodePage;

/* By its exact name. NULL if there is no such page. */
const CodePage *code_page_find(const char *name);
/* NULL past the last. */
const CodePage *code_page_at(size_t index);

enum {
    NATIONAL_SET_COUNT = 18
};

/* The character that a byte below 128 stands for in one of the ESC R sets. */
uint32_t national_set_character(int set, uint8_t byte);
/* Such as "Germany". */
const char *national_set_name(int set);

#endif
