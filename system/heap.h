#ifndef PLATEN_SYSTEM_HEAP_H
#define PLATEN_SYSTEM_HEAP_H

#include <stddef.h>

/* Ways to save page faults, which cost more than drawing does, most of all in the virtual machines
 * that CI runs in. They do nothing where the system lacks them. */

/* As realloc, for a block that will be filled from its start. A large one is put on huge pages,
 * and `size` grows to what it then has. */
void *heap_resize(void *block, size_t *size);

/* Gives back the memory of bytes that will not be read again. They may then read as zeros. */
void heap_release(void *bytes, size_t size);

/* Faults in at one stroke about what a receipt needs, and keeps freed memory for the next one. It
 * changes the whole process, so it is for programs and not for the library. */
void heap_prepare_for_receipts(void);

/* Keeps threads on one heap if the address space is limited. glibc reserves 64 MB for each other
 * heap; failing that, every allocation takes whole pages and leaves errno at ENOMEM, which is the
 * only sign of real trouble that some libraries give. It too changes the whole process. */
void heap_prepare_for_threads(void);

#endif
