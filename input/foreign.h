#ifndef PLATEN_INPUT_FOREIGN_H
#define PLATEN_INPUT_FOREIGN_H

#include "base/buffer.h"

/* False, with an error that names the kind of file, if the bytes are a document, a picture or an
 * archive. A printer would print pages of noise from them. */
bool check_not_foreign(const Buffer *bytes, PlatenError *error);

#endif
