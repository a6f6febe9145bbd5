#include "render/symbology.h"
#include "base/utf8.h"

#include <stdio.h>
#include <string.h>
#include <zint.h>

const char *symbology_name(Symbology symbology)
{
    static const char names[][36] = {
        [SYMBOLOGY_UPC_A] = "UPC-A",
        [SYMBOLOGY_UPC_E] = "UPC-E",
        [SYMBOLOGY_EAN_13] = "EAN-13",
        [SYMBOLOGY_EAN_8] = "EAN-8",
        [SYMBOLOGY_CODE_39] = "Code 39",
        [SYMBOLOGY_ITF] = "ITF",
        [SYMBOLOGY_CODABAR] = "Codabar",
        [SYMBOLOGY_CODE_93] = "Code 93",
        [SYMBOLOGY_CODE_128] = "Code 128",
        [SYMBOLOGY_GS1_128] = "GS1-128",
        [SYMBOLOGY_DATABAR] = "DataBar",
        [SYMBOLOGY_DATABAR_TRUNCATED] = "DataBar Truncated",
        [SYMBOLOGY_DATABAR_LIMITED] = "DataBar Limited",
        [SYMBOLOGY_DATABAR_EXPANDED] = "DataBar Expanded",
        [SYMBOLOGY_CODE_128_AUTO] = "Code 128",
        [SYMBOLOGY_DATABAR_STACKED] = "DataBar Stacked",
        [SYMBOLOGY_DATABAR_STACKED_OMNI] = "DataBar Stacked Omnidirectional",
        [SYMBOLOGY_DATABAR_EXPANDED_STACKED] = "DataBar Expanded Stacked",
        [SYMBOLOGY_COMPOSITE] = "Composite",
        [SYMBOLOGY_PDF417] = "PDF417",
        [SYMBOLOGY_QR] = "QR",
        [SYMBOLOGY_MICRO_QR] = "Micro QR",
        [SYMBOLOGY_MAXICODE] = "MaxiCode",
        [SYMBOLOGY_AZTEC] = "Aztec",
        [SYMBOLOGY_DATA_MATRIX] = "Data Matrix",
    };
    return names[symbology];
}

EncoderName symbology_encoder(Symbology symbology)
{
    EncoderName name = {"Platen 1"}; /* Raise it if render/qr/ comes to choose other modules. */
    if (symbology != SYMBOLOGY_QR && symbology != SYMBOLOGY_MICRO_QR) {
        const int zint = ZBarcode_Version();
        snprintf(name.text, sizeof name.text, "zint %d.%d.%d", zint / 10000, zint / 100 % 100,
                 zint % 100);
    }
    return name;
}

size_t leading_digits(const uint8_t *bytes, size_t length)
{
    size_t count = 0;
    while (count < length && is_ascii_digit(bytes[count])) {
        count++;
    }
    return count;
}

uint8_t ean_check_digit(const uint8_t *digits, size_t count)
{
    int sum = 0;
    for (size_t index = 0; index < count; index++) {
        sum += (digits[index] - '0') * ((count - index) % 2 == 1 ? 3 : 1);
    }
    return (uint8_t)('0' + (10 - sum % 10) % 10);
}

/* Where UPC-E's six digits, a to f, stand in the whole number. The sixth chooses the layout. */
static const char upc_e_layouts[][12] = {"0abf0000cde", "0abc00000de", "0abcd00000e",
                                         "0abcde0000f"};

static size_t upc_e_layout(uint8_t sixth)
{
    return sixth <= '2' ? 0 : sixth <= '4' ? (size_t)(sixth - '2') : 3;
}

void upc_e_expand(const uint8_t six[6], uint8_t number[11])
{
    const char *layout = upc_e_layouts[upc_e_layout(six[5])];
    for (size_t index = 0; index < 11; index++) {
        number[index] = layout[index] == '0' ? '0' : six[layout[index] - 'a'];
    }
}

bool upc_e_compress(const uint8_t number[11], uint8_t six[6])
{
    for (size_t choice = 0; choice < 4; choice++) {
        const char *layout = upc_e_layouts[choice];
        six[5] = (uint8_t)('2' + choice);
        for (size_t index = 0; index < 11; index++) {
            if (layout[index] != '0') {
                six[layout[index] - 'a'] = number[index];
            }
        }
        uint8_t expanded[11];
        upc_e_expand(six, expanded);
        if (upc_e_layout(six[5]) == choice && memcmp(expanded, number, sizeof expanded) == 0) {
            return true;
        }
    }
    return false;
}
