/* INI files as people edit them. Keys are unique in a file; sections only group them for the reader. */
#ifndef HOST_INI_FILE_H
#define HOST_INI_FILE_H

#include "base/error.h"

typedef struct {
    void *context;
    /* False, with the cause, if the key or the value is wrong. */
    bool (*take)(void *context, const char *key, const char *value, Error *error);
    /* Given a message that names the file and the line. The rest of the file is still read. */
    void (*complain)(void *context, const char *message);
} IniReader;

/* A file that is not there is an empty one. UTF-8 with or without a BOM, and UTF-16, are read. */
void ini_file_read(const char *path, const IniReader *reader);
/* Changes one line, or with a NULL value removes it, and writes the file atomically. All other lines stay as
   they are on disk now, comments and broken ones too. */
bool ini_file_set(const char *path, const char *section, const char *key, const char *value, Error *error);

#endif
