/* firmware IMAGE.bin runs an image in bare Unicorn, with no hook, up to its first WFI. */
#include <stdio.h>

#ifdef WITH_UNICORN
#include <unicorn/unicorn.h>

int main(int count, char **words)
{
    enum { FLASH = 0x08000000, RAM = 0x20000000, RCC = 0x40021000, SIZE = 1 << 16 };
    static uint32_t image[SIZE / 4];
    uc_engine *engine;
    FILE *file = count == 2 ? fopen(words[1], "rb") : NULL;
    if (!file)
        return 1;
    size_t size = fread(image, 1, sizeof image, file);
    fclose(file);
    return uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &engine) ||
           uc_ctl_set_cpu_model(engine, UC_CPU_ARM_CORTEX_M3) ||
           uc_mem_map(engine, FLASH, SIZE, UC_PROT_ALL) ||
           uc_mem_map(engine, RAM, SIZE, UC_PROT_ALL) ||
           uc_mem_map(engine, RCC, SIZE, UC_PROT_ALL) || uc_mem_write(engine, FLASH, image, size) ||
           uc_reg_write(engine, UC_ARM_REG_SP, &image[0]) ||
           uc_emu_start(engine, image[1], 0, 0, 0) || uc_close(engine);
}
#else
int main(void)
{
    return fputs("this build lacks Unicorn\n", stderr);
}
#endif
