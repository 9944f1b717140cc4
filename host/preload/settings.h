/* What `vpanel run` passes in the environment, and where vpanel's files are. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "preload.h"

enum { SOCKET_SETTING, SPI_SETTING, I2C_SETTING, NO_PI_SETTING, UNSERVED_SETTING, SETTING_COUNT };

bool under_vpanel(void);

/* Empty if it is not set. */
const char *setting(int which);

/* All of them as NAME=VALUE, for a child process. */
char *const *settings_as_environment(void);

/* The folder lib/vpanel. */
const char *shipped_folder(void);

/* Adds a line to what vpanel prints if the run ends with no traffic. */
void note_unserved(const char *what);

#endif
