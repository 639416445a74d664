/* The titles that were run last, newest first, each with a picture. */
#ifndef HOST_RECENT_H
#define HOST_RECENT_H

#include "machine/machine.h"

enum { RECENT_LIMIT = 12, RECENT_PICTURE_WIDTH = 416, RECENT_PICTURE_HEIGHT = 276 };

typedef struct {
    char *paths[RECENT_LIMIT];
    int count;
} Recent;

/* What cannot be read counts as an empty list. */
void recent_load(Recent *recent);
void recent_free(Recent *recent);

/* These are conveniences, so a failure to save one is passed over. */
void recent_add(const char *path);
/* A picture of one colour does not replace a better one. */
void recent_save_thumbnail(const char *path, MachinePicture picture);
/* Packed RGB for the caller to free, or NULL. */
uint8_t *recent_load_thumbnail(const char *path);

#endif
