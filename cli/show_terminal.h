#ifndef PLATEN_CLI_SHOW_TERMINAL_H
#define PLATEN_CLI_SHOW_TERMINAL_H

#include <stdbool.h>

/* What standard output can show. */

typedef enum Graphics {
    GRAPHICS_BLOCKS,
    GRAPHICS_SIXEL,
    GRAPHICS_KITTY,
} Graphics;

typedef struct Terminal {
    int columns;
    int cell_width_pixels, cell_height_pixels; /* 0 if it does not say. */
    bool has_colour;
} Terminal;

/* Asks the system, not the terminal. For a file or a pipe it goes by COLUMNS, else 80. */
Terminal terminal_measure(void);
/* Asks the terminal itself, for at most a second, and leaves its modes as they were. */
Graphics terminal_ask_graphics(void);

#endif
