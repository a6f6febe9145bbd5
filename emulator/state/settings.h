#ifndef PLATEN_EMULATOR_STATE_SETTINGS_H
#define PLATEN_EMULATOR_STATE_SETTINGS_H

/* Numbers that a printer keeps in non-volatile memory. */

#include "emulator/state/command.h"

/* The high byte of a PLATEN_RECORD_SETTING record's key. These are stored: never renumber them. */
typedef enum SettingGroup {
    SETTING_MEMORY_SWITCH = 1,
    SETTING_CUSTOM_VALUE = 2,
    SETTING_MARK_PRINT_OFFSET = 3, /* By slot. */
    SETTING_MARK_CUT_OFFSET = 4,
    SETTING_MARK_POWER_ON_SLOT = 5,
    SETTING_MARK_CORRECTION = 6,
    SETTING_SERIAL_PORT = 7, /* From 0: baud rate, parity, flow control, data bits. */
    SETTING_LOGO = 8,        /* By LogoSetting. */
} SettingGroup;

/* If it was never saved: the profile's for a custom value, and otherwise 0. */
int setting_load(const Printer *printer, SettingGroup group, uint8_t number);
void setting_save(Printer *printer, SettingGroup group, uint8_t number, int value);

/* Takes the black-mark offsets from a slot; slot 0 holds zeros. */
void settings_load_marks(Printer *printer, uint8_t slot);
void settings_apply_at_power_on(Printer *printer);
/* Lays what GS ( E has saved over the modes of the profile. */
void settings_apply_to_modes(Printer *printer);

#endif
