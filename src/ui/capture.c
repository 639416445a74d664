#include "ui/capture.h"

#include <time.h>
#include <unistd.h>

#include "host/listing.h"
#include "host/screenshot.h"
#include "ui/app.h"

static bool capture_folder(char folder[FILE_PATH_SIZE], Error *error)
{
    char pictures[FILE_PATH_SIZE];
    bool named = listing_user_folder("PICTURES", "Pictures", pictures)
                     ? file_join(pictures, "Lockstep", folder, error)
                     : file_user_path(USER_FOLDER_DATA, "captures", folder, error);
    return named && file_make_folders(folder, error);
}

/* A name that is not taken. */
static bool capture_path(const App *app, const char *extension, char path[FILE_PATH_SIZE], Error *error)
{
    char folder[FILE_PATH_SIZE], when[32], name[256];
    time_t now = time(NULL);
    struct tm local;
    strftime(when, sizeof when, "%Y-%m-%d %H.%M.%S", localtime_r(&now, &local));
    if (!capture_folder(folder, error))
        return false;
    for (int copy = 1;; copy++) {
        char suffix[16] = "";
        if (copy > 1)
            snprintf(suffix, sizeof suffix, " (%d)", copy);
        snprintf(name, sizeof name, "%.160s %s%s.%s", app->title[0] ? app->title : "Lockstep", when, suffix,
                 extension);
        if (!file_join(folder, name, path, error))
            return false;
        if (access(path, F_OK) != 0)
            return true;
    }
}

void capture_screenshot(App *app, int unused)
{
    (void)unused;
    char path[FILE_PATH_SIZE];
    Error error;
    if (capture_path(app, "png", path, &error) &&
        screenshot_save(display_picture(app->display), path, &error))
        notices_tell(app, ICON_CAMERA, "Saved %s", path);
    else
        dialog_error(app, "The screenshot was not saved", &error);
}
