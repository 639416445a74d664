/* .st, .msa and .dim as people have them. */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "support/disk_images.h"
#include "support/one_process.h"
#include "support/suite.h"

static const Geometry geometries[] = { { 80, 1, 9, 0 },  { 82, 1, 10, 0 }, { 80, 2, 9, 0 },
                                       { 83, 2, 10, 0 }, { 86, 2, 11, 0 }, { 80, 2, 18, 0 } };

/* Reads the file, which it frees, and compares its sectors with the first `size` bytes of `expected`. */
static unsigned assert_reads_as(Buffer file, Geometry geometry, const uint8_t *expected, size_t size)
{
    FloppyImage image;
    SectorImage sectors;
    Error error;
    bool exact;
    ck_assert_msg(floppy_image_read(&image, file.bytes, file.size, &error), "%s", error.text);
    ck_assert(sector_image_from_disk(&sectors, image.disk, &exact, &error) && exact);
    ck_assert_uint_eq(sectors.geometry.sectors, geometry.sectors);
    ck_assert_uint_eq(sectors.geometry.sides, geometry.sides);
    ck_assert_uint_eq(sectors.geometry.first_cylinder, geometry.first_cylinder);
    ck_assert_uint_ge(sectors.geometry.cylinders, geometry.cylinders);
    size_t start = geometry.first_cylinder * geometry.sides * geometry_track_size(geometry);
    ck_assert(memcmp(sectors.bytes + start, expected + start, size - start) == 0);
    free(sectors.bytes);
    disk_destroy(image.disk);
    buffer_free(&file);
    return image.oddities;
}

static void assert_refused(Buffer file, const char *cause)
{
    FloppyImage image;
    Error error;
    ck_assert(!floppy_image_read(&image, file.bytes, file.size, &error));
    ck_assert_msg(strstr(error.text, cause), "%s", error.text);
    buffer_free(&file);
}

static Buffer st_of(Geometry geometry)
{
    return image_st(geometry.cylinders, geometry.sides, geometry.sectors);
}

START_TEST(st_is_read_whatever_its_boot_sector_says)
{
    enum { TRUTH, ZEROS, CODE, SMALLER, LARGER, KINDS };
    Geometry geometry = geometries[_i];
    for (int kind = TRUTH; kind < KINDS; kind++) {
        Buffer st = st_of(geometry);
        if (kind == ZEROS)
            memset(st.bytes, 0, 512);
        if (kind == CODE)
            image_sector(st.bytes, 512, 7, 7, 7);
        if (kind >= SMALLER)
            image_set_parameters(&st, 80, kind == SMALLER ? 1 : 2, kind == SMALLER ? 9 : 10);
        if (kind >= CODE)
            image_make_executable(&st);
        assert_reads_as(st, geometry, st.bytes, st.size);
    }
}
END_TEST

START_TEST(a_pc_disk_of_40_tracks_is_not_taken_for_one_side)
{
    Buffer st = image_st(40, 2, 9);
    assert_reads_as(st, (Geometry){ 40, 2, 9, 0 }, st.bytes, st.size);
}
END_TEST

START_TEST(st_may_lose_its_empty_tail)
{
    /* Among them the sizes of other, whole disks. */
    static const size_t sizes[] = { 81920, 80001, 368640, 409600, 737280 };
    for (int executable = 0; executable < 2; executable++) {
        Buffer st = image_with_file(10, 60000);
        if (executable)
            image_make_executable(&st);
        st.size = sizes[_i];
        ck_assert_uint_eq(assert_reads_as(st, (Geometry){ 80, 2, 10, 0 }, st.bytes, 819200), ODD_CUT_SHORT);
    }
}
END_TEST

START_TEST(st_may_be_padded)
{
    /* 81,920 more makes it the size of an 800 KB disk. */
    static const size_t paddings[] = { 1, 128, 512, 81920, 311296 };
    Buffer st = image_with_file(9, 600000);
    buffer_add(&st, NULL, paddings[_i]);
    ck_assert_uint_ne(assert_reads_as(st, (Geometry){ 80, 2, 9, 0 }, st.bytes, 737280), 0);

    st = image_st(80, 2, 9);
    memset(st.bytes, 0, 512);
    buffer_add(&st, NULL, paddings[_i] + 1);
    assert_reads_as(st, (Geometry){ 80, 2, 9, 0 }, st.bytes, 737280);
}
END_TEST

static Buffer without_parameters(Buffer st)
{
    memset(st.bytes, 0, 512);
    image_make_executable(&st);
    return st;
}

START_TEST(st_with_no_parameters_may_be_padded_after_an_empty_tail)
{
    Buffer st = without_parameters(image_with_file(9 + _i, _i ? 780000 : 300000));
    size_t size = st.size;
    buffer_add(&st, NULL, (1 << 20) - size);
    assert_reads_as(st, (Geometry){ 80, 2, 9 + _i, 0 }, st.bytes, size);
}
END_TEST

START_TEST(st_with_no_parameters_may_end_after_any_cylinder)
{
    Buffer st = without_parameters(image_st(8, 2, 9 + _i));
    assert_reads_as(st, (Geometry){ 80, 2, 9 + _i, 0 }, st.bytes, st.size);
}
END_TEST

START_TEST(a_data_disk_may_start_with_packed_data)
{
    Buffer st = image_st(80, 1, 9), packed = { 0 };
    memcpy(st.bytes, (char[32]){ "ICE!" }, 32);
    buffer_add(&packed, st.bytes, 4000);
    assert_refused(packed, "packed with Pack-Ice");
    assert_reads_as(st, (Geometry){ 80, 1, 9, 0 }, st.bytes, st.size);
}
END_TEST

START_TEST(a_lone_boot_sector_is_a_disk)
{
    Buffer st = { 0 };
    buffer_add(&st, NULL, 512);
    image_make_executable(&st);
    assert_reads_as(st, (Geometry){ 80, 2, 9, 0 }, st.bytes, 512);
}
END_TEST

START_TEST(msa_is_read_packed_or_not_and_in_part)
{
    Geometry geometry = { 82, 1 + _i % 2, 10, _i / 4 * 30 };
    Buffer st = st_of(geometry);
    assert_reads_as(image_msa(&st, geometry, _i & 2), geometry, st.bytes, st.size);
    buffer_free(&st);
}
END_TEST

START_TEST(an_msa_run_that_overruns_is_clipped)
{
    uint8_t expected[9 * 512];
    memset(expected, 0x55, sizeof expected);
    Buffer msa = { 0 };
    buffer_add(&msa, "\x0E\x0F\0\x09\0\0\0\0\0\0\0\4\xE5\x55\xFF\xFF", 16);
    ck_assert_uint_eq(assert_reads_as(msa, (Geometry){ 1, 1, 9, 0 }, expected, sizeof expected), ODD_OVERRUN);
}
END_TEST

START_TEST(dim_is_read_in_both_kinds)
{
    Geometry geometry = { 80, 2, 10, 0 };
    Buffer st = image_with_file(10, 70000), dim = image_dim(&st, geometry, _i);
    ck_assert(dim.size < 100000 || !_i);
    assert_reads_as(dim, geometry, st.bytes, st.size);
    buffer_free(&st);
}
END_TEST

START_TEST(what_is_written_reads_back)
{
    static const FloppyFormat formats[] = { FLOPPY_ST, FLOPPY_MSA, FLOPPY_DIM, FLOPPY_LOCKSTEP };
    Geometry geometry = { 82, 2, 11, 0 };
    Buffer st = st_of(geometry), file = { 0 };
    FloppyImage image;
    Error error;
    bool exact;
    ck_assert(floppy_image_read(&image, st.bytes, st.size, &error));
    ck_assert(floppy_image_write(image.disk, formats[_i], &file, &exact, &error) && exact);
    ck_assert_int_eq(floppy_image_recognise(file.bytes, file.size, &error), formats[_i]);
    assert_reads_as(file, geometry, st.bytes, st.size);
    disk_destroy(image.disk);
    buffer_free(&st);
}
END_TEST

static Buffer cut(Buffer file, size_t size)
{
    file.size = size;
    return file;
}

START_TEST(bad_files_are_told_apart)
{
    Geometry geometry = { 80, 2, 9, 0 };
    Buffer st = image_with_file(9, 500000), page = { 0 }, noise = { 0 };
    assert_refused((Buffer){ 0 }, "is empty");
    assert_refused(cut(image_msa(&st, geometry, true), 30000), "cut short");
    assert_refused(cut(image_msa(&st, geometry, true), 6), "cut short");
    assert_refused(cut(image_dim(&st, geometry, false), 30000), "cut short");
    assert_refused(cut(image_dim(&st, geometry, true), 30000), "cut short");
    Buffer absurd = image_msa(&st, geometry, true);
    store_be16(absurd.bytes + 8, 65535);
    assert_refused(absurd, "no floppy has tracks 0 to 65535");
    assert_refused(cut(st, 200000), "cut short");

    while (page.size < 737280)
        buffer_add(&page, "<!DOCTYPE html>\n", 16);
    assert_refused(page, "web page");
    buffer_add(&noise, NULL, 740000);
    image_sector(noise.bytes, noise.size, 1, 2, 3);
    assert_refused(noise, "not a disk image");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("sector images", &tests);
    tcase_add_loop_test(tests, st_is_read_whatever_its_boot_sector_says, 0, COUNT_OF(geometries));
    tcase_add_test(tests, a_pc_disk_of_40_tracks_is_not_taken_for_one_side);
    tcase_add_loop_test(tests, st_may_lose_its_empty_tail, 0, 5);
    tcase_add_loop_test(tests, st_may_be_padded, 0, 5);
    tcase_add_loop_test(tests, st_with_no_parameters_may_be_padded_after_an_empty_tail, 0, 2);
    tcase_add_loop_test(tests, st_with_no_parameters_may_end_after_any_cylinder, 0, 3);
    tcase_add_test(tests, a_data_disk_may_start_with_packed_data);
    tcase_add_test(tests, a_lone_boot_sector_is_a_disk);
    tcase_add_loop_test(tests, msa_is_read_packed_or_not_and_in_part, 0, 8);
    tcase_add_test(tests, an_msa_run_that_overruns_is_clipped);
    tcase_add_loop_test(tests, dim_is_read_in_both_kinds, 0, 2);
    tcase_add_loop_test(tests, what_is_written_reads_back, 0, 4);
    tcase_add_test(tests, bad_files_are_told_apart);
    suite_use_one_process();
    return suite;
}
