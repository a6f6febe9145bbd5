#include "platen.h"

const char *platen_version(void)
{
    return PLATEN_VERSION;
}
