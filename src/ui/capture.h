/* The Capture menu. Files go to the user's pictures folder, named after the title and the time. */
#ifndef UI_CAPTURE_H
#define UI_CAPTURE_H

typedef struct App App;

void capture_screenshot(App *app, int unused);

#endif
