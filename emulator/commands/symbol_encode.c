/* From stored data and settings to dots. */
#include "emulator/commands/symbol_encode.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/barcode_data.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"
#include "render/bars.h"
#include "render/gs1.h"
#include "render/symbols.h"

enum {
    ENCODE_WORK = 200,
    MODULES_PER_BATCH = 32,
    BYTES_COMPARED_PER_WORK = 512,
};

/* What an encoder works with. It fills in the symbol's modules. */
typedef struct SymbolJob {
    const PlatenProfile *profile;
    EncodedSymbol *symbol;
    const int *settings;
    const uint8_t *bytes;
    size_t length;
    BarcodeData linear; /* DataBar and Composite only. */
} SymbolJob;

static EncodeStatus encode_pdf417(SymbolJob *job)
{
    const int *settings = job->settings;
    const Pdf417Options options = {
        .columns = settings[SETTING_COLUMNS],
        .rows = settings[SETTING_ROWS],
        .level = settings[SETTING_LEVEL],
        .ratio_tenths = settings[SETTING_SHARE],
        .truncated = settings[SETTING_VARIANT] != 0,
        .room_modules = job->symbol->room_dots / settings[SETTING_MODULE_DOTS],
    };
    return pdf417_encode(&job->symbol->modules, options, job->bytes, job->length);
}

static EncodeStatus encode_qr(SymbolJob *job)
{
    const QrOptions options = {.level = (QrLevel)(job->settings[SETTING_LEVEL] - '0'),
                               .least_version = job->settings[SETTING_SIZE],
                               .micro = job->settings[SETTING_VARIANT] == QR_MODEL_MICRO};
    job->symbol->symbology = options.micro ? SYMBOLOGY_MICRO_QR : SYMBOLOGY_QR;
    return qr_encode(&job->symbol->modules, options, job->bytes, job->length);
}

static EncodeStatus encode_maxicode(SymbolJob *job)
{
    const MaxiCodeOptions options = {job->settings[SETTING_VARIANT] - '0', job->profile->paper.dpi};
    return maxicode_encode(&job->symbol->modules, options, job->bytes, job->length);
}

static EncodeStatus encode_aztec(SymbolJob *job)
{
    const AztecOptions options = {.compact = job->settings[SETTING_VARIANT] != 0,
                                  .layers = job->settings[SETTING_SIZE],
                                  .correction_percent = job->settings[SETTING_SHARE]};
    return aztec_encode(&job->symbol->modules, options, job->bytes, job->length);
}

static EncodeStatus encode_data_matrix(SymbolJob *job)
{
    const DataMatrixOptions options = {.rectangle = job->settings[SETTING_VARIANT] != 0,
                                       .rows = job->settings[SETTING_ROWS],
                                       .columns = job->settings[SETTING_COLUMNS]};
    return data_matrix_encode(&job->symbol->modules, options, job->bytes, job->length);
}

/* The data was checked when it was stored. */
static Gs1Linear read_linear(SymbolJob *job)
{
    EncodedSymbol *symbol = job->symbol;
    BarcodeData *linear = &job->linear;
    barcode_data_read(linear, job->profile, symbol->data.linear, job->bytes, job->length);
    buffer_truncate(&symbol->scanned, 0);
    buffer_append(&symbol->scanned, linear->scanned, linear->scanned_length);
    const int widest_dots = job->settings[SETTING_WIDEST_DOTS];
    const int room_dots = widest_dots > 0 ? widest_dots : symbol->room_dots;
    return (Gs1Linear){linear->symbology, linear->encoded, linear->encoded_length,
                       room_dots / job->settings[SETTING_MODULE_DOTS]};
}

static EncodeStatus encode_databar(SymbolJob *job)
{
    const Gs1Linear linear = read_linear(job);
    job->symbol->symbology = linear.symbology;
    return databar_encode(&job->symbol->modules, &linear);
}

static EncodeStatus encode_composite(SymbolJob *job)
{
    EncodedSymbol *symbol = job->symbol;
    const Gs1Linear linear = read_linear(job);
    BarcodeData upper;
    barcode_data_read(&upper, job->profile, SYMBOLOGY_COMPOSITE, symbol->data.upper.data,
                      symbol->data.upper.length);
    buffer_append_byte(&symbol->scanned, '|');
    buffer_append(&symbol->scanned, upper.scanned, upper.scanned_length);
    return composite_encode(&symbol->modules, &linear, upper.encoded, upper.encoded_length,
                            symbol->data.cc_c);
}

static const struct {
    EncodeStatus (*encode)(SymbolJob *job);
    Symbology symbology;
    bool fills_room; /* Its shape may depend on the room. */
    size_t work_per_byte;
    /* For a batch of modules. QR tries eight masks; MaxiCode comes as dots, at little cost. */
    size_t work_per_batch;
} encoders[KIND_COUNT] = {
    [KIND_PDF417] = {encode_pdf417, SYMBOLOGY_PDF417, true, 20, 64},
    [KIND_QR] = {encode_qr, SYMBOLOGY_QR, false, 4, 192},
    [KIND_MAXICODE] = {encode_maxicode, SYMBOLOGY_MAXICODE, false, 4, 1},
    [KIND_DATABAR] = {encode_databar, SYMBOLOGY_DATABAR, true, 20, 64},
    [KIND_COMPOSITE] = {encode_composite, SYMBOLOGY_COMPOSITE, true, 20, 64},
    [KIND_AZTEC] = {encode_aztec, SYMBOLOGY_AZTEC, false, 100, 64},
    [KIND_DATA_MATRIX] = {encode_data_matrix, SYMBOLOGY_DATA_MATRIX, false, 40, 64},
};

const char *symbol_kind_name(SymbolKind kind)
{
    return symbology_name(encoders[kind].symbology);
}

static Hri hri(const SymbolJob *job)
{
    const int font = job->settings[SETTING_HRI_FONT];
    if (font == 0) {
        return (Hri){0};
    }
    /* Guess: a font that the model lacks prints as font A. */
    const int number = font <= job->profile->text.fonts.count ? font - 1 : 0;
    return (Hri){.characters = job->linear.hri,
                 .count = job->linear.hri_length,
                 .font = profile_font(job->profile, font_of_number(number)),
                 .below = true,
                 .spread = job->profile->barcodes.spread_readable,
                 .room_dots = job->symbol->room_dots};
}

/* False when memory runs out. */
static bool measure_and_draw(const SymbolJob *job, Bitmap *scratch)
{
    EncodedSymbol *symbol = job->symbol;
    const Hri line = hri(job);
    const int across = job->settings[SETTING_MODULE_DOTS];
    const int down = across * max_int(1, job->settings[SETTING_ROW_HEIGHT]);
    symbol->width_dots = symbol->modules.width * across;
    symbol->height_dots = symbol->modules.height * down + hri_height_dots(&line);
    if (symbol->width_dots > symbol->room_dots) {
        return true;
    }
    return line.below ? bitmap_scale(scratch, &symbol->modules, across, down) &&
                            hri_add(&symbol->picture, scratch, &line)
                      : bitmap_scale(&symbol->picture, &symbol->modules, across, down);
}

/* Goldens keep these words, and compare them. */
static void describe_encoding(EncodedSymbol *symbol)
{
    static const char names[SETTING_COUNT][12] = {
        [SETTING_MODULE_DOTS] = "module", [SETTING_VARIANT] = "variant",
        [SETTING_COLUMNS] = "columns",    [SETTING_ROWS] = "rows",
        [SETTING_SIZE] = "size",          [SETTING_ROW_HEIGHT] = "row height",
        [SETTING_LEVEL] = "level",        [SETTING_SHARE] = "share",
        [SETTING_WIDEST_DOTS] = "widest", [SETTING_HRI_FONT] = "HRI font"};
    char *text = symbol->encoding;
    const size_t size = sizeof symbol->encoding;
    size_t used = (size_t)snprintf(text, size, "%s:", symbology_encoder(symbol->symbology).text);
    const char *comma = "";
    for (size_t index = 0; index < SETTING_COUNT; index++) {
        if (symbol->settings.values[index] != 0) {
            used += (size_t)snprintf(text + used, size - used, "%s %s %d", comma, names[index],
                                     symbol->settings.values[index]);
            comma = ",";
        }
    }
    if (symbol->data.kind == KIND_COMPOSITE) {
        snprintf(text + used, size - used, ", %s%s", symbology_name(symbol->data.linear),
                 symbol->data.cc_c ? ", CC-C" : "");
    }
}

static bool encode_afresh(Printer *printer, EncodedSymbol *symbol)
{
    const SymbolData *data = &symbol->data;
    SymbolJob job; /* Not cleared: most of it is room that few symbols use. */
    job.profile = printer->profile;
    job.symbol = symbol;
    job.settings = symbol->settings.values;
    job.bytes = data->bytes.data;
    job.length = data->bytes.length;
    symbol->symbology = encoders[data->kind].symbology;
    symbol->width_dots = symbol->height_dots = 0;
    symbol->status = encoders[data->kind].encode(&job);
    size_t work =
        ENCODE_WORK + encoders[data->kind].work_per_byte * (job.length + data->upper.length);
    bool has_memory = symbol->status != ENCODE_OUT_OF_MEMORY && !symbol->scanned.failed;
    if (has_memory && symbol->status == ENCODE_OK) {
        describe_encoding(symbol);
        has_memory = measure_and_draw(&job, &printer->symbols.scratch);
        const size_t modules = (size_t)symbol->modules.width * (size_t)symbol->modules.height;
        work += encoders[data->kind].work_per_batch * modules / MODULES_PER_BATCH;
        work += work_for_dots(min_int(symbol->width_dots, symbol->room_dots), symbol->height_dots);
    }
    return require_memory(printer, has_memory) && charge_work(printer, work);
}

static bool same_bytes(const Buffer *a, const Buffer *b)
{
    return a->length == b->length && (a->length == 0 || memcmp(a->data, b->data, a->length) == 0);
}

static bool is_encoded(const EncodedSymbol *last, const SymbolData *data,
                       const SymbolSettings *settings, int room_dots)
{
    const bool room_matters = encoders[data->kind].fills_room || last->width_dots > last->room_dots;
    return last->valid && last->data.kind == data->kind && last->data.linear == data->linear &&
           last->data.cc_c == data->cc_c && (last->room_dots == room_dots || !room_matters) &&
           memcmp(&last->settings, settings, sizeof *settings) == 0 &&
           same_bytes(&last->data.bytes, &data->bytes) &&
           same_bytes(&last->data.upper, &data->upper);
}

static bool copy_bytes(Buffer *copy, const Buffer *original)
{
    buffer_truncate(copy, 0);
    buffer_append(copy, original->data, original->length);
    return !copy->failed;
}

const EncodedSymbol *symbol_encode(Printer *printer, const SymbolData *data,
                                   const SymbolSettings *settings)
{
    EncodedSymbol *last = &printer->symbols.last;
    const int room_dots = layout_room(printer);
    if (!is_encoded(last, data, settings, room_dots)) {
        last->data.kind = data->kind;
        last->data.linear = data->linear;
        last->data.cc_c = data->cc_c;
        last->settings = *settings;
        last->room_dots = room_dots;
        last->valid = require_memory(printer, copy_bytes(&last->data.bytes, &data->bytes) &&
                                                  copy_bytes(&last->data.upper, &data->upper) &&
                                                  copy_bytes(&last->scanned, &data->bytes)) &&
                      encode_afresh(printer, last);
    }
    return charge_work(printer, data->bytes.length / BYTES_COMPARED_PER_WORK) ? last : NULL;
}
