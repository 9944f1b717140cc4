/* Ports, and the EXTI lines that watch them. */
#include "stm32_internal.h"

enum {
    LINES = 16,
    WRITE_CYCLES = 24, /* a call of the HAL, from flash with wait states */

    MANY_TOGGLES = 16,
    INTERRUPTS = 0x10000,
    RISING = 0x100000,
    FALLING = 0x200000
};

GPIO_TypeDef vps_ports[VPS_PORTS];
volatile uint16_t vps_exti_pending;

static struct {
    uint16_t latch;   /* the output register as it was last applied */
    uint16_t written; /* in a test for the PC, a pin drives once it is written */
    uint16_t inputs, outputs, open_drain, alternate;
    uint8_t idle_toggles; /* of pins that were never set up */
} ports[VPS_PORTS];

static struct {
    int port;
    uint32_t mode;
    bool rose;
} lines[LINES];

static uint16_t enabled;
static bool registers_used;

VPS_DEFAULT(HAL_GPIO_EXTI_Rising_Callback, uint16_t pin)
VPS_DEFAULT(HAL_GPIO_EXTI_Falling_Callback, uint16_t pin)
VPS_DEFAULT(HAL_GPIO_EXTI_Callback, uint16_t pin)

VPS_WEAK vps_vector EXTI0_IRQHandler, EXTI1_IRQHandler, EXTI2_IRQHandler, EXTI3_IRQHandler,
    EXTI4_IRQHandler, EXTI5_IRQHandler, EXTI6_IRQHandler, EXTI7_IRQHandler, EXTI8_IRQHandler,
    EXTI9_IRQHandler, EXTI10_IRQHandler, EXTI11_IRQHandler, EXTI12_IRQHandler, EXTI13_IRQHandler,
    EXTI14_IRQHandler, EXTI15_IRQHandler, EXTI0_1_IRQHandler, EXTI2_3_IRQHandler,
    EXTI2_TSC_IRQHandler, EXTI4_15_IRQHandler, EXTI9_5_IRQHandler, EXTI15_10_IRQHandler;

static vps_vector *vector_of(int line)
{
    static vps_vector *const own[LINES] = {
        EXTI0_IRQHandler,  EXTI1_IRQHandler,  EXTI2_IRQHandler,  EXTI3_IRQHandler,
        EXTI4_IRQHandler,  EXTI5_IRQHandler,  EXTI6_IRQHandler,  EXTI7_IRQHandler,
        EXTI8_IRQHandler,  EXTI9_IRQHandler,  EXTI10_IRQHandler, EXTI11_IRQHandler,
        EXTI12_IRQHandler, EXTI13_IRQHandler, EXTI14_IRQHandler, EXTI15_IRQHandler};
    static const struct {
        IRQn_Type lines;
        vps_vector *vector;
    } shared[] = {{EXTI0_1_IRQn, EXTI0_1_IRQHandler},     {EXTI2_3_IRQn, EXTI2_3_IRQHandler},
                  {EXTI2_TSC_IRQn, EXTI2_TSC_IRQHandler}, {EXTI4_15_IRQn, EXTI4_15_IRQHandler},
                  {EXTI9_5_IRQn, EXTI9_5_IRQHandler},     {EXTI15_10_IRQn, EXTI15_10_IRQHandler}};
    for (size_t i = 0; i < VPS_COUNT(shared); i++)
        if (shared[i].vector && shared[i].lines >> line & 1)
            return shared[i].vector;
    return own[line];
}

void HAL_GPIO_EXTI_IRQHandler(uint16_t pin)
{
    uint16_t pending = vps_exti_pending & pin;
    if (!pending)
        return;
    __HAL_GPIO_EXTI_CLEAR_IT(pin);
    HAL_GPIO_EXTI_Callback(pin);
    if (lines[__builtin_ctz(pending)].rose)
        HAL_GPIO_EXTI_Rising_Callback(pin);
    else
        HAL_GPIO_EXTI_Falling_Callback(pin);
}

static void serve_lines(void *context)
{
    for (int line = 0; line < LINES; line++) {
        if (!((vps_exti_pending & enabled) >> line & 1))
            continue;
        vps_vector *vector = vector_of(line);
        if (vector)
            vector();
        else
            HAL_GPIO_EXTI_IRQHandler((uint16_t)(1 << line));
    }
}

static vps_task interrupt = {.run = serve_lines};

void vps_gpio_changed(int pin, bool level)
{
    int line = pin % LINES;
    uint32_t wanted = INTERRUPTS | (level ? RISING : FALLING);
    if (lines[line].port != pin / LINES || (lines[line].mode & wanted) != wanted)
        return;
    lines[line].rose = level;
    vps_exti_pending |= (uint16_t)(1 << line);
    if (enabled >> line & 1)
        vps_raise(&interrupt);
}

void vps_enable_exti(uint16_t set, bool on)
{
    enabled = on ? enabled | set : enabled & ~set;
    if (vps_exti_pending & enabled)
        vps_raise(&interrupt);
}

/* Drivers pass NULL for a signal that is not wired. */
static int number_of(const GPIO_TypeDef *port)
{
    uintptr_t number = ((uintptr_t)port - (uintptr_t)vps_ports) / sizeof *port;
    return number < VPS_PORTS ? (int)number : -1;
}

static void drive(int port, uint16_t pins)
{
    uint16_t high = ports[port].latch;
    uint16_t driven = (ports[port].outputs | ports[port].written) & ~ports[port].inputs &
                      ~(ports[port].open_drain & high);
    for (; pins; pins &= pins - 1) {
        int bit = __builtin_ctz(pins);
        vps_pin_drive(port * LINES + bit, driven >> bit & 1 ? high >> bit & 1 : VPS_FLOATING);
    }
}

static void write_pins(int port, uint16_t pins, uint16_t levels)
{
    uint16_t unset = pins & ~(ports[port].outputs | ports[port].inputs | ports[port].written);
    uint16_t toggled = unset & (ports[port].latch ^ levels);
    ports[port].latch = (ports[port].latch & ~pins) | (levels & pins);
    if (unset && !vps_switches_clocks())
        ports[port].written |= pins;
    else if (toggled && ++ports[port].idle_toggles == MANY_TOGGLES)
        vps_finding("warning peripheral-setup",
                    "enable the port's clock, and then call HAL_GPIO_Init",
                    "P%c%d is written, and is not set up as an output, so it does not move",
                    'A' + port, __builtin_ctz(toggled));
    vps_ports[port].vps_output[0] = ports[port].latch;
    drive(port, pins);
}

void vps_gpio_settle(void)
{
    for (int port = 0; registers_used && port < VPS_PORTS; port++) {
        GPIO_TypeDef *registers = &vps_ports[port];
        uint32_t output = registers->vps_output[0], set = registers->vps_set_reset[0];
        uint32_t reset = set >> 16 | registers->vps_reset[0];
        uint16_t pins = (uint16_t)((output ^ ports[port].latch) | set | reset);
        registers->vps_set_reset[0] = registers->vps_reset[0] = 0;
        if (pins)
            write_pins(port, pins, (uint16_t)((output & ~reset) | set));
    }
}

int vps_gpio_write(void)
{
    registers_used = true;
    vps_spend(2);
    return 0;
}

int vps_gpio_read(void)
{
    vps_poll();
    for (int port = 0; port < VPS_PORTS; port++) {
        uint32_t levels = 0;
        for (int bit = 0; bit < LINES; bit++)
            levels |= (uint32_t)vps_pin_sample(port * LINES + bit) << bit;
        vps_ports[port].vps_input[0] = levels;
    }
    return 0;
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *settings)
{
    int number = number_of(port);
    uint16_t pins = (uint16_t)settings->Pin;
    uint32_t mode = settings->Mode;
    vps_spend(WRITE_CYCLES);
    if (number < 0)
        return;
    if (vps_switches_clocks() && !vps_has_clock("GPIO", 'A' + number)) {
        vps_finding("warning peripheral-setup", "call __HAL_RCC_GPIOx_CLK_ENABLE first",
                    "GPIO%c is set up while its clock is off, so that has no effect", 'A' + number);
        return;
    }
    MODIFY_REG(ports[number].alternate, pins,
               mode == GPIO_MODE_AF_PP || mode == GPIO_MODE_AF_OD ? pins : 0);
    bool output = mode == GPIO_MODE_OUTPUT_PP || mode == GPIO_MODE_OUTPUT_OD;
    MODIFY_REG(ports[number].outputs, pins, output ? pins : 0);
    MODIFY_REG(ports[number].inputs, pins, output ? 0 : pins);
    MODIFY_REG(ports[number].open_drain, pins, mode == GPIO_MODE_OUTPUT_OD ? pins : 0);
    drive(number, pins);
    for (int line = 0; line < LINES; line++) {
        if (!(pins >> line & 1))
            continue;
        vps_pin_pull_down(number * LINES + line, settings->Pull == GPIO_PULLDOWN);
        if (mode & INTERRUPTS || lines[line].port == number) {
            lines[line].port = number;
            lines[line].mode = mode;
        }
    }
}

int vps_alternate_pins(void)
{
    int count = 0;
    for (int port = 0; port < VPS_PORTS; port++)
        count += ports[port].alternate ? __builtin_popcount(ports[port].alternate) : 0;
    return count;
}

void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins)
{
    HAL_GPIO_Init(port, &(GPIO_InitTypeDef){.Pin = pins, .Mode = GPIO_MODE_INPUT});
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    vps_spend(WRITE_CYCLES);
    if (number_of(port) >= 0)
        write_pins(number_of(port), pins, state == GPIO_PIN_RESET ? 0 : pins);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    vps_spend(WRITE_CYCLES);
    if (number_of(port) >= 0)
        write_pins(number_of(port), pins, (uint16_t)~ports[number_of(port)].latch);
}

GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins)
{
    vps_poll();
    for (; pins && number_of(port) >= 0; pins &= pins - 1)
        if (vps_pin_sample(number_of(port) * LINES + __builtin_ctz(pins)))
            return GPIO_PIN_SET;
    return GPIO_PIN_RESET;
}
