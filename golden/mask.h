#ifndef PLATEN_GOLDEN_MASK_H
#define PLATEN_GOLDEN_MASK_H

#include "golden/compare.h"

/* Changes both sides' dots so that they are equal exactly if only ignored content has changed.
 *
 * An ignored piece becomes a black box, so that its place is still compared. Where its length has
 * changed, the new line is set again with the old length, but only those pieces move back that the
 * change can have pushed. The rows that an ignored symbol has gained or lost are taken out.
 * False when memory runs out. */
bool mask_ignored(Comparison *comparison);

#endif
