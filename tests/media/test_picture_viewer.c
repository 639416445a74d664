/* Every pixel of a frame, the border included, against what the picture file means. */
#include <stdlib.h>

#include "demo/showroom.h"
#include "media/picture.h"

enum { LINE_SIZE = 160, SPU_SIZE = 51104, SPECTRUM_LINES = 199, FRAMES_TO_APPEAR = 10, BLANKED_ROW = 274 };

static uint8_t file[SPU_SIZE];

static Machine *show(size_t size, MachineConfig config)
{
    static Picture picture;
    Error error;
    ck_assert_msg(picture_parse(&picture, file, size, &error), "%s", error.text);
    uint8_t *cartridge = picture_cartridge(&picture, &config.cartridge_size, &error);
    config.cartridge = cartridge;
    config.monochrome = picture.mode == PICTURE_HIGH;
    Machine *machine = showroom_create(config);
    free(cartridge);
    rig_run_frames(machine, FRAMES_TO_APPEAR);
    return machine;
}

static void fill(size_t start, size_t end, unsigned mask, uint32_t seed)
{
    for (size_t at = start; at < end; at += 2)
        store_be16(file + at, (uint16_t)(random_next(&seed) >> 8 & mask));
}

/* Line 1 is the picture's first. Above and below it, all is black. */
static unsigned spu_entry(int line, int entry)
{
    if (line < 1 || line > SPECTRUM_LINES)
        return 0;
    return load_be16(&file[PICTURE_SCREEN_SIZE + (size_t)((line - 1) * 48 + entry) * 2]);
}

/* The rule that the format's documents give. The border is colour 0, which takes the next line's value at
 * 321. */
static unsigned spu_colour(int x, int line)
{
    bool inside = x >= 0 && x < 320 && line >= 1 && line <= SPECTRUM_LINES;
    int number = inside ? colour_number(&file[(size_t)line * LINE_SIZE], x, 4) : 0;
    int change = number % 2 ? 10 * number - 5 : 10 * number + 1;
    if (x > 320)
        return spu_entry(line + 1, 0);
    return spu_entry(line, number + (x < change ? 0 : x < change + 160 ? 16 : 32));
}

START_TEST(spectrum_512_shows_48_colours_a_line)
{
    fill(LINE_SIZE, PICTURE_SCREEN_SIZE, 0xFFFF, 512 + _i);
    fill(PICTURE_SCREEN_SIZE, SPU_SIZE, _i == SHOWROOM_STE ? 0xFFF : 0x777, 48 + _i);
    Machine *machine = show(SPU_SIZE, showroom_config(_i));
    /* The E clock delays the VBL differently in each of five frames. */
    for (int frame = 0; frame < 5; frame++) {
        for (int y = 0; y < FRAME_HEIGHT; y++) {
            for (int x = 0; x < 2 * FRAME_WIDTH; x++)
                expect_pixel(machine, x, y, shown_colour(spu_colour(x / 2 - LEFT_BORDER, y - TOP_BORDER)));
        }
        machine_run_frame(machine);
    }
    machine_destroy(machine);
}
END_TEST

enum { DEGAS_HEADER = 34, DEGAS_SIZE = 32034 };

static Machine *show_degas(PictureMode mode, unsigned colour_mask, int machine_number)
{
    store_be16(file, mode);
    fill(2, DEGAS_HEADER, colour_mask, 16);
    file[3] |= 1; /* black on white, in mono */
    fill(DEGAS_HEADER, DEGAS_SIZE, 0xFFFF, 320);
    return show(DEGAS_SIZE, showroom_config(machine_number));
}

START_TEST(low_and_medium_resolution_show_their_palettes)
{
    PictureMode mode = _i % 2 ? PICTURE_MEDIUM : PICTURE_LOW;
    Machine *machine = _i < 2 ? show_degas(mode, 0x777, 2) : show_degas(mode, 0xFFF, SHOWROOM_STE);
    for (int y = 0; y < BLANKED_ROW; y++) {
        for (int x = 0; x < 2 * FRAME_WIDTH; x++) {
            int across = x - 2 * LEFT_BORDER, down = y - TOP_BORDER, number = 0;
            if (across >= 0 && across < 640 && down >= 0 && down < 200) {
                const uint8_t *line = &file[DEGAS_HEADER + (size_t)down * LINE_SIZE];
                number =
                    mode == PICTURE_LOW ? colour_number(line, across / 2, 4) : colour_number(line, across, 2);
            }
            expect_pixel(machine, x, y, shown_colour(load_be16(&file[2 + (size_t)number * 2])));
        }
    }
    machine_destroy(machine);
}
END_TEST

START_TEST(high_resolution_shows_on_the_mono_monitor)
{
    Machine *machine = show_degas(PICTURE_HIGH, 0x777, _i ? SHOWROOM_STE : 2);
    for (int y = 0; y < MACHINE_MONO_HEIGHT; y++) {
        for (int x = 0; x < MACHINE_MONO_WIDTH; x++)
            expect_pixel(machine, x, y,
                         colour_number(&file[DEGAS_HEADER + (size_t)y * 80], x, 1) ? 0 : 0xFFF);
    }
    machine_destroy(machine);
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("picture viewer", &test_case);
    tcase_add_loop_test(test_case, spectrum_512_shows_48_colours_a_line, 0, SHOWROOM_MACHINES);
    tcase_add_loop_test(test_case, low_and_medium_resolution_show_their_palettes, 0, 4);
    tcase_add_loop_test(test_case, high_resolution_shows_on_the_mono_monitor, 0, 2);
    return suite;
}
