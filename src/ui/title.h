/* What is running: opening a file in place of the last, changing disks, and making the machine anew. A
   refusal is shown in a dialog, and leaves the running machine alone. */
#ifndef UI_TITLE_H
#define UI_TITLE_H

#include <stddef.h>

#include "base/error.h"

typedef struct App App;

/* What the command line asks for. There is no window yet. */
bool title_open_first(App *app, Error *error);
/* False if something that the ST wrote could not be saved. */
bool title_close(App *app, Error *error);
/* Puts the title's name on the window. */
void title_show(App *app);
/* A file's name without its folder and extension, printable. */
void title_name_of(const char *path, char *name, size_t size);

/* Anything that can be started; or a ROM, which is used from now on. */
bool title_open(App *app, const char *path);
void title_open_demo(App *app);
/* For a file that was dropped: a disk may be meant for the game that is running, so that is asked. */
void title_offer(App *app, const char *path);
/* Switches off, and on again with the same media and the machine that the settings now describe. */
bool title_restart(App *app);
/* The same with this ROM, which goes into the settings, on a model that it runs on. */
bool title_use_rom(App *app, const char *path);
/* Saves the picture that the start screen shows for it. */
void title_remember_picture(App *app);

bool title_insert_disk(App *app, int drive, const char *path);
/* A formatted one, for saved games. Its file is made beside the title's if it can be, or else at home. */
void title_insert_blank_disk(App *app, int drive);
void title_eject_disk(App *app, int drive);
void title_select_disk(App *app, int drive, int index);
void title_next_disk(App *app, int drive);

#endif
