/* The monitor in the window's loop. While there is one it runs the frames, and says whether the machine is
 * paused. */
#ifndef UI_DEBUGGER_H
#define UI_DEBUGGER_H

#include "base/error.h"

typedef struct App App;

/* The one that the command line asks for, if it does. */
bool debugger_open_first(App *app, Error *error);
/* Makes sure of app->monitor, without stopping the machine. A failure is shown in a dialog. */
bool debugger_attach(App *app);
/* Before its session is closed. */
void debugger_close(App *app);
/* For the session that has taken that one's place. */
void debugger_reopen(App *app);
/* Carries out the commands that have come. */
void debugger_poll(App *app);
/* The window has changed a disk or the machine's state behind the monitor's back. */
void debugger_forget_history(App *app);

#endif
