#ifndef PLATEN_SYSTEM_HEAP_H
#define PLATEN_SYSTEM_HEAP_H

/* Asks the allocator to keep a few freed megabytes for the next job, where it can be asked. It
 * changes the whole process, so it is for programs and not for the library. */
void heap_keep_freed_memory(void);

#endif
