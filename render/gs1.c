#include "render/gs1.h"

#include <string.h>

#include "base/buffer.h"
#include "base/numbers.h"
#include "render/zint_modules.h"

enum {
    /* A row of Expanded Stacked is its guards and 1 to 11 pairs of characters. */
    GUARD_MODULES = 4,
    PAIR_MODULES = 49,
    MAX_PAIRS = 11,
    MIN_COMPOSITE_PAIRS = 2,
    /* No Expanded symbol holds more, and zint 2.11 overruns its buffers finding that out. */
    EXPANDED_MAX_LENGTH = 77,
    COMPOSITE_MAX_LENGTH = 2361,
    CC_A = 1,
    CC_C = 3,
};

typedef struct Form {
    int alone, composite; /* zint's symbologies. */
    int bar_height;       /* In modules. */
    bool has_fields;      /* Else it holds one number. */
} Form;

static const Form forms[SYMBOLOGY_DATA_MATRIX + 1] = {
    [SYMBOLOGY_UPC_A] = {0, BARCODE_UPCA_CC, 69},
    [SYMBOLOGY_UPC_E] = {0, BARCODE_UPCE_CC, 69},
    [SYMBOLOGY_EAN_13] = {0, BARCODE_EANX_CC, 69},
    [SYMBOLOGY_EAN_8] = {0, BARCODE_EANX_CC, 55},
    /* Guess: GS1-128 has no height of its own, so it gets that of Expanded. */
    [SYMBOLOGY_GS1_128] = {0, BARCODE_GS1_128_CC, 34, true},
    [SYMBOLOGY_DATABAR] = {BARCODE_DBAR_OMN, BARCODE_DBAR_OMN_CC, 33},
    [SYMBOLOGY_DATABAR_TRUNCATED] = {BARCODE_DBAR_OMN, BARCODE_DBAR_OMN_CC, 13},
    [SYMBOLOGY_DATABAR_LIMITED] = {BARCODE_DBAR_LTD, BARCODE_DBAR_LTD_CC, 10},
    [SYMBOLOGY_DATABAR_EXPANDED] = {BARCODE_DBAR_EXP, BARCODE_DBAR_EXP_CC, 34, true},
    [SYMBOLOGY_DATABAR_STACKED] = {BARCODE_DBAR_STK, BARCODE_DBAR_STK_CC, 7},
    [SYMBOLOGY_DATABAR_STACKED_OMNI] = {BARCODE_DBAR_OMNSTK, BARCODE_DBAR_OMNSTK_CC, 33},
    [SYMBOLOGY_DATABAR_EXPANDED_STACKED] = {BARCODE_DBAR_EXPSTK, BARCODE_DBAR_EXPSTK_CC, 34, true},
};

/* zint wants identifiers in brackets, and adds FNC1 by its own rules. An empty pair of brackets
 * makes it put FNC1 exactly where the sender did. */
static EncodeStatus append_fields(Buffer *text, const uint8_t *data, size_t length)
{
    bool field_starts = true;
    for (size_t index = 0; index < length; index++) {
        if (data[index] == '[' || data[index] == ']' || data[index] < ' ') {
            return ENCODE_BAD_DATA;
        }
        if (data[index] != GS1_FNC1) {
            buffer_append_text(text, field_starts ? "[]" : "");
            buffer_append_byte(text, data[index]);
        }
        field_starts = data[index] == GS1_FNC1;
    }
    return text->failed ? ENCODE_OUT_OF_MEMORY : ENCODE_OK;
}

static EncodeStatus append_linear(Buffer *text, const Gs1Linear *linear)
{
    if (!forms[linear->symbology].has_fields) {
        /* Given all of an EAN-8, zint would take it for the start of an EAN-13. */
        buffer_append(text, linear->data, linear->length - (linear->symbology == SYMBOLOGY_EAN_8));
        return text->failed ? ENCODE_OUT_OF_MEMORY : ENCODE_OK;
    }
    return linear->length > EXPANDED_MAX_LENGTH ? ENCODE_TOO_LONG
                                                : append_fields(text, linear->data, linear->length);
}

static ZintRequest request_for(const Gs1Linear *linear)
{
    ZintRequest request = {.symbology = forms[linear->symbology].alone,
                           .input_mode = GS1NOCHECK_MODE,
                           .bar_height = forms[linear->symbology].bar_height};
    if (linear->symbology == SYMBOLOGY_DATABAR_EXPANDED_STACKED) {
        const int pairs = (linear->room_modules - GUARD_MODULES) / PAIR_MODULES;
        request.option_2 = max_int(1, min_int(pairs, MAX_PAIRS));
    }
    return request;
}

EncodeStatus databar_encode(Bitmap *modules, const Gs1Linear *linear)
{
    const ZintRequest request = request_for(linear);
    if (request.symbology == 0) {
        return ENCODE_BAD_DATA;
    }
    Buffer text = {0};
    EncodeStatus status = append_linear(&text, linear);
    if (status == ENCODE_OK) {
        status = encode_with_zint(modules, &request, text.data, text.length);
    }
    buffer_free(&text);
    return status;
}

/* An identifier and one character. With less, zint 2.11 divides by zero in laying out CC-C. */
static bool holds_a_field(const Gs1Linear *linear)
{
    size_t characters = 0;
    for (size_t index = 0; index < linear->length; index++) {
        characters += linear->data[index] != GS1_FNC1;
    }
    return characters >= 3;
}

EncodeStatus composite_encode(Bitmap *modules, const Gs1Linear *linear, const uint8_t *data,
                              size_t length, bool cc_c)
{
    ZintRequest request = request_for(linear);
    request.symbology = forms[linear->symbology].composite;
    request.option_1 = cc_c ? CC_C : CC_A;
    if (linear->symbology == SYMBOLOGY_DATABAR_EXPANDED_STACKED) {
        request.option_2 = max_int(request.option_2, MIN_COMPOSITE_PAIRS);
    }
    if (request.symbology == 0 || !holds_a_field(linear)) {
        return ENCODE_BAD_DATA;
    }
    Buffer lower = {0};
    Buffer upper = {0};
    EncodeStatus status =
        length > COMPOSITE_MAX_LENGTH ? ENCODE_TOO_LONG : append_linear(&lower, linear);
    if (status == ENCODE_OK) {
        status = append_fields(&upper, data, length);
    }
    if (status == ENCODE_OK) {
        request.primary = buffer_text(&lower);
        status = encode_with_zint(modules, &request, upper.data, upper.length);
    }
    buffer_free(&lower);
    buffer_free(&upper);
    return status;
}
