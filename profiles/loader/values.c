#include "profiles/loader/keys.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/utf8.h"
#include "profiles/loader/page_names.h"

enum {
    MASK_COUNT = 4
};

typedef char Word[8];

/* No and yes in turn. */
static const Word flag_words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
static const Word cutter_words[] = {
    [CUTTER_NONE] = "none",
    [CUTTER_PARTIAL_ONLY] = "partial",
    [CUTTER_FULL_AND_PARTIAL] = "full",
};
static const Word lacking_words[] = {[LACKING_SKIP] = "skip", [LACKING_PRINT] = "print"};
static const char separators[] = ", \t";

static int find_word(const Word *words, size_t count, const char *text)
{
    for (size_t index = 0; index < count; index++) {
        if (strcasecmp(words[index], text) == 0) {
            return (int)index;
        }
    }
    return -1;
}

/* Reads a decimal or 0x number in the key's range, and moves past it. */
static bool take_number(const ProfileKey *key, const char **text, int *number)
{
    if (!isdigit((unsigned char)**text)) {
        return false;
    }
    char *end = NULL;
    const long value = strtol(*text, &end, strncasecmp(*text, "0x", 2) == 0 ? 16 : 10);
    *text = end;
    *number = (int)value;
    return value >= key->min && value <= key->max;
}

static bool parse_number(const ProfileKey *key, const char *text, void *field)
{
    return take_number(key, &text, field) && *text == '\0';
}

static void format_number(const void *field, Buffer *out)
{
    buffer_printf(out, "%d", *(const int *)field);
}

static bool parse_flag(const ProfileKey *key, const char *text, void *field)
{
    (void)key;
    const int word = find_word(flag_words, ARRAY_LENGTH(flag_words), text);
    *(bool *)field = word % 2 == 1;
    return word >= 0;
}

static void format_flag(const void *field, Buffer *out)
{
    buffer_append_text(out, flag_words[*(const bool *)field]);
}

static bool parse_text(const ProfileKey *key, const char *text, void *field)
{
    const size_t length = strlen(text);
    if (length < (size_t)key->min || length > (size_t)key->max) {
        return false;
    }
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        const size_t step = utf8_decode((const uint8_t *)text + at, length - at, &character);
        if (step == 0 || character < ' ' || (character >= 0x7F && character < 0xA0)) {
            return false;
        }
        at += step;
    }
    memset(field, 0, (size_t)key->max + 1);
    memcpy(field, text, length + 1);
    return true;
}

static void format_text(const void *field, Buffer *out)
{
    buffer_append_text(out, field);
}

static bool take_range(const ProfileKey *key, const char **text, ByteSet *set)
{
    int first = 0;
    if (!take_number(key, text, &first)) {
        return false;
    }
    int last = first;
    *text += strspn(*text, " \t");
    if (**text == '-') {
        *text += 1 + strspn(*text + 1, " \t");
        if (!take_number(key, text, &last)) {
            return false;
        }
    }
    for (int value = first; value <= last; value++) {
        set->bits[value / 8] |= (uint8_t)(1U << value % 8);
    }
    return first <= last;
}

static bool parse_byte_set(const ProfileKey *key, const char *text, void *field)
{
    *(ByteSet *)field = (ByteSet){0};
    if (strcasecmp(text, "none") == 0) {
        return true;
    }
    do {
        if (!take_range(key, &text, field)) {
            return false;
        }
        text += strspn(text, separators);
    } while (*text != '\0');
    return true;
}

static void format_byte_set(const void *field, Buffer *out)
{
    const char *separator = "";
    for (int first = 0, last = 0; first <= UINT8_MAX; first = ++last) {
        if (!byte_set_has(field, (uint8_t)first)) {
            continue;
        }
        while (last < UINT8_MAX && byte_set_has(field, (uint8_t)(last + 1))) {
            last++;
        }
        buffer_printf(out, "%s%d", separator, first);
        if (last > first) {
            buffer_printf(out, "-%d", last);
        }
        separator = ", ";
    }
    if (*separator == '\0') {
        buffer_append_text(out, "none");
    }
}

static bool parse_masks(const ProfileKey *key, const char *text, void *field)
{
    for (size_t index = 0; index < MASK_COUNT; index++) {
        int mask = 0;
        if (!take_number(key, &text, &mask)) {
            return false;
        }
        ((uint8_t *)field)[index] = (uint8_t)mask;
        text += strspn(text, separators);
    }
    return *text == '\0';
}

static void format_masks(const void *field, Buffer *out)
{
    const uint8_t *masks = field;
    buffer_printf(out, "0x%02X, 0x%02X, 0x%02X, 0x%02X", masks[0], masks[1], masks[2], masks[3]);
}

static bool parse_cutter(const ProfileKey *key, const char *text, void *field)
{
    (void)key;
    const int word = find_word(cutter_words, ARRAY_LENGTH(cutter_words), text);
    *(CutterKind *)field = word >= 0 ? (CutterKind)word : CUTTER_NONE;
    return word >= 0;
}

static void format_cutter(const void *field, Buffer *out)
{
    buffer_append_text(out, cutter_words[*(const CutterKind *)field]);
}

static bool parse_typeface(const ProfileKey *key, const char *text, void *field)
{
    (void)key;
    for (int face = 0; face < TYPEFACE_COUNT; face++) {
        if (strcasecmp(text, typeface_name((Typeface)face)) == 0) {
            *(Typeface *)field = (Typeface)face;
            return true;
        }
    }
    return false;
}

static void format_typeface(const void *field, Buffer *out)
{
    buffer_append_text(out, typeface_name(*(const Typeface *)field));
}

/* Manuals write "12 x 24", often with a multiplication sign. */
static bool take_cell(const ProfileKey *key, const char **text, CellSize *cell)
{
    static const char times[] = "\xC3\x97";
    if (!take_number(key, text, &cell->width)) {
        return false;
    }
    *text += strspn(*text, " \t");
    const size_t sign = strncmp(*text, times, 2) == 0 ? 2 : tolower((unsigned char)**text) == 'x';
    *text += sign + strspn(*text + sign, " \t");
    return sign > 0 && take_number(key, text, &cell->height) && cell->height >= CELL_MIN_HEIGHT;
}

static bool parse_font_cells(const ProfileKey *key, const char *text, void *field)
{
    FontCells *fonts = field;
    *fonts = (FontCells){0};
    for (; *text != '\0' && fonts->count < PROFILE_MAX_FONTS; text += strspn(text, separators)) {
        if (!take_cell(key, &text, &fonts->cells[fonts->count++])) {
            return false;
        }
    }
    return *text == '\0' && fonts->count >= 2;
}

static void format_font_cells(const void *field, Buffer *out)
{
    const FontCells *fonts = field;
    for (int index = 0; index < fonts->count; index++) {
        buffer_printf(out, "%s%dx%d", index > 0 ? ", " : "", fonts->cells[index].width,
                      fonts->cells[index].height);
    }
}

static bool parse_encoding(const ProfileKey *key, const char *text, void *field)
{
    (void)key;
    return encoding_parse(text, field);
}

static void format_encoding(const void *field, Buffer *out)
{
    buffer_append_text(out, encoding_name(*(const Encoding *)field));
}

static bool parse_lacking(const ProfileKey *key, const char *text, void *field)
{
    (void)key;
    const int word = find_word(lacking_words, ARRAY_LENGTH(lacking_words), text);
    *(Lacking *)field = word >= 0 ? (Lacking)word : LACKING_SKIP;
    return word >= 0;
}

static void format_lacking(const void *field, Buffer *out)
{
    buffer_append_text(out, lacking_words[*(const Lacking *)field]);
}

static bool parse_numbered_values(const ProfileKey *key, const char *text, void *field)
{
    NumberedValues *values = field;
    *values = (NumberedValues){0};
    if (strcasecmp(text, "none") == 0) {
        return true;
    }
    do {
        int *number = &values->entries[values->count].number;
        if (!take_number(key, &text, number) || *number > UINT8_MAX ||
            text[strspn(text, " \t")] != ':') {
            return false;
        }
        text += strspn(text, " \t") + 1;
        text += strspn(text, " \t");
        if (!take_number(key, &text, &values->entries[values->count++].value)) {
            return false;
        }
        text += strspn(text, separators);
    } while (*text != '\0' && values->count < PROFILE_MAX_VALUES);
    return *text == '\0';
}

static void format_numbered_values(const void *field, Buffer *out)
{
    const NumberedValues *values = field;
    for (int index = 0; index < values->count; index++) {
        buffer_printf(out, "%s%d:%d", index > 0 ? ", " : "", values->entries[index].number,
                      values->entries[index].value);
    }
    buffer_append_text(out, values->count == 0 ? "none" : "");
}

static bool parse_code_page(const ProfileKey *key, const char *text, void *field)
{
    (void)key;
    return page_slot_parse(text, field);
}

static void format_code_page(const void *field, Buffer *out)
{
    buffer_append_text(out, page_slot_name(field));
}

typedef struct ValueType {
    bool (*parse)(const ProfileKey *key, const char *text, void *field);
    void (*format)(const void *field, Buffer *out);
    const char *takes;
    bool ranged; /* The key's range follows `takes`. */
} ValueType;

static const ValueType types[] = {
    [KEY_NUMBER] = {parse_number, format_number, "a whole number from", true},
    [KEY_FLAG] = {parse_flag, format_flag, "yes or no"},
    [KEY_TEXT] = {parse_text, format_text, "a line of UTF-8 text, in bytes", true},
    [KEY_BYTE_SET] = {parse_byte_set, format_byte_set, "none, or numbers and ranges from", true},
    [KEY_MASKS] = {parse_masks, format_masks, "four numbers from", true},
    [KEY_CUTTER] = {parse_cutter, format_cutter, "none, partial or full"},
    [KEY_TYPEFACE] = {parse_typeface, format_typeface, "receipt or classic"},
    [KEY_FONT_CELLS] = {parse_font_cells, format_font_cells,
                        "two to five cells, each from 8x16 to 24x24"},
    [KEY_ENCODING] = {parse_encoding, format_encoding,
                      "gb18030, big5, euc-kr, shift-jis, jis or utf-8"},
    [KEY_NUMBERED_VALUES] = {parse_numbered_values, format_numbered_values,
                             "none, or up to 32 pairs such as 3:6, of a byte and a value from",
                             true},
    [KEY_LACKING] = {parse_lacking, format_lacking, "skip or print"},
    [KEY_CODE_PAGE] = {parse_code_page, format_code_page,
                       "none, blank, uncharted, an encoding or a code page"},
    [KEY_COMMANDS] = {.takes = "all, or names with commas between them"},
};

void value_describe(const ProfileKey *key, Buffer *out)
{
    buffer_append_text(out, types[key->type].takes);
    if (types[key->type].ranged) {
        buffer_printf(out, " %d to %d", key->min, key->max);
    }
}

static bool refuse_value(const ProfileKey *key, const char *text, PlatenError *error)
{
    Buffer message = {0};
    buffer_printf(&message, "%s cannot be \"", key->name);
    utf8_append_printable(&message, text, strnlen(text, PROFILE_TEXT_SIZE));
    buffer_append_text(&message, "\"; it takes ");
    value_describe(key, &message);
    for (size_t index = 0; key->type == KEY_CODE_PAGE && code_page_at(index) != NULL; index++) {
        buffer_printf(&message, "%s %s", index == 0 ? ":" : ",", code_page_at(index)->name);
    }
    if (buffer_ok(&message, error)) {
        error_format(error, PLATEN_ERROR_INVALID, "%s", buffer_text(&message));
    }
    buffer_free(&message);
    return false;
}

static size_t field_offset(const KeyTarget *target)
{
    return target->key->offset + (size_t)target->first_slot * target->key->size;
}

const void *value_field(const PlatenProfile *profile, const KeyTarget *target)
{
    return (const char *)profile + field_offset(target);
}

bool value_parse(PlatenProfile *profile, const KeyTarget *target, const char *text,
                 PlatenError *error)
{
    const ProfileKey *key = target->key;
    if (!types[key->type].parse(key, text, (char *)profile + field_offset(target))) {
        return refuse_value(key, text, error);
    }
    for (int slot = target->first_slot + 1; slot <= target->last_slot; slot++) {
        profile->code_pages[slot] = profile->code_pages[target->first_slot];
    }
    return true;
}

void value_format(const PlatenProfile *profile, const KeyTarget *target, Buffer *out)
{
    types[target->key->type].format(value_field(profile, target), out);
}
