#include "include/system.h"
void mouse_init(void);
