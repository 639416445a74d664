#ifndef HOST_VERSION_H
#define HOST_VERSION_H

#define LOCKSTEP_VERSION "1.0.0"

#endif
