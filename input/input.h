#ifndef PLATEN_INPUT_INPUT_H
#define PLATEN_INPUT_INPUT_H

#include "base/buffer.h"
#include "platen.h"

/* One of the ways in which people hold a job: raw, hex, base64, listing... */
typedef struct InputForm InputForm;

/* Finds a form by its --input name. "auto" gives true and NULL; an unknown name gives false. */
bool input_form_find(const char *name, const InputForm **form, PlatenError *error);
/* NULL past the last. */
const InputForm *input_form_at(size_t index);
const char *input_form_name(const InputForm *form);
/* The form that a file declares by its name, as job.listing does; else NULL. */
const InputForm *input_form_of_path(const char *path);

/* Replaces a file's content with the job's raw bytes. A NULL form is recognised from the content.
 * `recognised` gets words such as "an xxd dump", or NULL for a raw job. An error's message starts
 * with its line, and leaves the file's name to the caller. */
bool input_decode(Buffer *content, const InputForm *form, const char **recognised,
                  PlatenError *error);

#endif
