/* For dladdr. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "formats/output/cairo_module.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "base/os/file.h"
#include "formats/module_paths.h"

#define MODULE_FILE "platen-cairo.so"
#define MODULE_VARIABLE "PLATEN_CAIRO_MODULE"

/* Appends the running program's folder and a slash. False on a system that does not tell. */
static bool append_program_folder(Buffer *path)
{
    static const char links[][24] = {"/proc/self/exe", "/proc/curproc/file", "/proc/curproc/exe"};
    char program[4096];
    for (size_t index = 0; index < ARRAY_LENGTH(links); index++) {
        const ssize_t length = readlink(links[index], program, sizeof program);
        if (length > 0 && (size_t)length < sizeof program && program[0] == '/') {
            program[length] = '\0';
            buffer_append(path, program, (size_t)(strrchr(program, '/') + 1 - program));
            return true;
        }
    }
    return false;
}

/* The likely places, in order, each followed by a NUL. */
static void list_places(Buffer *places)
{
    static const char *const beside_program[] = {MODULE_FILE,
                                                 PLATEN_MODULES_FROM_PROGRAM "/" MODULE_FILE};
    const char *chosen = getenv(MODULE_VARIABLE);
    if (chosen != NULL && *chosen != '\0') {
        /* With no slash, dlopen would search the system's libraries. */
        buffer_printf(places, "%s%s", strchr(chosen, '/') != NULL ? "" : "./", chosen);
        buffer_append_byte(places, 0);
        return;
    }
    for (size_t index = 0; index < ARRAY_LENGTH(beside_program); index++) {
        if (append_program_folder(places)) {
            buffer_append(places, beside_program[index], strlen(beside_program[index]) + 1);
        }
    }
    /* A program that embeds the library may lie anywhere. */
    Dl_info library;
    if (dladdr(beside_program, &library) != 0 &&
        strstr(path_name(library.dli_fname), ".so") != NULL) {
        buffer_append(places, library.dli_fname,
                      (size_t)(path_name(library.dli_fname) - library.dli_fname));
        buffer_append(places, "platen/" MODULE_FILE, sizeof "platen/" MODULE_FILE);
    }
    buffer_append(places, PLATEN_MODULES "/" MODULE_FILE, sizeof PLATEN_MODULES "/" MODULE_FILE);
}

static const CairoModule *open_module(const char *path, PlatenError *error)
{
    /* Never closed: cairo keeps caches, and a second dlopen only counts a reference. */
    errno = 0;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL && errno == ENOMEM) {
        error_out_of_memory(error);
        return NULL;
    }
    if (library == NULL) {
        error_format(error, PLATEN_ERROR_FILE,
                     "%s: cannot load it: %s; PDF, SVG and the paper style need this module and "
                     "the cairo library",
                     path, dlerror());
        return NULL;
    }
    const CairoModule *module = dlsym(library, CAIRO_MODULE_SYMBOL);
    if (module == NULL || strcmp(module->version, PLATEN_VERSION) != 0) {
        error_format(error, PLATEN_ERROR_FILE,
                     "%s: this is not the cairo module of Platen %s; install the program and the "
                     "module together",
                     path, PLATEN_VERSION);
        dlclose(library);
        return NULL;
    }
    return module;
}

static const CairoModule *open_first(const Buffer *places, PlatenError *error)
{
    const char *first = buffer_text(places);
    const char *last = first;
    for (const char *path = first; path < first + places->length; path += strlen(path) + 1) {
        if (access(path, F_OK) == 0) {
            return open_module(path, error);
        }
        last = path;
    }
    error_format(error, PLATEN_ERROR_FILE,
                 "PDF, SVG and the paper style need the cairo module, which is missing: there is "
                 "no %s%s%s; install it, or give its path in " MODULE_VARIABLE,
                 first, last != first ? " or " : "", last != first ? last : "");
    return NULL;
}

const CairoModule *load_cairo_module(PlatenError *error)
{
    Buffer places = {0};
    list_places(&places);
    const CairoModule *module = buffer_ok(&places, error) ? open_first(&places, error) : NULL;
    buffer_free(&places);
    return module;
}
