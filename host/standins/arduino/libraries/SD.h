/* A slot without a card. */
#ifndef VPS_SD_H
#define VPS_SD_H

#include <FS.h>
#include <SPI.h>

enum sdcard_type_t { CARD_NONE, CARD_MMC, CARD_SD, CARD_SDHC, CARD_UNKNOWN };

class SDClass : public FS
{
public:
    VPS_FAILING(begin)
    VPS_ANSWER(sdcard_type_t, CARD_NONE, cardType)
    VPS_ANSWER(uint64_t, 0, cardSize)
};

inline SDClass SD, SD_MMC;

#endif
