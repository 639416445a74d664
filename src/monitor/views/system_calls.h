/* A call to the operating system, with its arguments, in words. */
#ifndef MONITOR_SYSTEM_CALLS_H
#define MONITOR_SYSTEM_CALLS_H

#include "monitor/describe.h"

typedef enum { OS_GEMDOS, OS_BIOS, OS_XBIOS, OS_LINE_A, OS_AES, OS_VDI, OS_LAYER_COUNT } OsLayer;

const char *layer_name(OsLayer layer);

/* Ask both as the exception is about to be taken. OS_LAYER_COUNT if it is no such call. */
OsLayer system_call_layer(const Monitor *monitor, unsigned vector);
/* Such as `Fopen(name="A.TXT", mode=0)`. */
Description describe_system_call(const Monitor *monitor, OsLayer layer);

#endif
