/* A read gives zeros, unless a scenario gives the selected device answers. */
#ifndef VPS_HARDWARE_SPI_H
#define VPS_HARDWARE_SPI_H

#include <hardware/irq.h>

__BEGIN_DECLS

typedef enum { SPI_CPHA_0, SPI_CPHA_1 } spi_cpha_t;
typedef enum { SPI_CPOL_0, SPI_CPOL_1 } spi_cpol_t;
typedef enum { SPI_LSB_FIRST, SPI_MSB_FIRST } spi_order_t;

#define SPI_SSPSR_TFE_BITS 0x01u
#define SPI_SSPSR_TNF_BITS 0x02u
#define SPI_SSPSR_BSY_BITS 0x10u
#define SPI_SSPICR_RORIC_BITS 0x01u
#define SPI_SSPDMACR_TXDMAE_BITS 0x02u

typedef struct {
    io_rw_32 dr, sr;
    io_rw_32 icr, dmacr; /* without effect */
} spi_hw_t;

typedef struct spi_inst {
    uint divider; /* of clk_peri; 0 before spi_init */
    uint8_t bits, mode;
} spi_inst_t;

extern spi_inst_t vps_spis[2];
#define spi0 (&vps_spis[0])
#define spi1 (&vps_spis[1])
#define spi_default (&vps_spis[PICO_DEFAULT_SPI])
#define spi_get_index(spi) ((uint)((spi) == spi1))

uint spi_init(spi_inst_t *spi, uint baud);
void spi_deinit(spi_inst_t *spi);
uint spi_set_baudrate(spi_inst_t *spi, uint baud);
void spi_set_format(spi_inst_t *spi, uint bits, spi_cpol_t polarity, spi_cpha_t phase,
                    spi_order_t order);
uint spi_get_baudrate(const spi_inst_t *spi);

spi_hw_t *spi_get_hw(const spi_inst_t *spi);
#define spi_get_const_hw spi_get_hw
#define spi_get_dreq(spi, is_tx) (DREQ_SPI0_TX + 2 * spi_get_index(spi) + !(is_tx))
#define spi_is_busy(spi) ((spi_get_hw(spi)->sr & SPI_SSPSR_BSY_BITS) != 0)
#define spi_is_writable(spi) ((spi_get_hw(spi)->sr & SPI_SSPSR_TNF_BITS) != 0)
#define spi_is_readable(spi) ((void)(spi), false)

int spi_write_blocking(spi_inst_t *spi, const uint8_t *bytes, size_t count);
int spi_write16_blocking(spi_inst_t *spi, const uint16_t *words, size_t count);
int spi_write_read_blocking(spi_inst_t *spi, const uint8_t *out, uint8_t *in, size_t count);
int spi_read_blocking(spi_inst_t *spi, uint8_t filler, uint8_t *in, size_t count);

__END_DECLS

#endif
