#include "profiles/loader/page_names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"

enum {
    SPELLING_SIZE = 24
};

typedef struct EncodingName {
    char name[12];
    Encoding encoding;
} EncodingName;

/* The first name of each is the one that is written. */
static const EncodingName encoding_names[] = {
    {"gb18030", ENCODING_GB18030}, {"gbk", ENCODING_GB18030},     {"gb2312", ENCODING_GB18030},
    {"cp936", ENCODING_GB18030},   {"big5", ENCODING_BIG5},       {"cp950", ENCODING_BIG5},
    {"euc-kr", ENCODING_EUC_KR},   {"cp949", ENCODING_EUC_KR},    {"shift-jis", ENCODING_SHIFT_JIS},
    {"sjis", ENCODING_SHIFT_JIS},  {"cp932", ENCODING_SHIFT_JIS}, {"jis", ENCODING_JIS},
    {"utf-8", ENCODING_UTF8},
};

static const char kind_names[][12] = {
    [PAGE_ABSENT] = "none",
    [PAGE_BLANK] = "blank",
    [PAGE_UNCHARTED] = "uncharted",
};

/* Keeps what all spellings of a name share: no punctuation, and no maker's prefix. */
static void reduce(const char *name, char reduced[SPELLING_SIZE])
{
    static const char prefixes[][8] = {"cp", "pc", "wpc", "ibm", "oem", "windows"};
    size_t length = 0;
    for (; *name != '\0' && length + 1 < SPELLING_SIZE; name++) {
        if (strchr("-_ ", *name) == NULL) {
            reduced[length++] = *name;
        }
    }
    reduced[length] = '\0';
    for (size_t index = 0; index < ARRAY_LENGTH(prefixes); index++) {
        const size_t skipped = strlen(prefixes[index]);
        if (strncasecmp(reduced, prefixes[index], skipped) == 0 &&
            isdigit((unsigned char)reduced[skipped])) {
            memmove(reduced, reduced + skipped, length - skipped + 1);
            return;
        }
    }
}

static bool same_name(const char *typed, const char *known)
{
    char left[SPELLING_SIZE] = {0};
    char right[SPELLING_SIZE] = {0};
    reduce(typed, left);
    reduce(known, right);
    return strcasecmp(left, right) == 0;
}

bool encoding_parse(const char *name, Encoding *encoding)
{
    for (size_t index = 0; index < ARRAY_LENGTH(encoding_names); index++) {
        if (same_name(name, encoding_names[index].name)) {
            *encoding = encoding_names[index].encoding;
            return true;
        }
    }
    return false;
}

const char *encoding_name(Encoding encoding)
{
    size_t index = 0;
    while (index + 1 < ARRAY_LENGTH(encoding_names) && encoding_names[index].encoding != encoding) {
        index++;
    }
    return encoding_names[index].name;
}

static bool parse_kind(const char *name, PageKind *kind)
{
    for (size_t index = 0; index < ARRAY_LENGTH(kind_names); index++) {
        if (name[0] != '\0' && strcasecmp(name, kind_names[index]) == 0) {
            *kind = (PageKind)index;
            return true;
        }
    }
    return false;
}

bool page_slot_parse(const char *name, PageSlot *slot)
{
    *slot = (PageSlot){.kind = PAGE_SINGLE_BYTE};
    slot->table = code_page_find(name);
    if (slot->table != NULL || parse_kind(name, &slot->kind)) {
        return true;
    }
    if (encoding_parse(name, &slot->encoding)) {
        slot->kind = PAGE_MULTIBYTE;
        return true;
    }
    for (size_t index = 0; (slot->table = code_page_at(index)) != NULL; index++) {
        if (same_name(name, slot->table->name)) {
            return true;
        }
    }
    return false;
}

const char *page_slot_name(const PageSlot *slot)
{
    if (slot->kind == PAGE_SINGLE_BYTE) {
        return slot->table->name;
    }
    return slot->kind == PAGE_MULTIBYTE ? encoding_name(slot->encoding) : kind_names[slot->kind];
}
