/* Decides whom each of the host's events is for: a shortcut, the widgets, or the ST. */
#ifndef UI_EVENTS_H
#define UI_EVENTS_H

typedef struct App App;

/* All that are waiting, and the controllers. */
void events_handle(App *app);

#endif
