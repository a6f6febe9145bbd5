#ifndef PLATEN_GOLDEN_ROWS_H
#define PLATEN_GOLDEN_ROWS_H

#include "golden/compare.h"

/* Fills the comparison's `rows`, from the dots alone. False when memory runs out. */
bool rows_align(Comparison *comparison);

/* How many dots differ. NO_ROW counts as white. */
int rows_distance(const Comparison *comparison, RowPair pair);
/* The eight dots from 8 * `index` on. */
uint8_t rows_byte(const Bitmap *dots, int y, size_t index);

#endif
