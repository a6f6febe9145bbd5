/* The steps from data to a QR or Micro QR symbol, as ISO/IEC 18004 gives them. qr_encode, in
 * segments.c, takes them in this order. */
#ifndef PLATEN_RENDER_QR_QR_H
#define PLATEN_RENDER_QR_QR_H

#include "render/symbols.h"

enum {
    QR_MAX_CODEWORDS = 3706,
    QR_MAX_MODULES = 17 + 4 * QR_MAX_VERSION, /* Along one side. */
};

typedef struct QrVersion {
    int number;
    bool micro;
    QrLevel level;
} QrVersion;

/* versions.c */

/* 0 if the version lacks that level. The last data codeword of M1 and M3 has only four. */
int qr_data_bits(QrVersion version);
/* The distance between alignment patterns, which are counted from the last row and column. */
int qr_alignment_step(QrVersion version);
/* Fills `message` with the blocks of data and their error correction, interleaved. */
void qr_add_correction(uint8_t message[QR_MAX_CODEWORDS], QrVersion version, const uint8_t *data);

/* modules.c */

/* Replaces `symbol` with the patterns and the message, under the best mask. False out of memory. */
bool qr_draw(Bitmap *symbol, QrVersion version, const uint8_t message[QR_MAX_CODEWORDS]);

/* penalty.c: the lower it is, the easier a symbol is to scan. */

/* `turned` is the same symbol on its side. */
int qr_penalty(const Bitmap *symbol, const Bitmap *turned);
int micro_qr_penalty(const Bitmap *symbol);

#endif
