#include "sim/tv/screenshot.h"

#include "sim/util/memory.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>

bool screenshot_write(const tv_frame *frame, output_file *file, zx_error *error)
{
    static const uint8_t grey[] = {
        [ZX_VIDEO_SYNC] = SCREENSHOT_SYNC,
        [ZX_VIDEO_BLACK] = SCREENSHOT_BLACK,
        [ZX_VIDEO_WHITE] = SCREENSHOT_WHITE,
    };
    png_image image = {
        .version = PNG_IMAGE_VERSION,
        .width = TV_WIDTH,
        .height = frame->lines,
        .format = PNG_FORMAT_GRAY,
    };

    uint8_t *pixels = allocate(frame->lines, TV_WIDTH);
    for (size_t y = 0; y < frame->lines; y++) {
        for (size_t x = 0; x < TV_WIDTH; x++)
            pixels[y * TV_WIDTH + x] = grey[frame->level[y][x]];
    }
    const bool written = png_image_write_to_stdio(&image, file->stream, 0, pixels, 0, NULL);
    const int cause = errno;
    free(pixels);
    return written || output_fail(file, cause, error);
}
