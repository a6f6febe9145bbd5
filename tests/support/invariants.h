#ifndef PLATEN_TESTS_SUPPORT_INVARIANTS_H
#define PLATEN_TESTS_SUPPORT_INVARIANTS_H

#include "emulator/paper/receipt.h"

/* Names a promise of platen.h that the receipt breaks; NULL if it keeps them all. */
const char *receipt_flaw(const PlatenReceipt *receipt);
/* The same but for the ink. Torn off at a cut through an item, a receipt has some of that item's
 * ink and its neighbour has the item. */
const char *torn_receipt_flaw(const PlatenReceipt *receipt);

#endif
