/* Gives each of a setup's files, which can be anything, its place: a drive, the ROM sockets, the cartridge
 * port. */
#ifndef HOST_PLACEMENT_H
#define HOST_PLACEMENT_H

#include "host/setup.h"

/* A setup_clone() with no files left to place; or NULL. */
Setup *placement_resolve(const Setup *setup, Error *error);

#endif
