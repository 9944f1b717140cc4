/* What the command tables say about bytes that a chip may not expect. */
#ifndef VP_OPCODES_H
#define VP_OPCODES_H

#include "controllers/chip.h"

enum { VP_INIT_BYTES = 256 };

/* The first bytes that were sent as commands. */
typedef struct {
    int count;
    uint8_t bytes[VP_INIT_BYTES];
    uint8_t data_after[VP_INIT_BYTES]; /* how many data bytes follow each, up to 255 */
} vp_init_bytes;

/* How well they read as the commands of one controller. Each command counts once. */
typedef struct {
    int settings;    /* well-formed commands with an opcode of their own */
    int doubtful;    /* settings in a wide range of opcodes, or with unused bits set */
    int bad;         /* undefined commands, forbidden values, and data where none belongs */
    int bad_opcodes; /* those of them that cannot be the arguments of one mistyped command */
    int lead;        /* the most by which `settings` has been ahead of twice `bad` */
    int commands;
    bool switches_display;
    bool
        addresses_data; /* data follows a command that moves the pointer, or both windows are set */
} vp_fit;

/* `arguments` is the level of D/C at which to look for arguments. */
vp_fit vp_fit_of(const vp_controller *controller, const vp_init_bytes *init, vp_dc arguments);

/* The command at the start of the bytes. Its `command` is NULL if it is undefined or incomplete. */
vp_call vp_parse_call(const vp_controller *controller, int set, const uint8_t *bytes, size_t count);

/* Whether a defined command would change a register, or has an effect without arguments. */
bool vp_call_changes(const vp_chip *chip, const vp_call *call);

/* The bits of an argument that no field uses and the datasheet does not set. */
uint8_t vp_stray_bits(const vp_controller *controller, const vp_call *call, int at);

/* The command that a related controller has under this opcode, or NULL. */
const vp_command *vp_foreign_command(const vp_controller *controller, uint8_t opcode,
                                     const vp_controller **owner);

#endif
