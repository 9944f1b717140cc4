/* A simulated MCU's connection to vpanel, on the MCU's clock. Before link_connect, traffic goes
 * nowhere and nothing answers. */
#ifndef RUNNER_LINK_H
#define RUNNER_LINK_H

#include "base/text.h"
#include "chains.h"
#include "vpanel_client.h"

typedef struct {
    const char *name, *pin_names; /* for messages */
    vp_time (*now)(void);
    void (*check_in_at)(vp_time time); /* replaces the time that was given before */
    /* Both are false if the chip has no such pin. */
    bool (*drive_pin)(const char *pin, char level);
    bool (*wire_pin)(const char *pin, const char *role);
    void (*serial_arrived)(void);
    site_id (*site)(void); /* the call chain of the instruction that is running */
} link_mcu;

extern vpanel_client panel;

/* `image_path` is the ELF file that call chains refer to, or NULL. */
bool link_connect(const link_mcu *mcu, const char *image_path);
bool link_is_connected(void);

/* Asks for the wiring. Call it once the pins' other names have been sent. */
bool link_ask_wiring(void);

/* Lets vpanel catch up, and takes what it has for the firmware. False when the run is over. */
bool link_check_in(void);

/* Brings the firmware's inputs up to date, if a pin has changed since the last time. */
void link_sync_pins(void);

/* The running code's call chain, for the bytes that it sends. In a long burst it is not looked up
 * again. */
site_id link_site(void);

/* `index` is any number below 256 that belongs to this pin alone. */
void link_pin(int index, const char *name, char level);

/* The firmware waits for this edge on an input, from which vpanel may infer FR or IRQ. */
void link_pin_interrupt(const char *name, bool is_rising);

/* While an SPI has bytes left to send, vpanel reports a change of D/C or chip select. */
void link_spi_is_busy(const char *bus, bool is_busy);

/* Bytes that began at `start`. An SPI byte is reported at its end, when the panel looks at D/C;
 * `bus` is a name that lasts. The result is what came back on MISO. */
uint8_t link_spi_byte(const char *bus, vp_time start, uint32_t hertz, uint8_t byte, site_id site);
bool link_i2c_begin(vp_time start, uint32_t hertz, uint8_t address_byte, site_id site); /* acked? */
void link_i2c_write(vp_time start, uint8_t byte, site_id site);
uint8_t link_i2c_read(vp_time start);
void link_i2c_end(void);

/* Reports a fault that only the MCU shows. `kind` is "[warning] ID", and the text is
 * "MESSAGE | FIX". The same text is sent once. */
void link_finding(site_id site, const char *kind, const char *format, ...) VP_PRINTF(3);

#endif
