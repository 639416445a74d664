/* The disks and folders that this user had given to a machine when saving its state. A state can come from
   anyone, so a path in it is followed only if it is one of these. */
#ifndef HOST_KNOWN_PATHS_H
#define HOST_KNOWN_PATHS_H

#include <stdbool.h>

/* Both take an absolute path. Where it cannot be stored, it stays unknown. */
void known_paths_add(const char *path);
bool known_paths_have(const char *path);

#endif
