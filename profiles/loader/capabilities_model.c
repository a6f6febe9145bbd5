#include "profiles/loader/capabilities_model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/ini_file.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "fonts/glyph.h"
#include "profiles/loader/keys.h"
#include "profiles/loader/page_names.h"

/* A note is told to the user, and stays in the file as a comment. */
PRINTF_LIKE(2, 3) static void note(PlatenImportedModel *model, const char *format, ...)
{
    const size_t start = model->notes.length;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&model->notes, format, arguments);
    va_end(arguments);
    buffer_append_byte(&model->notes, '\n');
    buffer_printf(&model->ini, "; %s", buffer_text(&model->notes) + start);
}

static const char *text_of(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

/* 0 for "Unknown", and for anything else that is not a number in the range. */
static int number_of(const json_t *value, int least, int most)
{
    char *end = NULL;
    const double written = strtod(text_of(value), &end);
    const double number =
        json_is_string(value) && *end == '\0' ? written : json_number_value(value);
    return number >= least && number <= most ? (int)number : 0;
}

static int number_for_key(const json_t *value, const char *name)
{
    KeyTarget target;
    return profile_key_find(name, &target, NULL)
               ? number_of(value, target.key->min, target.key->max)
               : 0;
}

/* Takes the text's buffer. */
static void write_text(PlatenImportedModel *model, const char *opening, Buffer *text)
{
    buffer_truncate(text, utf8_clip(buffer_text(text), PROFILE_TEXT_SIZE - 1));
    buffer_append_text(&model->ini, opening);
    append_ini_text(&model->ini, buffer_text(text));
    buffer_append_byte(&model->ini, '\n');
    model->ini.failed |= text->failed;
    buffer_free(text);
}

static void write_model(PlatenImportedModel *model, const char *key, const json_t *entry)
{
    const char *vendor = text_of(json_object_get(entry, "vendor"));
    const char *name = text_of(json_object_get(entry, "name"));
    name = name[0] != '\0' ? name : key;
    Buffer title = {0};
    /* zig 0.15's strncasecmp takes a length of 0 for no limit. */
    if (vendor[0] != '\0' && strncasecmp(name, vendor, strlen(vendor)) != 0) {
        utf8_append_printable(&title, vendor, strlen(vendor));
        buffer_append_byte(&title, ' ');
    }
    utf8_append_printable(&title, name, strlen(name));
    write_text(model, "\n[model]\ntitle = ", &title);

    Buffer text = {0};
    utf8_append_printable(&text, vendor, strlen(vendor));
    /* Clients test for Epson's name as its printers give it. */
    if (strcasecmp(vendor, "Epson") == 0) {
        buffer_truncate(&text, 0);
        buffer_append_text(&text, "EPSON");
    }
    write_text(model, "\n[id]\nmaker = ", &text);
    utf8_append_printable(&text, name, strlen(name));
    write_text(model, "name = ", &text);
}

/* PHP writes an object whose keys count from 0 as an array. */
static const json_t *numbered_entry(const json_t *entries, int number)
{
    char key[12];
    snprintf(key, sizeof key, "%d", number);
    return json_is_array(entries) ? json_array_get(entries, (size_t)number)
                                  : json_object_get(entries, key);
}

/* 0 if they are not given. */
static int columns_of(const json_t *entry, int font)
{
    const json_t *described = numbered_entry(json_object_get(entry, "fonts"), font);
    return number_of(json_object_get(described, "columns"), 1, PROFILE_MAX_WIDTH / 12);
}

/* The database gives columns, not cells. Where no cell gives that many, a limit does. */
static void write_fonts(PlatenImportedModel *model, const json_t *entry, int width)
{
    enum {
        LEAST_CELL = 8
    };
    static const CellSize usual[PROFILE_MAX_FONTS] = {
        {12, 24}, {9, 17}, {9, 24}, {10, 24}, {8, 16}};
    Buffer limits = {0};
    buffer_append_text(&model->ini, "\n[text]\n");
    Buffer cells = {0};
    for (int font = 0; font < PROFILE_MAX_FONTS && (font < 2 || columns_of(entry, font) > 0);
         font++) {
        const int columns = columns_of(entry, font);
        CellSize cell = usual[font];
        if (columns > 0 && width / cell.width != columns) {
            cell.width = min_int(max_int(width / columns, LEAST_CELL), GLYPH_MAX_DOTS);
        }
        if (columns > width / cell.width) {
            note(model, "Font %c has %d columns, and only %d fit its %d dots.", 'A' + font, columns,
                 width / cell.width, width);
        } else if (columns > 0 && columns < width / cell.width) {
            buffer_printf(&limits, "%s%d:%d", limits.length > 0 ? ", " : "", font, columns);
        }
        buffer_printf(&cells, "%s%dx%d", font > 0 ? ", " : "", cell.width, cell.height);
    }
    write_text(model, "fonts = ", &cells);
    if (limits.length > 0 || limits.failed) {
        write_text(model, "columns = ", &limits);
    }
}

static int guess_width(PlatenImportedModel *model, int columns, int paper_mm)
{
    const int cell = master_font(TYPEFACE_RECEIPT, MASTER_A).width;
    if (columns > 0) {
        /* Heads come in multiples of 64 dots: 42 columns stand on 512. */
        const int head = (columns * cell + 63) / 64 * 64;
        const int width = head / cell == columns ? head : columns * cell;
        note(model, "Guess: the width is unknown; %d dots hold its %d columns.", width, columns);
        return width;
    }
    const int width = paper_mm > 0 && paper_mm <= 60 ? 384 : 576;
    note(model, "Guess: the width is unknown; taken as %d dots.", width);
    return width;
}

static void write_paper(PlatenImportedModel *model, const json_t *entry)
{
    const json_t *media = json_object_get(entry, "media");
    const json_t *widths = json_object_get(media, "width");
    buffer_append_text(&model->ini, "\n[paper]\n");
    int width = number_for_key(json_object_get(widths, "pixels"), "paper.width");
    if (width == 0) {
        width = guess_width(model, columns_of(entry, 0),
                            number_of(json_object_get(widths, "mm"), 1, 1000));
    }
    buffer_printf(&model->ini, "width = %d\n", width);
    int dpi = number_for_key(json_object_get(media, "dpi"), "paper.dpi");
    if (dpi == 0) {
        dpi = width == 512 || width == 360 ? 180 : 203;
        note(model, "Guess: the dpi is unknown; %d is usual at this width.", dpi);
    }
    buffer_printf(&model->ini, "dpi = %d\n", dpi);
    write_fonts(model, entry, width);
}

static PageSlot find_page(const char *name)
{
    /* The database calls the Katakana page CP932, whose single bytes it shares. */
    name = strstr(name, "932") != NULL ? "katakana" : name;
    PageSlot slot;
    return page_slot_parse(name, &slot) && slot.kind != PAGE_ABSENT
               ? slot
               : (PageSlot){.kind = PAGE_UNCHARTED};
}

static void write_page(PlatenImportedModel *model, int number, const char *name, Buffer *uncharted)
{
    const PageSlot slot = find_page(name);
    buffer_printf(&model->ini, "%d = %s", number, page_slot_name(&slot));
    if (slot.kind == PAGE_UNCHARTED) {
        buffer_printf(uncharted, "%s%d", uncharted->length > 0 ? ", " : "", number);
        buffer_append_text(&model->ini, " ; ");
        utf8_append_printable(&model->ini, name, utf8_clip(name, 40));
    }
    buffer_append_byte(&model->ini, '\n');
}

static void write_code_pages(PlatenImportedModel *model, const json_t *pages)
{
    Buffer uncharted = {0};
    size_t count = 0;
    for (int number = 0; number <= UINT8_MAX; number++) {
        const json_t *name = numbered_entry(pages, number);
        if (name != NULL && count++ == 0) {
            buffer_printf(&model->ini, "code_page = %d\n\n[code_pages]\nall = none\n", number);
        }
        if (name != NULL) {
            write_page(model, number, text_of(name), &uncharted);
        }
    }
    if (count == 0) {
        note(model, "Guess: no code pages are given; Epson's are used.");
    }
    if (count < json_object_size(pages) + json_array_size(pages)) {
        note(model, "Code pages whose keys are not numbers from 0 to 255 are left out.");
    }
    if (uncharted.length > 0) {
        note(model, "Platen has no chart for ESC t %s.", buffer_text(&uncharted));
    }
    model->ini.failed |= uncharted.failed;
    buffer_free(&uncharted);
}

/* What a profile says when a model lacks the first feature, and the second if there is one. */
typedef struct Lack {
    char features[2][16];
    char lines[104];
} Lack;

static const Lack lacks[] = {
    {{"barcodeA"}, "barcodes.types = 65-79"},
    {{"barcodeB"}, "barcodes.types = 0-6"},
    {{"barcodeA", "barcodeB"}, "barcodes.types = none\ncommands.remove = GS k"},
    {{"bitImageColumn"}, "commands.remove = ESC *"},
    {{"bitImageRaster"}, "commands.remove = GS v 0"},
    {{"graphics"}, "commands.remove = GS ( L, GS 8 L"},
    {{"paperFullCut"}, "cutter.kind = partial"},
    {{"paperFullCut", "paperPartCut"},
     "cutter.kind = none\ncutter.modes = none\ncommands.remove = GS V, ESC i, ESC m"},
    {{"pdf417Code"}, "symbols.types = 49-54"},
    {{"qrCode"}, "symbols.types = 48, 50-54"},
    {{"pdf417Code", "qrCode"}, "symbols.types = none\ncommands.remove = GS ( k"},
    {{"pulseStandard"}, "drawer.present = no\ncommands.remove = ESC p"},
};

static bool applies(const Lack *lack, const json_t *features)
{
    return json_is_false(json_object_get(features, lack->features[0])) &&
           (lack->features[1][0] == '\0' ||
            json_is_false(json_object_get(features, lack->features[1])));
}

/* Whether a row for two features applies, and so speaks for this row's one. */
static bool is_covered(const Lack *lack, const json_t *features)
{
    for (const Lack *pair = lacks; pair < lacks + ARRAY_LENGTH(lacks); pair++) {
        if (pair != lack && pair->features[1][0] != '\0' && applies(pair, features) &&
            (strcmp(pair->features[0], lack->features[0]) == 0 ||
             strcmp(pair->features[1], lack->features[0]) == 0)) {
            return true;
        }
    }
    return false;
}

static void write_features(PlatenImportedModel *model, const json_t *features)
{
    for (const Lack *lack = lacks; lack < lacks + ARRAY_LENGTH(lacks); lack++) {
        if (applies(lack, features) && !is_covered(lack, features)) {
            buffer_printf(&model->ini, "; No %s%s%s.\n%s\n", lack->features[0],
                          lack->features[1][0] != '\0' ? " or " : "", lack->features[1],
                          lack->lines);
        }
    }
    for (void *at = json_object_iter((json_t *)features); at != NULL;
         at = json_object_iter_next((json_t *)features, at)) {
        if (!json_is_boolean(json_object_iter_value(at))) {
            note(model, "Guess: features that are neither true nor false are present.");
            break;
        }
    }
    if (json_is_false(json_object_get(features, "highDensity"))) {
        note(model, "It lacks high-density images, which Platen prints all the same.");
    }
    if (json_is_true(json_object_get(features, "starCommands"))) {
        note(model, "It uses Star's commands, such as ESC GS t, which Platen does not read.");
    }
}

void capabilities_convert_model(const char *key, json_t *entry, PlatenImportedModel *model)
{
    buffer_append_text(&model->ini, "; Converted from ");
    utf8_append_printable(&model->ini, key, utf8_clip(key, 80));
    buffer_printf(&model->ini,
                  " of escpos-printer-db.\n"
                  "; Guess: what the database does not describe is as on default.\n"
                  "version = %d\ninherits = default\n",
                  PROFILE_FORMAT_VERSION);
    write_features(model, json_object_get(entry, "features"));
    write_model(model, key, entry);
    write_paper(model, entry);
    write_code_pages(model, json_object_get(entry, "codePages"));
}
