#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/settings/settings.h"
#include "support/sandbox.h"
#include "support/suite.h"
#include "support/whole_program.h"

#define FILE_NAME ".config/lockstep/settings.ini"

static Settings settings;
static char complaints[2048];

static void collect(void *context, const char *message)
{
    (void)context;
    size_t used = strlen(complaints);
    snprintf(complaints + used, sizeof complaints - used, "%s\n", strstr(message, "settings.ini"));
}

static void reopen(void)
{
    settings_close(&settings);
    complaints[0] = '\0';
    settings_open(&settings, true, collect, NULL);
}

static void open_with(const char *text, size_t size)
{
    sandbox_run("mkdir -p .config/lockstep");
    sandbox_write(FILE_NAME, text, size);
    reopen();
}

static void leave(void)
{
    settings_close(&settings);
    sandbox_leave();
}

static void expect_file(const char *wanted)
{
    char *text = whole_program_read(FILE_NAME, NULL);
    ck_assert_str_eq(text, wanted);
    free(text);
}

START_TEST(every_standard_value_is_a_valid_one)
{
    reopen();
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        ck_assert_msg((int)setting == SETUP_TOS || settings_get(&settings, setting) >= 0, "%s",
                      setting_info(setting)->key);
    ck_assert_str_eq(complaints, "");
}
END_TEST

static const char *const spellings[] = {
    "[picture]\ncrt = on\n[sound]\nvolume = 40\n",
    "\xEF\xBB\xBF[picture]\r\ncrt = on\r\n[sound]\r\nvolume = 40\r\n",
    "[picture]\rcrt = on\r[sound]\rvolume = 40",
    "[PICTURE]\nCRT = Yes\n[Sound]\nVolume = 40%\n",
    "# mine\n  crt=TRUE   ; it looks right\n\n\tvolume : \"40\"\n",
};

START_TEST(spelling_makes_no_difference)
{
    open_with(spellings[_i], strlen(spellings[_i]));
    ck_assert_str_eq(complaints, "");
    ck_assert_int_eq(settings_get(&settings, SETTING_CRT), 1);
    ck_assert_int_eq(settings_get(&settings, SETTING_VOLUME), 40);
}
END_TEST

START_TEST(utf_16_is_read)
{
    static const char text[] = "\xFF\xFEt\0o\0s\0=\0\xC5\0\r\0\n";
    open_with(text, sizeof text);
    ck_assert_str_eq(settings_text(&settings, (Setting)SETUP_TOS), "Å");
}
END_TEST

START_TEST(broken_lines_are_reported_by_number_and_the_rest_loads)
{
    static const char text[] =
        "[machine]\nram = 3m\nwhat is this\nmachine = ste\nvolume = 400\ncolour = red\ncrt = on\n";
    open_with(text, strlen(text));
    ck_assert_str_eq(complaints, "settings.ini, line 2: ram takes 512k, 1m, 2m, 2.5m or 4m, not '3m'\n"
                                 "settings.ini, line 3: expected 'name = value'\n"
                                 "settings.ini, line 5: volume takes a number from 0 to 100, not '400'\n"
                                 "settings.ini, line 6: there is no setting 'colour'\n");
    Setup setup = setup_default();
    settings_fill_setup(&settings, &setup);
    ck_assert_int_eq(setup.model, MACHINE_STE);
    ck_assert_uint_eq(setup.ram_size, 1024 * 1024);
    ck_assert_int_eq(settings_get(&settings, SETTING_CRT), 1);
}
END_TEST

START_TEST(a_change_leaves_the_users_other_lines_alone)
{
    static const char text[] = "; mine\n[Picture]\nCRT = off\nbroken\n\n[sound]\nmute = on";
    open_with(text, strlen(text));
    settings_change(&settings, SETTING_CRT, 1);
    settings_change(&settings, SETTING_BORDERS, BORDERS_CROPPED);
    settings_change(&settings, SETTING_VOLUME, 5);
    settings_change(&settings, (Setting)SETUP_RAM, 4);
    expect_file("; mine\n[Picture]\ncrt = on\nborders = cropped\nbroken\n\n[sound]\nmute = on\nvolume = 5\n\n"
                "[machine]\nram = 4m\n");
}
END_TEST

START_TEST(a_long_and_odd_path_comes_back_whole)
{
    char path[1000] = " /home/Åsa/\"old\" ; new/#1 = ";
    memset(path + strlen(path), 'x', 900);
    reopen();
    settings_change_text(&settings, (Setting)SETUP_TOS, path);
    reopen();
    ck_assert_str_eq(settings_text(&settings, (Setting)SETUP_TOS), path);
}
END_TEST

START_TEST(flags_win_and_are_not_saved)
{
    open_with("ram = 2m\n", 9);
    settings_give_flag(&settings, (Setting)SETUP_RAM, "4m");
    settings_change(&settings, SETTING_MUTE, 1);
    ck_assert_str_eq(settings_text(&settings, (Setting)SETUP_RAM), "4m");
    reopen();
    ck_assert_str_eq(settings_text(&settings, (Setting)SETUP_RAM), "2m");
}
END_TEST

START_TEST(a_titles_settings_hold_for_it_alone)
{
    reopen();
    settings_choose_title(&settings, "/games/Xenon.st");
    settings_give_title_its_own(&settings, true);
    settings_change(&settings, (Setting)SETUP_MACHINE, MACHINE_STE);
    reopen();
    settings_choose_title(&settings, "/games/other.st");
    ck_assert_int_eq(settings_get(&settings, (Setting)SETUP_MACHINE), MACHINE_ST);
    settings_choose_title(&settings, "/moved/XENON.ST");
    ck_assert_int_eq(settings_get(&settings, (Setting)SETUP_MACHINE), MACHINE_STE);

    ck_assert(settings_give_title_its_own(&settings, false));
    settings_choose_title(&settings, "/moved/XENON.ST");
    ck_assert_int_eq(settings_get(&settings, (Setting)SETUP_MACHINE), MACHINE_ST);
}
END_TEST

START_TEST(settings_that_are_not_stored_touch_no_file)
{
    open_with("crt = on\n", 9);
    settings_close(&settings);
    settings_open(&settings, false, collect, NULL);
    ck_assert_int_eq(settings_get(&settings, SETTING_CRT), 0);
    settings_change(&settings, SETTING_MUTE, 1);
    ck_assert_int_eq(settings_get(&settings, SETTING_MUTE), 1);
    expect_file("crt = on\n");
}
END_TEST

START_TEST(a_file_that_is_no_text_is_reported_and_not_overwritten)
{
    open_with("a\0b", 3);
    settings_change(&settings, SETTING_MUTE, 1);
    ck_assert_ptr_nonnull(strstr(complaints, "not a text file"));
    expect_file("a");
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("settings", &test_case);
    tcase_add_checked_fixture(test_case, whole_program_enter, leave);
    tcase_add_test(test_case, every_standard_value_is_a_valid_one);
    tcase_add_loop_test(test_case, spelling_makes_no_difference, 0, COUNT_OF(spellings));
    tcase_add_test(test_case, utf_16_is_read);
    tcase_add_test(test_case, broken_lines_are_reported_by_number_and_the_rest_loads);
    tcase_add_test(test_case, a_change_leaves_the_users_other_lines_alone);
    tcase_add_test(test_case, a_long_and_odd_path_comes_back_whole);
    tcase_add_test(test_case, flags_win_and_are_not_saved);
    tcase_add_test(test_case, a_titles_settings_hold_for_it_alone);
    tcase_add_test(test_case, settings_that_are_not_stored_touch_no_file);
    tcase_add_test(test_case, a_file_that_is_no_text_is_reported_and_not_overwritten);
    return suite;
}
