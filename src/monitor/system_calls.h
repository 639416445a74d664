/* A call to the operating system, with its arguments, in words. */
#ifndef MONITOR_SYSTEM_CALLS_H
#define MONITOR_SYSTEM_CALLS_H

#include "monitor/describe.h"

typedef enum { LAYER_GEMDOS, LAYER_BIOS, LAYER_XBIOS, LAYER_LINE_A, LAYER_AES, LAYER_VDI, LAYER_COUNT } Layer;

const char *layer_name(Layer layer);

/* Ask both as the exception is about to be taken. LAYER_COUNT if it is no such call. */
Layer system_call_layer(const Monitor *monitor, unsigned vector);
/* Such as `Fopen(name="A.TXT", mode=0)`. */
Description describe_system_call(const Monitor *monitor, Layer layer);

#endif
