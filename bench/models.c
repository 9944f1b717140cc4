/* How fast each model takes full frames, sent as the usual drivers send them, with the addressing
 * commands and with time passing. Prints a line of "megabytes a second, tab, name" for each. */
#include "base/memory.h"
#include "base/text.h"
#include "controllers/chip.h"
#include "controllers/timing.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#ifdef WITH_SIMAVR_PARTS
#include <dlfcn.h>
#include <parts/ssd1306_virt.h>
#include <sim_avr.h>
#endif

enum { ROUNDS = 40, BYTES_A_ROUND = 2 << 20, LARGEST_FRAME = 13 * 640 };

typedef struct {
    const char *name, *controller, *init;
    const char *address; /* sent before each piece */
    bool paged;          /* its first byte counts the pieces */
    size_t pieces, piece_size;
} workload;

static const workload workloads[] = {
    {"SSD1306, horizontal", "SSD1306", "20 00 A1 C8", "21 00 7F 22 00 07", false, 1, 1024},
    {"SSD1306, vertical", "SSD1306", "20 01 A1 C8", "21 00 7F 22 00 07", false, 1, 1024},
    {"SSD1306, page by page", "SSD1306", "20 02 A1 C8", "B0 10 00", true, 8, 128},
    {"SH1106, page by page", "SH1106", "A1 C8", "B0 10 02", true, 8, 128},
    {"SSD1327, A0 51", "SSD1327", "A0 51", "15 00 3F 75 00 7F", false, 1, 8192},
    {"SSD1327, A0 42", "SSD1327", "A0 42", "15 00 3F 75 00 7F", false, 1, 8192},
    {"SSD1327, vertical", "SSD1327", "A0 46", "15 00 3F 75 00 7F", false, 1, 8192},
    {"ST7528, A0", "ST7528", "A0 C8", "B0 10 00", true, 13, 640},
    {"ST7528, A1", "ST7528", "A1 C0", "B0 10 00", true, 13, 640},
    {"SSD7317, COM-page H", "SSD7317", "20 01 A1 C8", "21 00 7F 22 00 0B", false, 1, 1536},
    {"SSD7317, SEG-page H", "SSD7317", "20 00 A0 C8", "21 00 7F 22 00 0B", false, 1, 1536},
    {"ST7565, A1", "ST7565", "A1 C0", "B0 10 04", true, 8, 128},
    {"ST7567, A0", "ST7567", "A0 C8", "B0 10 00", true, 8, 128},
    {"UC1701, A0", "UC1701", "A0 C8", "B0 10 00", true, 8, 128},
    {"SSD1322, A0 14", "SSD1322", "A0 14 11", "15 1C 5B 75 00 3F 5C", false, 1, 8192},
    {"SSD1322, A0 06", "SSD1322", "A0 06 11", "15 1C 5B 75 00 3F 5C", false, 1, 8192},
    {"SSD1309, horizontal", "SSD1309", "20 00 A1 C8", "21 00 7F 22 00 07", false, 1, 1024},
    {"SSD1315, page by page", "SSD1315", "20 02 A1 C8", "B0 10 00", true, 8, 128},
    {"SH1107, A0", "SH1107", "A0 C0", "B0 10 00", true, 16, 128},
    {"SH1107, A1", "SH1107", "A1 C8", "B0 10 00", true, 16, 128},
    {"SSD1325, A0 52", "SSD1325", "A0 52", "15 00 3F 75 00 3F", false, 1, 4096},
    {"SSD1325, vertical", "SSD1325", "A0 56", "15 00 3F 75 00 3F", false, 1, 4096},
};

static uint8_t frame[LARGEST_FRAME];

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The best round counts: the others had to share the processor. */
static void measure(const char *name, void (*send_frame)(void *), void *model, size_t frame_size)
{
    size_t frames = BYTES_A_ROUND / frame_size;
    double best = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = cpu_seconds();
        for (size_t i = 0; i < frames; i++)
            send_frame(model);
        double speed = (double)(frames * frame_size) / (cpu_seconds() - start) / 1e6;
        best = VP_MAX(best, speed);
    }
    printf("%.0f\t%s\n", best, name);
}

typedef struct {
    const workload *work;
    uint8_t address[VP_MAX_COMMAND];
    size_t address_size;
    vp_chip chip;
} driver;

static void send_to_chip(void *context)
{
    driver *self = context;
    const workload *work = self->work;
    for (size_t piece = 0; piece < work->pieces; piece++) {
        if (work->paged)
            self->address[0] = (uint8_t)(0xB0 + piece);
        vp_chip_write_commands(&self->chip, self->address, self->address_size);
        vp_chip_write(&self->chip, VP_DATA, frame + piece * work->piece_size, work->piece_size);
        vp_chip_advance(&self->chip, self->chip.now + (vp_time)work->piece_size * VP_US);
    }
}

static void measure_model(const workload *work)
{
    static driver self;
    self.work = work;
    self.address_size = vp_bytes_of_hex(work->address, self.address, sizeof self.address);
    vp_chip_power_on(&self.chip, vp_controller_find(work->controller), (vp_straps){.mode = 1}, 1);
    vp_chip_write_hex(&self.chip, vp_controller_of(&self.chip)->power_up);
    vp_chip_write_hex(&self.chip, work->init);
    vp_chip_write_hex(&self.chip, "AF");
    measure(work->name, send_to_chip, &self, work->pieces * work->piece_size);
}

#ifdef WITH_SIMAVR_PARTS
/* A byte at a time, which is the only way that it has. */
static void send_to_simavr(void *context)
{
    const ssd1306_t *part = context;
    for (size_t i = 0; i < sizeof part->vram; i++)
        avr_raise_irq(part->irq + IRQ_SSD1306_SPI_BYTE_IN, frame[i]);
}

/* Loaded here and not linked, because its library needs OpenGL. */
static void measure_simavr(void)
{
    static ssd1306_t part;
    void *parts = dlopen("libsimavrparts.so.1", RTLD_LAZY);
    void (*init)(avr_t *, ssd1306_t *, int, int) = parts ? dlsym(parts, "ssd1306_init") : NULL;
    if (!init)
        return;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    init(avr, &part, 128, 64);
    part.addr_mode = SSD1306_ADDR_MODE_HORZ;
    part.di_pin = 1;
    send_to_simavr(&part);
    if (memcmp(part.vram, frame, sizeof part.vram) == 0)
        measure("simavr", send_to_simavr, &part, sizeof part.vram);
}
#endif

static void copy_frame(void *ram)
{
    static void *(*volatile const copy)(void *, const void *, size_t) = memcpy;
    copy(ram, frame, 1024);
}

int main(void)
{
    for (size_t i = 0; i < sizeof frame; i++)
        frame[i] = (uint8_t)(i * 2654435761u >> 13);
    measure("memcpy", copy_frame, (uint8_t[1024]){0}, 1024);
#ifdef WITH_SIMAVR_PARTS
    measure_simavr();
#endif
    for (size_t i = 0; i < VP_COUNT(workloads); i++)
        measure_model(&workloads[i]);
    return 0;
}
