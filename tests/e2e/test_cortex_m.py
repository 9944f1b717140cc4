"""The core under `vpanel firmware`: exceptions, faults and time. Expected values are from the
ARMv7-M Architecture Reference Manual and the RCC and timer chapters of ST's reference manuals."""
import re
from pathlib import Path

import pytest
from harness import BUILD, vpanel
from stm32 import build, convert

pytestmark = pytest.mark.skipif(not (BUILD / "lib/vpanel/vpanel-cortex-m").exists(),
                                reason="this build lacks Unicorn")

FPU = ("-mfloat-abi=hard", "-mfpu=fpv4-sp-d16")


def run(family, source, *flags, until="1s", options=(), **more):
    return vpanel("firmware", build(family, source, *flags), "--mcu", f"stm32{family}",
                  "--until", until, *options, **more)


def test_priorities_masks_and_nesting():
    said = run("F1", r"""
        #define BASEPRI(level) __asm volatile("msr basepri, %0; isb" :: "r"(level))
        void on_irq(void) {
            int irq = running_irq();
            put('a' + irq);
            if (irq == 1) PEND_IRQ(2), PEND_IRQ(0);
            put('A' + irq); }
        int main(void) {
            SET_PRIORITY(0, 0x40); SET_PRIORITY(1, 0x50); SET_PRIORITY(2, 0x80);
            PEND_IRQ(1); put('1'); R(0xE000E100) = 7; BARRIER; put(' ');
            R(0xE000ED0C) = 0x05FA0500; PEND_IRQ(1); put(' '); /* 0x40 and 0x50 in one group */
            BASEPRI(0x80); PEND_IRQ(2); PEND_IRQ(0); put('2'); BASEPRI(0); put(' ');
            __asm volatile("cpsid i"); PEND_IRQ(2); PEND_IRQ(0); __asm volatile("wfi"); put('3');
            __asm volatile("cpsie i; isb"); put(' ');
            R(0xE000E180) = 1; PEND_IRQ(0); R(0xE000E280) = 1; ENABLE_IRQ(0); BARRIER;
            put('4'); }""")
    assert said.stdout == "1baABcC bBaAcC aA2cC 3aAcC 4"


SWITCHER = r"""
    static uint32_t stacks[2][256], *saved[2], current;
    static volatile uint32_t done[2], results[2];
    static void task(uint32_t index) {
        NUMBER sum = 0;
        for (int i = 0; i < 100000; i++) { sum += i & 1 ? index + 1 : 0; __asm volatile(""); }
        results[index] = sum; done[index] = 1;
        AWAIT(done[!index] && !index);
        __asm volatile("svc 0"); for (;;); }
    uint32_t *choose(uint32_t *sp) { saved[current % 2] = current ? sp : saved[0];
        return saved[++current % 2]; }
    __attribute__((naked)) void on_pendsv(void) { __asm(".syntax unified\n" SWITCH); }
    void on_systick(void) { volatile NUMBER spoiler = 3; spoiler *= spoiler; ICSR = 1 << 28; }
    void on_svc(void) { uint32_t control; __asm volatile("mrs %0, control" : "=r"(control));
        print(results[0]); print(results[1]); print(current > 50); print(control & 3);
        print(((uint32_t)__builtin_return_address(0) & 0xFF)); }
    int main(void) {
        R(0xE000ED88) = 15 << 20; R(0xE000ED20) = 0xFF << 16;
        for (int i = 0; i < 2; i++) {
            uint32_t *frame = stacks[i] + 240;
            frame[0] = i; frame[6] = (uint32_t)task & ~1; frame[7] = 1 << 24;
            saved[i] = frame - SAVED; frame[-1] = 0xFFFFFFFD; }
        __asm volatile("msr psp, %0" :: "r"(stacks[0] + 64));
        SYSTICK_LOAD = 1999; SYSTICK_CTRL = 7;
        __asm volatile("msr control, %0" :: "r"(UNPRIVILEGED)); }"""
WITH_FPU = ("mrs r0, psp; tst lr, #16; it eq; vstmdbeq r0!, {s16-s31}; stmdb r0!, {r4-r11, lr}; "
            "bl choose; ldmia r0!, {r4-r11, lr}; tst lr, #16; it eq; vldmiaeq r0!, {s16-s31}; "
            "msr psp, r0; bx lr")
ON_M0 = ("mrs r0, psp; subs r0, #20; mov r1, r0; stmia r1!, {r4-r7}; bl choose; "
         "ldmia r0!, {r4-r7}; adds r0, #4; msr psp, r0; movs r0, #2; mvns r0, r0; bx r0")


@pytest.mark.parametrize("family, switch, flags, exc_return", [
    ("F4", WITH_FPU, (*FPU, "-DNUMBER=float", "-DSAVED=9", "-DUNPRIVILEGED=1"), "1 237"),
    ("F0", ON_M0, ("-DNUMBER=int", "-DSAVED=5", "-DUNPRIVILEGED=0"), "0 253")], ids=["m4", "m0"])
def test_two_tasks_keep_their_registers(family, switch, flags, exc_return):
    said = run(family, SWITCHER, f'-DSWITCH="{switch}"', "-O2", *flags)
    assert said.stdout == f"50000 100000 1 {exc_return} "


@pytest.mark.parametrize("family, statement, cause", [
    ("F1", "R(0x30000000) = 1", "wrote to 0x30000000"),
    ("F0", "sink = R(0x20010000)", "read from 0x20010000"),
    ("F0", "sink = R(sink + 0x20000000)", "unaligned access"),
    ("F4", "((void (*)(void))0x08000100)()", "jumped to 0x08000100"),
    ("F4", "((void (*)(void))0x30000001)()", "jumped to 0x30000000"),
    ("F1", '__asm volatile("udf 0")', "undefined instruction"),
    ("F0", '__asm volatile(".short 0xFB90, 0xF0F0")', "undefined instruction"),  # SDIV
    ("F1", '__asm volatile("bkpt 0xAB")', "semihosting"),
    ("F1", '__asm volatile("cpsid i; svc 0")', "SVC while")])
def test_a_hard_fault_is_status_3_with_its_line(family, statement, cause):
    said = run(family, f"""static volatile uint32_t sink; void draw(void) {{ sink = 1;
        {statement};
        sink = 2; }}
        int main(void) {{ put('!'); draw(); }}""", status=3)
    assert re.search(rf"HardFault.*{cause}.* in draw \(main.c:2\), called from main \(main.c:4\)",
                     said.stderr.splitlines()[-1])
    assert said.stdout == "!"


def test_a_stack_overflow_without_symbols_gives_the_address():
    image = build("F1", "int main(void) { volatile int depth[9]; depth[0] = main(); return 1; }")
    said = vpanel("firmware", convert(image, "ihex", "image.hex"), "--mcu", "stm32f1", status=3)
    assert re.search("wrote to 0x1FF.* in the code at 0x0800", said.stderr)


def test_a_reset_keeps_the_ram_and_clears_the_peripherals():
    said = run("F1", """int main(void) { print(R(APB1ENR)); print(R(0x20001000)++);
        for (volatile int i = 0; i < 999; i++);
        if (R(0x20001000) < 2) R(0xE000ED0C) = 0x05FA0004; }""")
    assert said.stdout == "0 0 0 1 "


# The PLL's settings, its source for the clock switch, and the rate that the manual gives for them.
@pytest.mark.parametrize("family, settings, switch, megahertz, options", [
    ("F0", "R(RCC + 4) = 10 << 18", "4, 2, 2", 48, ()),
    ("F1", "R(RCC + 4) = 0x1D0400", "4, 2, 2", 72, ()),
    ("F1", "R(RCC + 4) = 0x1F0480", "4, 2, 2", 36, ("--clock", "16MHz")),
    ("F4", "R(RCC + 4) = 1 << 22 | 336 << 6 | 8", "8, 2, 2", 168, ()),
    ("F4", "R(RCC + 4) = 0x415419; R(0x20001000) = 25000000", "8, 2, 2", 84, ()),
    ("G0", "R(RCC + 12) = 0x30000802", "8, 2, 3", 64, ()),
    ("G4", "R(RCC + 12) = 0x01005532", "8, 3, 2", 170, ()),
    ("L0", "R(RCC + 12) = 0x440000", "12, 3, 2", 32, ()),
    ("L4", "R(RCC + 12) = 0x01002801", "8, 3, 2", 80, ())])
def test_the_pll_sets_the_pace(family, settings, switch, megahertz, options):
    said = run(family, f"""#define RCC (APB1ENR & ~0x3FF)
        static void use_pll(int cfgr, int source, int shift) {{
            R(RCC) |= 1 << 24; AWAIT(R(RCC) >> 25 & 1); R(RCC + cfgr) |= source;
            AWAIT((R(RCC + cfgr) >> shift & 3) == source); }}
        void on_systick(void) {{ put('.'); }}
        int main(void) {{ {settings}; use_pll({switch});
            SYSTICK_LOAD = 999999; SYSTICK_CTRL = 7; }}""", until="1003ms", options=options)
    assert len(said.stdout) == megahertz


def test_delays_keep_their_length_when_they_are_skipped():
    """The cycle counter times each kind of delay, of 80,000 cycles."""
    said = run("F1", """#define CYCLES R(0xE0001004)
        #define TIMED(delay) { uint32_t start = CYCLES; delay; print(CYCLES - start); }
        static volatile int ticks;
        void on_irq(void) { R(TIM2 + 0x10) = 0; ticks++; }
        void on_systick(void) { ticks++; }
        int main(void) {
            R(0xE000EDFC) = 1 << 24; R(0xE0001000) = 1; R(APB1ENR) = 1;
            TIMED(AWAIT(CYCLES - start >= 80000));
            TIMED(SYSTICK_LOAD = 9999; SYSTICK_VAL = 0; SYSTICK_CTRL = 1;
                  AWAIT(SYSTICK_CTRL >> 16));
            TIMED(SYSTICK_LOAD = 99999; SYSTICK_VAL = 0; SYSTICK_CTRL = 5;
                  AWAIT(SYSTICK_VAL - 1 < 19999));
            TIMED(SYSTICK_LOAD = 7999; SYSTICK_VAL = 0; SYSTICK_CTRL = 7; AWAIT(ticks == 10));
            SYSTICK_CTRL = ticks = 0;
            TIMED(R(TIM2 + 0x28) = 7; R(TIM2 + 0x14) = R(TIM2) = 1; AWAIT(R(TIM2 + 0x24) >= 10000));
            TIMED(R(TIM2 + 0x34) = 10000; R(TIM2 + 0x14) = 1; R(TIM2 + 0x10) = 0;
                  AWAIT(R(TIM2 + 0x10) & 2));
            TIMED(R(TIM2 + 0x2C) = 999; R(TIM2 + 0x14) = 1; R(TIM2 + 0x10) = 0; R(TIM2 + 0x0C) = 1;
                  ENABLE_IRQ(28); while (ticks < 10) __asm("wfe")); }""")
    lengths = [int(word) for word in said.stdout.split()]
    assert len(lengths) == 7 and all(79990 <= length <= 81000 for length in lengths), lengths


def test_a_loop_that_works_is_not_skipped():
    said = run("F4", """static volatile int ticks; void on_systick(void) { ticks++; }
        int main(void) { R(0xE000ED88) = 15 << 20; SYSTICK_LOAD = 99999; SYSTICK_CTRL = 7;
            float count = 0; while (!ticks) count += 1;
            print(count); }""", "-O2", *FPU)
    assert 100000 / 20 < int(said.stdout) < 100000 / 4


def test_an_hour_of_waiting_ends():
    Path("steps").write_text("wait 3600s\n")
    said = run("F1", """static volatile int seconds; void on_systick(void) { seconds++; }
        int main(void) { SYSTICK_LOAD = 999999; SYSTICK_CTRL = 3; AWAIT(seconds == 3599);
            put('!'); }""", until="3600s", options=("--script", "steps"))
    assert said.stdout == "!"


def test_the_crc_unit_gives_the_catalogues_check_values():
    said = run("F0", """static void check(uint32_t control, uint32_t polynomial) {
            R(0x40023014) = polynomial; R(0x40023008) = control | 1;
            for (char digit = '1'; digit <= '9'; digit++) *(volatile char *)0x40023000 = digit;
            print(R(0x40023000)); }
        int main(void) { check(0, 0x04C11DB7); check(0xA0, 0x04C11DB7); check(8, 0x1021); }""")
    # CRC-32/MPEG-2, CRC-32/JAMCRC and CRC-16/CCITT-FALSE
    assert said.stdout == f"{0x0376E6E7} {0x340BC6D9} {0x29B1} "


@pytest.mark.parametrize("family, base, data, start", [
    ("F1", 0x40012400, 0x4C, "R(ADC + 8) = 0x10F; AWAIT(!(R(ADC + 8) & 12));"
                             "R(ADC + 8) |= 0x5E0000"),
    ("F0", 0x40012400, 0x40, "R(ADC + 8) = 1U << 31; AWAIT(!R(ADC + 8)); R(ADC + 8) = 1;"
                             "AWAIT(R(ADC) & 1); R(ADC + 12) = 0x2001; R(ADC + 8) |= 4")])
def test_the_adc_fills_a_buffer_by_dma(family, base, data, start):
    said = run(family, f"""static volatile uint16_t samples[4];
        void on_irq(void) {{ R(0x40020004) = 1; print(samples[2]); print(samples[3]); }}
        int main(void) {{ R(DMAENR) |= 1; ENABLE_IRQ(IS_F1 ? 11 : 9); R(0x4002000C) = 3;
            R(0x40020010) = ADC + {data}; R(0x40020014) = (uint32_t)samples; R(0x40020008) = 0x583;
            {start}; }}""", f"-DADC={base}")
    assert said.stdout == "2048 0 "


def test_the_calendar_passes_the_end_of_a_leap_february():
    said = run("F4", """int main(void) { R(0x4000280C) = 0x80; AWAIT(R(0x4000280C) & 0x40);
        R(0x40002800) = 0x235958; R(0x40002804) = 0x248229; R(0x4000280C) = 0;
        for (;;) { uint32_t time = R(0x40002800); AWAIT(R(0x40002800) != time);
            print(R(0x40002800)); print(R(0x40002804)); } }""", until="2500ms")
    assert said.stdout == f"{0x235959} {0x248229} 0 {0x24A301} "
