/* The options of a session, parsed. */
#ifndef VP_SETTINGS_H
#define VP_SETTINGS_H

#include "bus/roles.h"
#include "checks/findings.h"
#include "glass/compare.h"
#include "session/files.h"

typedef enum {
    VP_TEXT_PANEL,
    VP_TEXT_MAP,
    VP_TEXT_SPI,
    VP_TEXT_SCRIPT,
    VP_TEXT_EXPECT,
    VP_TEXT_FRAMES, /* a folder that is written */
    VP_TEXT_PNG,    /* from here on they name files that are written */
    VP_TEXT_DIFF,
    VP_TEXT_REPORT,
    VP_TEXT_JUNIT,
    VP_TEXT_RECORD,
    VP_TEXT_GIF,
    VP_TEXT_COUNT
} vp_text_option;

typedef enum { VP_LIST_TEXT, VP_LIST_BUS, VP_LIST_JSON, VP_LIST_NOTHING } vp_list_format;
typedef enum { VP_START_AUTO, VP_START_POWER_ON, VP_START_RUNNING } vp_start_state;

enum { VP_FAIL_NEVER = VP_ERROR + 1 };

typedef struct {
    char *text[VP_TEXT_COUNT]; /* NULL when not given */
    vp_map map;
    double sample_rate;
    uint8_t address;
    uint32_t seed;
    vp_start_state start;
    vp_time at, until; /* VP_NEVER when not given */
    vp_look look;
    int scale, turns;
    bool scanned, has_colour;
    vp_colour colour;
    vp_tolerance tolerance;
    bool update, call_chain;
    int fail_on; /* the least severity that fails; VP_UNSET if not given */
    bool disabled[VP_FINDING_KINDS];
    vp_list_format format;
} vp_settings;

vp_settings vp_default_settings(void);
bool vp_settings_set(vp_settings *settings, const char *option, const char *value, vp_error *error);

/* Refuses options that contradict each other, and files that cannot be written. */
bool vp_settings_validate(vp_settings *settings, vp_error *error);

/* Adds all the files that the options name, and fails if two of them collide. */
bool vp_settings_add_files(const vp_settings *settings, vp_files *files, vp_error *error);

/* The role of the file that this option names. */
vp_file_role vp_settings_file_role(vp_text_option option);

void vp_settings_free(vp_settings *settings);

#endif
