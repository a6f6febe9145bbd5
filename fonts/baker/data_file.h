#ifndef PLATEN_FONTS_BAKER_DATA_FILE_H
#define PLATEN_FONTS_BAKER_DATA_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* A text file read as lines of words. Blank lines, and lines that start with "#", are skipped. */
typedef struct DataFile {
    const char *path;
    FILE *stream;
    int line_number;
    char line[512];
    char *rest; /* Of the line. */
} DataFile;

void data_file_open(DataFile *file, const char *path);
void data_file_close(DataFile *file);
/* Moves to the next line, once every word of this one is read. False at the end of the file. */
bool data_file_next_line(DataFile *file);
bool data_file_has_word(const DataFile *file);
/* Empty at the end of the line. */
const char *data_file_word(DataFile *file);
/* Reads four hex digits, or "----" as 0. */
uint16_t data_file_character(DataFile *file);
/* Reads a word as one to `room` characters: their UTF-8, or four hex digits for one. */
size_t data_file_spell(const DataFile *file, const char *word, uint16_t *characters, size_t room);
_Noreturn void data_file_expected(const DataFile *file, const char *what);

#endif
