#include "app/server/http/routes.h"

#include <string.h>

bool embedded_file_append(const char *name, Buffer *content)
{
    for (size_t index = 0; served_file_at(index).name != NULL; index++) {
        const EmbeddedFile file = served_file_at(index);
        if (strcmp(name, file.name) == 0) {
            buffer_append(content, file.content, file.length);
            return true;
        }
    }
    return false;
}
