/* Chooses the command for a file that is named without one, or dropped on the window. */
#ifndef CLI_FILE_KIND_H
#define CLI_FILE_KIND_H

/* "firmware" or "replay". */
const char *cli_command_for_file(const char *path);

#endif
