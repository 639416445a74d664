/* What xdotool cannot do to the window: dropping a file, the clipboard, losing the focus, a controller. The
   window runs on SDL's dummy driver, and a second thread plays the user. */
#include <SDL.h>
#include <stdbool.h>
#include <unistd.h>

#include "base/compiler.h"
#include "support/sandbox.h"
#include "support/suite.h"
#include "support/whole_program.h"
#include "ui/window.h"

static void await(const char *part)
{
    for (bool found = false; !found; SDL_Delay(5)) {
        char *text = whole_program_read("console", NULL);
        found = strstr(text, part);
        free(text);
    }
}

static void send_key(SDL_Scancode position, bool down, Uint16 modifiers)
{
    SDL_Event event = { .key = { .type = down ? SDL_KEYDOWN : SDL_KEYUP, .state = down } };
    event.key.keysym = (SDL_Keysym){ position, SDL_GetKeyFromScancode(position), modifiers, 0 };
    SDL_PushEvent(&event);
}

static void tap(SDL_Scancode position, Uint16 modifiers)
{
    send_key(position, true, modifiers);
    send_key(position, false, modifiers);
}

static void quit(void)
{
    SDL_PushEvent(&(SDL_Event){ .type = SDL_QUIT });
}

static void drop(const char *path)
{
    SDL_PushEvent(&(SDL_Event){ .drop = { .type = SDL_DROPFILE, .file = SDL_strdup(path) } });
}

static int drop_two_files(void *unused)
{
    (void)unused;
    await("ready");
    /* The second answer puts it in the drive, and the program runs on. */
    tap(SDL_SCANCODE_A, 0);
    drop("greet.st");
    tap(SDL_SCANCODE_TAB, 0);
    tap(SDL_SCANCODE_RETURN, 0);
    tap(SDL_SCANCODE_RETURN, 0);
    await("[a]");
    tap(SDL_SCANCODE_R, KMOD_CTRL | KMOD_SHIFT);
    await("Hej");
    drop("ECHO.PRG");
    await("sa\nready");
    quit();
    return 0;
}

static int paste(void *unused)
{
    (void)unused;
    await("ready");
    SDL_SetClipboardText("10 PRINT \"Hi\"\r\n");
    tap(SDL_SCANCODE_V, KMOD_CTRL | KMOD_SHIFT);
    await("[10 PRINT \"Hi\"]");
    quit();
    return 0;
}

static int lose_the_focus_with_shift_down(void *unused)
{
    (void)unused;
    await("ready");
    send_key(SDL_SCANCODE_LSHIFT, true, KMOD_LSHIFT);
    tap(SDL_SCANCODE_A, KMOD_LSHIFT);
    SDL_PushEvent(&(SDL_Event){ .window = { .type = SDL_WINDOWEVENT, .event = SDL_WINDOWEVENT_FOCUS_LOST } });
    tap(SDL_SCANCODE_A, 0);
    tap(SDL_SCANCODE_RETURN, 0);
    await("[Aa]");
    quit();
    return 0;
}

static void set_button(SDL_Joystick *stick, int button, Uint8 down)
{
    SDL_JoystickSetVirtualButton(stick, button, down);
    while (SDL_JoystickGetButton(stick, button) != down)
        SDL_Delay(2);
}

static int quit_with_a_controller(void *unused)
{
    (void)unused;
    static const int buttons[] = { SDL_CONTROLLER_BUTTON_Y, SDL_CONTROLLER_BUTTON_START,
                                   SDL_CONTROLLER_BUTTON_DPAD_UP };
    await("ready");
    int device = SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_GAMECONTROLLER, SDL_CONTROLLER_AXIS_MAX, 15, 0);
    SDL_Joystick *stick;
    while (!(stick = SDL_JoystickFromInstanceID(SDL_JoystickGetDeviceInstanceID(device))))
        SDL_Delay(2);
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        set_button(stick, buttons[i], 1);
        set_button(stick, buttons[i], 0);
        if (buttons[i] == SDL_CONTROLLER_BUTTON_Y) {
            tap(SDL_SCANCODE_RETURN, 0);
            await("[ ]");
        }
    }
    SDL_JoystickSetVirtualButton(stick, SDL_CONTROLLER_BUTTON_A, 1);
    return 0;
}

static const SDL_ThreadFunction users[] = { drop_two_files, paste, lose_the_focus_with_shift_down,
                                            quit_with_a_controller };

/* A user who does not get what is awaited never quits, and the test runs out of time. */
START_TEST(the_user_gets_to_the_end)
{
    whole_program_make_disk("echo.st", "echo");
    whole_program_make_disk("greet.st", "greet");
    whole_program_make_prg("ECHO.PRG", "echo");
    sandbox_run("mkdir -p .config/lockstep; echo 'keyboard = position' >.config/lockstep/settings.ini");
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    setenv("SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS", "1", 1);
    ck_assert_ptr_nonnull(freopen("console", "w", stdout));

    Options options;
    Error error;
    char *arguments[] = { "lockstep", "--console", "--fast-disk", "--tos=builtin", "echo.st" };
    ck_assert(options_parse(&options, COUNT_OF(arguments), arguments, &error));
    SDL_Thread *user = SDL_CreateThread(users[_i], "user", NULL);
    ck_assert_int_eq(window_run(&options), 0);
    SDL_WaitThread(user, NULL);
}
END_TEST

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("events", &test_case);
    tcase_add_checked_fixture(test_case, whole_program_enter, sandbox_leave);
    tcase_add_loop_test(test_case, the_user_gets_to_the_end, 0, COUNT_OF(users));
    return suite;
}
