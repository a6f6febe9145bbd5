#ifndef PLATEN_BASE_MARKUP_H
#define PLATEN_BASE_MARKUP_H

#include "base/buffer.h"

/* Appends lines of printable UTF-8 as text or a quoted attribute's value, in XML or HTML. */
void markup_append_text(Buffer *markup, const char *text, size_t length);
/* The same for a string of any bytes, made printable first. */
void markup_append_name(Buffer *markup, const char *name);

#endif
