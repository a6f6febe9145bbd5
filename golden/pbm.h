#ifndef PLATEN_GOLDEN_PBM_H
#define PLATEN_GOLDEN_PBM_H

#include "emulator/receipt.h"

/* Whether a file is one binary PBM (P4) picture, no wider than any paper. */
bool pbm_is_whole(const Buffer *file);
/* Gives its dots as a receipt with no record, for the caller to free. */
PlatenReceipt *pbm_decode(const Buffer *file, PlatenError *error);

#endif
