#include "ui/captures.h"

#include "host/capture/screenshot.h"
#include "ui/app.h"

static bool choose_path(const App *app, const char *extension, char path[FILE_PATH_SIZE], Error *error)
{
    return capture_choose_path(app_title_path(app), extension, path, error);
}

static void tell_saved(App *app, const char *path)
{
    notices_tell(app, ICON_CAMERA, "Saved “%s” with the captures", file_base_name(path));
}

void captures_screenshot(App *app, int unused)
{
    (void)unused;
    char path[FILE_PATH_SIZE];
    Error error;
    if (choose_path(app, ".png", path, &error) &&
        screenshot_save(display_picture(app->display), path, &error))
        tell_saved(app, path);
    else
        dialog_error(app, "The screenshot was not saved", &error);
}

static bool open_in_file_manager(const char *folder)
{
    char address[sizeof "file://" + 3 * FILE_PATH_SIZE] = "file://", *end = address + strlen(address);
    for (const unsigned char *next = (const unsigned char *)folder; *next; next++)
        end += sprintf(end, SDL_isalnum(*next) || *next == '/' ? "%c" : "%%%02X", *next);
    return SDL_OpenURL(address) == 0;
}

void captures_show_folder(App *app, int unused)
{
    (void)unused;
    char path[FILE_PATH_SIZE], folder[FILE_PATH_SIZE];
    Error error;
    if (!choose_path(app, "", path, &error)) {
        dialog_error(app, "There is no folder for captures", &error);
        return;
    }
    file_folder_of(path, folder);
    if (!open_in_file_manager(folder))
        dialog_ask(
            app,
            &(Question){ ICON_FOLDER, "The captures are in this folder", folder, NULL, { { "OK", NULL } } });
}

bool captures_is_running(const App *app, int kind)
{
    return kind == CAPTURE_INPUT ? app->captures.recorder != NULL : app->captures.running[kind] != NULL;
}

bool captures_any_running(const App *app)
{
    bool running = false;
    for (int kind = 0; kind < RECORDING_KIND_COUNT; kind++)
        running |= captures_is_running(app, kind);
    return running;
}

static void start(App *app, int kind)
{
    static const char *const extensions[] = {
        [CAPTURE_WAV] = ".wav",
        [CAPTURE_YM] = ".ym",
        [CAPTURE_VIDEO] = ".mp4",
        [CAPTURE_INPUT] = RECORDING_EXTENSION,
    };
    Captures *captures = &app->captures;
    Error error;
    bool named = choose_path(app, extensions[kind], captures->paths[kind], &error);
    if (named && kind == CAPTURE_INPUT)
        captures->recorder = recorder_start(app->session, captures->paths[kind], &error);
    else if (named)
        captures->running[kind] = capture_start((CaptureKind)kind, captures->paths[kind], &error);
    if (captures_is_running(app, kind))
        notices_tell(app, ICON_CAMERA, "Recording. Choose it again to stop.");
    else
        dialog_error(app, "That cannot be recorded", &error);
}

static bool finish(Captures *captures, int kind, Error *error)
{
    bool written = kind == CAPTURE_INPUT ? recorder_finish(captures->recorder, error)
                                         : capture_finish(captures->running[kind], error);
    if (kind == CAPTURE_INPUT)
        captures->recorder = NULL;
    else
        captures->running[kind] = NULL;
    return written;
}

void captures_toggle(App *app, int kind)
{
    Error error;
    if (!captures_is_running(app, kind))
        start(app, kind);
    else if (finish(&app->captures, kind, &error))
        tell_saved(app, app->captures.paths[kind]);
    else
        dialog_error(app, "The recording was not saved", &error);
}

void captures_add_frame(App *app, const Machine *machine)
{
    for (int kind = 0; kind < CAPTURE_KIND_COUNT; kind++) {
        Error error, later;
        if (app->captures.running[kind] && !capture_add_frame(app->captures.running[kind], machine, &error)) {
            finish(&app->captures, kind, &later);
            dialog_error(app, "The recording has stopped", &error);
        }
    }
}

void captures_finish(App *app)
{
    for (int kind = 0; kind < RECORDING_KIND_COUNT; kind++) {
        if (captures_is_running(app, kind))
            captures_toggle(app, kind);
    }
}
