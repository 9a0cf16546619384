#include "testbench/support/picture.h"

#include "testbench/support/testing.h"

#include <png.h>
#include <string.h>
#include <sys/param.h>

void picture_read(picture *image, const char *path)
{
    png_image file = {.version = PNG_IMAGE_VERSION};

    memset(image, 0, sizeof *image);
    REQUIRE(png_image_begin_read_from_file(&file, path));
    REQUIRE(file.width <= TV_MAX_WIDTH && file.height <= TV_MAX_LINES);
    file.format = PNG_FORMAT_GRAY;
    image->width = file.width;
    image->lines = file.height;
    REQUIRE(png_image_finish_read(&file, NULL, image->grey, TV_MAX_WIDTH, NULL));

    REQUIRE(png_image_begin_read_from_file(&file, path));
    file.format = PNG_FORMAT_RGB;
    REQUIRE(png_image_finish_read(&file, NULL, image->rgb, 3 * TV_MAX_WIDTH, NULL));
}

uint32_t picture_colour(const picture *image, unsigned x, unsigned y)
{
    const uint8_t *pixel = image->rgb[y][x];
    return (uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
}

area picture_ink(const picture *image)
{
    area ink = {.left = TV_WIDTH, .top = TV_MAX_LINES};
    unsigned right = 0;
    unsigned bottom = 0;

    for (unsigned y = 0; y < image->lines; y++) {
        for (unsigned x = 0; x < image->width; x++) {
            if (image->grey[y][x] != SCREENSHOT_BLACK)
                continue;
            ink.left = MIN(ink.left, x);
            ink.top = MIN(ink.top, y);
            right = MAX(right, x + 1);
            bottom = y + 1;
        }
    }
    return right ? (area){ink.left, ink.top, right - ink.left, bottom - ink.top} : (area){0};
}

void expect_bitmap(const picture *image, area place, const uint8_t *bitmap)
{
    unsigned ink = 0;

    for (unsigned y = 0; y < image->lines; y++) {
        for (unsigned x = 0; x < image->width; x++) {
            const unsigned column = x - place.left;
            const unsigned row = y - place.top;
            const bool inside = column < place.width && row < place.height;
            const bool set =
                inside && bitmap[(row * place.width + column) / 8] << column % 8 & 0x80;
            const uint8_t grey = image->grey[y][x];

            if (set != (grey == SCREENSHOT_BLACK) || (inside && grey == SCREENSHOT_SYNC))
                fail_msg("pixel %u of line %u is %u", x, y, grey);
            ink += set;
        }
    }
    assert_true(ink > 100);
}
