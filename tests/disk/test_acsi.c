#include <string.h>

#include "base/bytes.h"
#include "support/disk_images.h"
#include "support/fdc_rig.h"
#include "support/one_process.h"

enum { BLOCKS = 5000000 };

static HardDisk *disk;
static Machine *machine;

static bool read_image(void *context, uint32_t number, uint8_t bytes[HARD_BLOCK_SIZE])
{
    (void)context;
    image_sector(bytes, HARD_BLOCK_SIZE, 0, 0, number);
    return true;
}

static void set_up(void)
{
    machine = fdc_rig_create(NULL);
    disk = hard_disk_create(BLOCKS, read_image, NULL);
    machine_attach_hard_disk(machine, 0, disk);
    fdc_prepare_dma(machine, false, 1);
}

static void tear_down(void)
{
    machine_destroy(machine);
    hard_disk_destroy(disk);
}

static void assert_buffer_holds(uint32_t first, unsigned count)
{
    uint8_t read[8 * 512], expected[512];
    fdc_copy_buffer(machine, read, sizeof read);
    for (size_t i = 0; i < count; i++) {
        read_image(NULL, first + i, expected);
        ck_assert_mem_eq(read + 512 * i, expected, 512);
    }
}

/* Four bytes do not leave the FIFO, so a driver asks four times. */
static uint8_t sense(void)
{
    fdc_prepare_dma(machine, false, 1);
    for (int i = 0; i < 4; i++)
        ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0x03 }, 6), 0);
    return machine_peek(machine, FDC_BUFFER);
}

START_TEST(only_an_attached_target_and_unit_0_answer)
{
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0 }, 6), 0);
    ck_assert_int_eq(acsi_run(machine, 3, (uint8_t[6]){ 0 }, 6), -1);
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0, 0x20 }, 6), 2);
    ck_assert_uint_eq(sense(), 0x25);
}
END_TEST

START_TEST(short_and_icd_commands_read_blocks)
{
    fdc_prepare_dma(machine, false, 8);
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[]){ 0x08, 0x12, 0x34, 0x56, 8, 0 }, 6), 0);
    assert_buffer_holds(0x123456, 8);
    fdc_prepare_dma(machine, false, 2);
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[]){ 0x1F, 0x28, 0, 0, 0x40, 0, 1, 0, 0, 2, 0 }, 11), 0);
    assert_buffer_holds(0x400001, 2);
}
END_TEST

START_TEST(it_tells_its_name_and_size)
{
    uint8_t reply[48];
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0x12, [4] = 48 }, 6), 0);
    fdc_copy_buffer(machine, reply, sizeof reply);
    ck_assert_uint_eq(reply[4], 31);
    ck_assert_mem_eq(reply + 8, "Lockstep", 8);

    fdc_prepare_dma(machine, false, 1);
    for (int i = 0; i < 2; i++)
        ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[11]){ 0x1F, 0x25 }, 11), 0);
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0x1A, [4] = 16 }, 6), 0);
    fdc_copy_buffer(machine, reply, sizeof reply);
    ck_assert_uint_eq(load_be32(reply), BLOCKS - 1);
    ck_assert_uint_eq(load_be32(reply + 4), 512);
    ck_assert_uint_eq(load_be32(reply + 16 + 4), BLOCKS);
}
END_TEST

START_TEST(errors_have_their_codes)
{
    uint8_t block[512] = { 0 };
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0x19 }, 6), 2);
    ck_assert_uint_eq(sense(), 0x20);
    ck_assert_int_eq(
        acsi_run(machine, 0, (uint8_t[]){ 0x1F, 0x28, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 2, 0 }, 11), 2);
    ck_assert_uint_eq(sense(), 0x21);
    disk->write_protected = true;
    ck_assert_int_eq(acsi_transfer_block(machine, true, 1, block), 2);
    ck_assert_uint_eq(sense(), 0x27);
}
END_TEST

START_TEST(writes_read_back_and_roll_back)
{
    uint8_t block[512], read[512];
    for (uint32_t number = 0; number < 200; number++) {
        image_sector(block, 512, 1, 0, number);
        ck_assert_int_eq(acsi_transfer_block(machine, true, number * 64, block), 0);
    }
    hard_disk_roll_back(disk, 100);
    for (uint32_t number = 0; number < 200; number++) {
        image_sector(block, 512, number < 100, 0, number < 100 ? number : number * 64);
        ck_assert_int_eq(acsi_transfer_block(machine, false, number * 64, read), 0);
        ck_assert_mem_eq(read, block, 512);
    }
}
END_TEST

START_TEST(random_commands_harm_nothing)
{
    uint32_t seed = 8;
    for (int i = 0; i < 20000; i++) {
        uint32_t value = random_next(&seed);
        rig_write_word(machine, DMA_MODE_PORT, value % 8 ? 0x0A | (i & 0x100) : 0x08 | (value >> 8 & 0x190));
        rig_write_word(machine, DMA_DATA_PORT, value >> 24 & (value & 0x10 ? 0x1F : 0x2F));
        fdc_idle(machine, value >> 16 & 0x1FF);
    }
    rig_write_word(machine, DMA_MODE_PORT, 0x8A);
    for (int i = 0; i < 16; i++)
        rig_write_word(machine, DMA_DATA_PORT, 0);
    ck_assert_int_eq(acsi_run(machine, 0, (uint8_t[6]){ 0 }, 6), 0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("acsi", &tests);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, only_an_attached_target_and_unit_0_answer);
    tcase_add_test(tests, short_and_icd_commands_read_blocks);
    tcase_add_test(tests, it_tells_its_name_and_size);
    tcase_add_test(tests, errors_have_their_codes);
    tcase_add_test(tests, writes_read_back_and_roll_back);
    tcase_add_test(tests, random_commands_harm_nothing);
    suite_use_one_process();
    return suite;
}
