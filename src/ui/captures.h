/* The Capture menu: screenshots, and recordings that run until they are stopped. */
#ifndef UI_CAPTURES_H
#define UI_CAPTURES_H

#include "host/capture/capture.h"
#include "host/states/recording.h"

typedef struct App App;

/* After the CaptureKinds. */
enum { CAPTURE_INPUT = CAPTURE_KIND_COUNT, RECORDING_KIND_COUNT };

typedef struct {
    Capture *running[CAPTURE_KIND_COUNT];
    Recorder *recorder;
    char paths[RECORDING_KIND_COUNT][FILE_PATH_SIZE];
} Captures;

void captures_screenshot(App *app, int unused);
void captures_show_folder(App *app, int unused);
void captures_toggle(App *app, int kind);
bool captures_is_running(const App *app, int kind);
bool captures_any_running(const App *app);
/* Takes the frame that the machine has just finished. */
void captures_add_frame(App *app, const Machine *machine);
/* Before the session is closed. */
void captures_finish(App *app);

#endif
