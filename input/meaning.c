#include "input/meaning.h"

#include <string.h>

#include "base/array.h"
#include "input/notation.h"
#include "profiles/profile.h"

enum {
    ANY = -1
};

/* A phrase reads a command's parameters from the left:
 *
 *     %b  a byte         %w  two bytes      %s  two bytes, signed   %_  skips a byte
 *     %B  a byte times 8 %W  two, times 8   %2  a byte times 2      %n  how many bytes are left
 *     %(a|b)  chooses by 0 or '0', 1 or '1'...       %<a|b>  chooses by bit 0
 *     %[a|b]  lists the bits that are set, from bit 0
 *     %k  a barcode type   %p  a code page   %r  a national set   %z  a character size
 *
 * In GS ( x and GS 8 L it starts after the length. Bytes that `key` matched are read already. */
typedef struct Phrase {
    char name[8];
    int16_t key[2]; /* What the first two parameters must be. */
    char text[100];
} Phrase;

#define SCALES "%(normal size|double width|double height|double size)"
#define SWITCH "%<off|on>"
#define UNDERLINE "%(off|1 dot|2 dots)"

/* The first row that fits is used. */
static const Phrase phrases[] = {
    {"DLE EOT", {ANY, ANY}, "%(|printer|offline cause|error cause|paper)"},
    {"DLE DC4", {1, ANY}, "drawer pulse on pin %(2|5) for %b x 100 ms"},
    {"ESC SP", {ANY, ANY}, "%b units"},
    {"ESC !", {ANY, ANY}, "%[font B|||emphasis|double height|double width||underline]"},
    {"ESC $", {ANY, ANY}, "%w units"},
    {"ESC %", {ANY, ANY}, SWITCH},
    {"ESC *", {0, ANY}, "8-dot single density, %w columns"},
    {"ESC *", {1, ANY}, "8-dot double density, %w columns"},
    {"ESC *", {32, ANY}, "24-dot single density, %w columns"},
    {"ESC *", {33, ANY}, "24-dot double density, %w columns"},
    {"ESC -", {ANY, ANY}, UNDERLINE},
    {"ESC 3", {ANY, ANY}, "%b units"},
    {"ESC =", {ANY, ANY}, SWITCH},
    {"ESC B", {ANY, ANY}, "%b times"},
    {"ESC E", {ANY, ANY}, SWITCH},
    {"ESC G", {ANY, ANY}, SWITCH},
    {"ESC J", {ANY, ANY}, "%b units"},
    {"ESC M", {ANY, ANY}, "%(A|B|C)"},
    {"ESC R", {ANY, ANY}, "%r"},
    {"ESC T", {ANY, ANY}, "%(left to right|bottom to top|right to left|top to bottom)"},
    {"ESC V", {ANY, ANY}, "%(off|on|on)"},
    {"ESC W", {ANY, ANY}, "at %w, %w; %w x %w units"},
    {"ESC Z", {ANY, ANY}, "%_%_%_%w bytes"},
    {"ESC \\", {ANY, ANY}, "%s units"},
    {"ESC a", {ANY, ANY}, "%(left|centre|right)"},
    {"ESC d", {ANY, ANY}, "%b"},
    {"ESC p", {ANY, ANY}, "pin %(2|5), on %2 ms, off %2 ms"},
    {"ESC r", {ANY, ANY}, "%(black|red)"},
    {"ESC t", {ANY, ANY}, "%p"},
    {"ESC {", {ANY, ANY}, SWITCH},
    {"FS !", {ANY, ANY}, "%[||double width|double height||||underline]"},
    {"FS -", {ANY, ANY}, UNDERLINE},
    {"FS C", {ANY, ANY}, "%(JIS|Shift JIS)"},
    {"FS W", {ANY, ANY}, SWITCH},
    {"FS p", {ANY, ANY}, "number %b, " SCALES},
    {"FS q", {ANY, ANY}, "%b in all, the first %W x %W dots"},
    {"FS ( C", {48, ANY}, "%(|code pages|UTF-8)"},
    {"GS !", {ANY, ANY}, "%z"},
    {"GS $", {ANY, ANY}, "%w units"},
    {"GS *", {ANY, ANY}, "%B x %B dots"},
    {"GS /", {ANY, ANY}, SCALES},
    {"GS B", {ANY, ANY}, SWITCH},
    {"GS H", {ANY, ANY}, "%(none|above|below|above and below)"},
    {"GS L", {ANY, ANY}, "%w units"},
    {"GS P", {ANY, ANY}, "%b across and %b down to the inch"},
    {"GS V", {65, ANY}, "full, after feeding to the blade and %b units more"},
    {"GS V", {66, ANY}, "partial, after feeding to the blade and %b units more"},
    {"GS V", {ANY, ANY}, "%(full|partial)"},
    {"GS W", {ANY, ANY}, "%w units"},
    {"GS \\", {ANY, ANY}, "%s units"},
    {"GS ^", {ANY, ANY}, "%b times"},
    {"GS a", {ANY, ANY}, "%[drawer|online state|errors|paper|||button]"},
    {"GS b", {ANY, ANY}, SWITCH},
    {"GS f", {ANY, ANY}, "%(A|B)"},
    {"GS h", {ANY, ANY}, "%b dots"},
    {"GS k", {ANY, ANY}, "%k"},
    {"GS r", {ANY, ANY}, "%(|paper|drawer)"},
    {"GS v 0", {ANY, ANY}, SCALES ", %W x %w dots"},
    {"GS w", {ANY, ANY}, "%b dots"},
    {"GS ( L", {48, 2}, "print the buffered image"},
    {"GS ( L", {48, 50}, "print the buffered image"},
    {"GS ( L", {48, 65}, "delete all NV images"},
    {"GS ( L", {48, 66}, "delete NV image %b %b"},
    {"GS ( L", {48, 67}, "define NV image %_%b %b, %_%w x %w dots"},
    {"GS ( L", {48, 68}, "define NV image %_%b %b, %_%w x %w dots"},
    {"GS ( L", {48, 69}, "print NV image %b %b, scaled %b x %b"},
    {"GS ( L", {48, 83}, "define download image %_%b %b, %_%w x %w dots"},
    {"GS ( L", {48, 84}, "define download image %_%b %b, %_%w x %w dots"},
    {"GS ( L", {48, 85}, "print download image %b %b, scaled %b x %b"},
    {"GS ( L", {48, 112}, "buffer a raster image, scaled %_%b x %b, %_%w x %w dots"},
    {"GS ( L", {48, 113}, "buffer a column image, scaled %_%b x %b, %_%w x %w dots"},
    {"GS ( k", {48, 65}, "columns %b"},
    {"GS ( k", {48, 66}, "rows %b"},
    {"GS ( k", {48, 68}, "row height %b modules"},
    {"GS ( k", {48, 70}, "%(standard|truncated)"},
    {"GS ( k", {49, 65}, "model %(|1|2|Micro)"},
    {"GS ( k", {49, 69}, "error correction %(L|M|Q|H)"},
    {"GS ( k", {ANY, 67}, "module %b dots"},
    {"GS ( k", {ANY, 69}, "error correction"},
    {"GS ( k", {ANY, 80}, "store, %_%n bytes"},
    {"GS ( k", {ANY, 81}, "print"},
    {"GS ( k", {ANY, 82}, "send size"},
    {"GS ( k", {ANY, ANY}, "%_function %b"},
};

#define BARCODES                                                                                   \
    "UPC-A|UPC-E|EAN-13|EAN-8|Code 39|ITF|Codabar|Code 93|Code 128|GS1-128|GS1 DataBar|"           \
    "GS1 DataBar Truncated|GS1 DataBar Limited|GS1 DataBar Expanded|Code 128 auto"
#define SYMBOLS "PDF417|QR|MaxiCode|GS1 DataBar|Composite|Aztec|Data Matrix"

typedef struct Explainer {
    const uint8_t *params;
    size_t count;
    bool is_short; /* The phrase read past the last parameter. */
    const PlatenProfile *profile;
    Buffer *meaning;
} Explainer;

static unsigned take(Explainer *explainer, size_t width)
{
    if (width > explainer->count) {
        explainer->is_short = true;
        return 0;
    }
    explainer->params += width;
    explainer->count -= width;
    return read_low_first(explainer->params - width, width);
}

/* Empty if there is no such choice. */
static Span choice_at(Span choices, unsigned index)
{
    for (;; index--) {
        const char *bar = span_find(choices, "|");
        if (index == 0) {
            return (Span){choices.at, bar != NULL ? bar : choices.end};
        }
        if (bar == NULL) {
            return (Span){choices.end, choices.end};
        }
        choices.at = bar + 1;
    }
}

static void append_choice(Buffer *meaning, Span choices, unsigned index, const char *noun,
                          unsigned value)
{
    const Span choice = choice_at(choices, index);
    if (span_is_empty(choice)) {
        buffer_printf(meaning, "%s %u", noun, value);
    }
    buffer_append(meaning, choice.at, span_length(choice));
}

static void append_bits(Buffer *meaning, Span names, unsigned value)
{
    const size_t start = meaning->length;
    for (unsigned bit = 0; bit < 8; bit++) {
        const Span name = choice_at(names, bit);
        if ((value >> bit & 1) != 0 && !span_is_empty(name)) {
            buffer_append_text(meaning, meaning->length > start ? ", " : "");
            buffer_append(meaning, name.at, span_length(name));
        }
    }
    buffer_append_text(meaning, meaning->length > start ? "" : "none");
}

static void append_code_page(const Explainer *explainer, unsigned number)
{
    const PageSlot *slot = &explainer->profile->code_pages[number];
    buffer_printf(explainer->meaning, "%u", number);
    if (slot->kind == PAGE_SINGLE_BYTE) {
        buffer_printf(explainer->meaning, " (%s)", slot->table->name);
    } else if (slot->kind == PAGE_ABSENT) {
        buffer_append_text(explainer->meaning, " (not on this model)");
    }
}

/* The fields that give one byte a name. */
static void append_named(const Explainer *explainer, char field, Span choices, unsigned value)
{
    Buffer *meaning = explainer->meaning;
    if (field == '(') {
        append_choice(meaning, choices, value >= '0' ? value - '0' : value, "value", value);
    } else if (field == '<') {
        append_choice(meaning, choices, value & 1, "value", value);
    } else if (field == '[') {
        append_bits(meaning, choices, value);
    } else if (field == 'k') {
        append_choice(meaning, span_of(BARCODES), value <= 6 ? value : value - 65, "type", value);
    } else if (field == 'p') {
        append_code_page(explainer, value);
    } else if (field == 'r' && value < NATIONAL_SET_COUNT) {
        buffer_append_text(meaning, national_set_name((int)value));
    } else if (field == 'z' && (value & 0x88) == 0) {
        buffer_printf(meaning, "width x%u, height x%u", (value >> 4) + 1, (value & 7) + 1);
    } else if (field != '_') {
        buffer_printf(meaning, "value %u", value);
    }
}

/* Returns where the phrase goes on. */
static const char *append_field(Explainer *explainer, const char *phrase)
{
    const char field = *phrase++;
    if (field == 'n') {
        buffer_printf(explainer->meaning, "%zu", explainer->count);
    } else if (is_one_of(field, "bB2wWs")) {
        const long value = take(explainer, is_one_of(field, "wWs") ? 2 : 1);
        const long factor = is_one_of(field, "BW") ? 8 : field == '2' ? 2 : 1;
        buffer_printf(explainer->meaning, "%ld",
                      field == 's' && value > INT16_MAX ? value - 0x10000 : value * factor);
    } else if (is_one_of(field, "(<[")) {
        const Span choices = {phrase, phrase + strcspn(phrase, ")>]")};
        append_named(explainer, field, choices, take(explainer, 1));
        return choices.end + 1;
    } else {
        append_named(explainer, field, span_of(""), take(explainer, 1));
    }
    return phrase;
}

static size_t key_length(const Phrase *phrase)
{
    return phrase->key[1] != ANY ? 2 : phrase->key[0] != ANY;
}

static const Phrase *find_phrase(const char *name, const Explainer *explainer)
{
    for (size_t index = 0; index < ARRAY_LENGTH(phrases); index++) {
        const Phrase *phrase = &phrases[index];
        bool fits = strcmp(phrase->name, name) == 0 && key_length(phrase) <= explainer->count;
        for (size_t at = 0; fits && at < key_length(phrase); at++) {
            fits = phrase->key[at] == ANY || phrase->key[at] == explainer->params[at];
        }
        if (fits) {
            return phrase;
        }
    }
    return NULL;
}

static void append_phrase(Explainer *explainer, const Phrase *phrase)
{
    buffer_append_text(explainer->meaning, ": ");
    if (strcmp(phrase->name, "GS ( k") == 0 && explainer->count > 0) {
        const unsigned type = explainer->params[0];
        append_choice(explainer->meaning, span_of(SYMBOLS), type - '0', "type", type);
        buffer_append_byte(explainer->meaning, ' ');
    }
    take(explainer, key_length(phrase));
    for (const char *at = phrase->text; *at != '\0';) {
        if (*at == '%') {
            at = append_field(explainer, at + 1);
        } else {
            buffer_append_byte(explainer->meaning, (uint8_t)*at++);
        }
    }
}

void explain_command(const CommandSpec *spec, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, Buffer *meaning)
{
    buffer_append_text(meaning, spec->summary);
    const size_t summary_end = meaning->length;
    const bool is_long_graphics = strcmp(spec->name, "GS 8 L") == 0;
    const bool has_length = spec->prefix_length == 3 && spec->prefix[1] == '(';
    Explainer explainer = {bytes, length, false, profile, meaning};
    take(&explainer, spec->prefix_length);
    take(&explainer, is_long_graphics ? 4 : has_length ? 2 : 0);
    const Phrase *phrase = find_phrase(is_long_graphics ? "GS ( L" : spec->name, &explainer);
    if (phrase != NULL) {
        append_phrase(&explainer, phrase);
    }
    if (explainer.is_short) {
        buffer_truncate(meaning, summary_end);
    }
}
