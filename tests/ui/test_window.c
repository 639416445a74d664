/* The real window on a virtual X server, driven by xdotool. The ST runs a program that prints all that has
   been typed whenever Return is pressed, and --console passes that on. Each step waits for its effect, never
   for a time. */
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/compiler.h"
#include "support/sandbox.h"
#include "support/suite.h"
#include "support/whole_program.h"

enum { POLL_MICROSECONDS = 20000, POLLS = 3000 };

static pid_t server, emulator;

static pid_t spawn(const char *command)
{
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    return child;
}

static bool holds(const char *path, const char *part)
{
    char *text = whole_program_read(path, NULL);
    bool found = strstr(text, part);
    free(text);
    return found;
}

static void await(const char *path, const char *part)
{
    for (int poll = 0; poll < POLLS && !holds(path, part); poll++)
        usleep(POLL_MICROSECONDS);
    ck_assert_msg(holds(path, part), "no '%s' in %s: '%s'; errors: '%s'", part, path,
                  whole_program_read(path, NULL), whole_program_read("errors", NULL));
}

static void xdotool(const char *arguments)
{
    char command[512];
    snprintf(command, sizeof command, "LC_ALL=C.UTF-8 timeout 60 xdotool %s", arguments);
    sandbox_run(command);
}

/* Check ends the processes of a test that fails; the time limits are for a test run that is itself killed. */
static void set_up(void)
{
    whole_program_enter();
    whole_program_make_disk("echo.st", "echo");
    server =
        spawn("exec timeout --foreground 180 Xvfb -displayfd 3 -screen 0 1024x768x24 -nolisten tcp -noreset "
              "3>display 2>/dev/null");
    await("display", "\n");
    char *number = whole_program_read("display", NULL), display[16];
    snprintf(display, sizeof display, ":%ld", strtol(number, NULL, 10));
    free(number);
    setenv("DISPLAY", display, 1);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    setenv("SDL_RENDER_DRIVER", "software", 1);
    setenv("SDL_FRAMEBUFFER_ACCELERATION", "0", 1);
    /* Xlib and D-Bus keep memory to the end. */
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
}

static void tear_down(void)
{
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
    sandbox_leave();
}

static void start(const char *arguments)
{
    char command[256];
    remove("console");
    snprintf(command, sizeof command,
             "LC_ALL=C.UTF-8 exec timeout --foreground 180 $LOCKSTEP --console %s >console 2>errors",
             arguments);
    emulator = spawn(command);
    /* SDL may make the window twice; it has its title once it is the one that stays. */
    xdotool("search --sync --onlyvisible --name Lockstep windowfocus --sync");
}

static void quit(void)
{
    int status;
    xdotool("key ctrl+shift+q");
    ck_assert_int_eq(waitpid(emulator, &status, 0), emulator);
    ck_assert_msg(status == 0, "status %d: %s", status, whole_program_read("errors", NULL));
}

static void expect_typed(const char *text)
{
    char line[128];
    snprintf(line, sizeof line, "[%s]\n", text);
    xdotool("key Return");
    await("console", line);
}

/* Holds the key until the letter is no longer among those that the ST has read. */
static void rewind_until_forgotten(char letter)
{
    for (int attempt = 0; attempt < 100; attempt++) {
        char mark[] = { (char)('0' + attempt / 10), (char)('0' + attempt % 10), ']', '\0' }, command[96];
        snprintf(command, sizeof command, "keydown Prior sleep %g keyup Prior key %c %c Return",
                 0.3 * (attempt + 1), mark[0], mark[1]);
        xdotool(command);
        await("console", mark);
        char *text = whole_program_read("console", NULL);
        bool forgotten = !strchr(strrchr(text, '['), letter);
        free(text);
        if (forgotten)
            return;
    }
    ck_abort_msg("rewinding never reached the time before '%c'", letter);
}

START_TEST(open_from_the_menu_type_save_load_rewind_and_quit)
{
    start("");
    xdotool("search --name Lockstep mousemove --window %1 26 16 click 1 mousemove --window %1 60 54 click 1");
    xdotool("type echo");
    xdotool("key Return");
    await("console", "ready");
    xdotool("type 'Hello, ST!'");
    expect_typed("Hello, ST!");

    xdotool("key ctrl+shift+s a");
    expect_typed("Hello, ST!a");
    xdotool("key ctrl+shift+l b");
    expect_typed("Hello, ST!b");
    xdotool("key ctrl+shift+u c");
    expect_typed("Hello, ST!ac");
    rewind_until_forgotten('c');
    quit();
    ck_assert(holds(".local/share/lockstep/recent.txt", "/echo.st\n"));
}
END_TEST

static const char *const layouts[] = { "de", "fr", "gb" };

START_TEST(what_is_typed_on_any_keyboard_appears_as_typed)
{
    char command[64];
    snprintf(command, sizeof command, "setxkbmap %s", layouts[_i]);
    sandbox_run(command);
    start("--no-config --fast-disk echo.st");
    await("console", "ready");
    xdotool("type 'azqwyM 12-+:;\"@#(){}\\|<>?'");
    expect_typed("azqwyM 12-+:;\"@#(){}\\|<>?");
    quit();
}
END_TEST

START_TEST(a_setting_from_the_dialog_is_saved_and_keys_go_by_position)
{
    sandbox_run("setxkbmap de");
    start("--fast-disk echo.st");
    await("console", "ready");
    xdotool("key ctrl+shift+g Next Next Next Right Right Escape");
    await(".config/lockstep/settings.ini", "keyboard = position");
    ck_assert(!holds(".config/lockstep/settings.ini", "fast-disk"));
    xdotool("type zy");
    expect_typed("yz");
    quit();
}
END_TEST

START_TEST(a_refused_file_leaves_the_machine_running)
{
    sandbox_write("notes.txt", "no disk", 7);
    start("--no-config --fast-disk echo.st");
    await("console", "ready");
    xdotool("type a");
    xdotool("key ctrl+shift+o n o t Return");
    await("errors", "notes.txt: ");
    xdotool("key Return Escape Escape b");
    expect_typed("ab");
    quit();
}
END_TEST

START_TEST(a_blank_disk_is_made_beside_the_title)
{
    start("--no-config --fast-disk echo.st");
    await("console", "ready");
    xdotool("key F12 Right Right Down Return a");
    expect_typed("a");
    quit();
    sandbox_run("MTOOLS_SKIP_CHECK=1 mdir -i 'echo saves 1.st' :: | grep 'No files'");
}
END_TEST

START_TEST(with_no_sound_device_it_runs_and_exits_after_its_frames)
{
    ck_assert_int_eq(
        whole_program_shell("SDL_AUDIODRIVER=none $LOCKSTEP --no-config --frames 10 --raw-video - | wc -c"),
        0);
    ck_assert(holds("out", "13777920\n"));
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("window", &test_case);
    tcase_add_checked_fixture(test_case, set_up, tear_down);
    tcase_add_test(test_case, open_from_the_menu_type_save_load_rewind_and_quit);
    tcase_add_loop_test(test_case, what_is_typed_on_any_keyboard_appears_as_typed, 0, COUNT_OF(layouts));
    tcase_add_test(test_case, a_setting_from_the_dialog_is_saved_and_keys_go_by_position);
    tcase_add_test(test_case, a_refused_file_leaves_the_machine_running);
    tcase_add_test(test_case, a_blank_disk_is_made_beside_the_title);
    tcase_add_test(test_case, with_no_sound_device_it_runs_and_exits_after_its_frames);
    return suite;
}
