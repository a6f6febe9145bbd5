#include "input/input.h"

#include <string.h>

#include "base/array.h"

struct InputForm {
    const char *name;
};

static const InputForm forms[] = {{"raw"}};

const InputForm *input_form_at(size_t index)
{
    return index < ARRAY_LENGTH(forms) ? &forms[index] : NULL;
}

const char *input_form_name(const InputForm *form)
{
    return form->name;
}

bool input_form_find(const char *name, const InputForm **form, PlatenError *error)
{
    *form = strcmp(name, forms[0].name) == 0 ? &forms[0] : NULL;
    return *form != NULL || strcmp(name, "auto") == 0 ||
           error_set(error, PLATEN_ERROR_INVALID, "unknown input form; use auto or raw");
}

bool input_decode(Buffer *content, const InputForm *form, const char **recognised,
                  PlatenError *error)
{
    (void)form;
    *recognised = NULL;
    return buffer_check(content, error);
}
