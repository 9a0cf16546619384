/* What can come between the shift register and the TV. */
#ifndef RTL_MODEL_VIDEO_MODS_H
#define RTL_MODEL_VIDEO_MODS_H

#include "rtl_model/ula/ula.h"

enum {
    /* One emulator's figure. No measurement is known. */
    BACK_PORCH_CLOCKS = 16
};

/* The 2C210E is the 2C184E with black after HSYNC, for sets that take their black level there. */
PER_EDGE uint8_t ula_2c210e_video(const ula *chip, uint8_t video)
{
    const uint8_t since_hsync = (uint8_t)(chip->hcount - ULA_HSYNC_START - ULA_HSYNC_CLOCKS);
    return video != ZX_VIDEO_SYNC && since_hsync < BACK_PORCH_CLOCKS ? ZX_VIDEO_BLACK : video;
}

/* An inverter after pin 16. It passes sync. */
PER_EDGE uint8_t inverted_video(uint8_t video)
{
    return video == ZX_VIDEO_SYNC ? video : (uint8_t)(ZX_VIDEO_BLACK + ZX_VIDEO_WHITE - video);
}

#endif
