/* What the driver in the cartridge and the host say to each other. Both C and assembly include this.

   The driver pushes arguments and a request word, and executes FOLDER_OPCODE; the answer comes in d0. */
#ifndef HOST_FOLDER_PROTOCOL_H
#define HOST_FOLDER_PROTOCOL_H

#define FOLDER_OPCODE 0x7302

/* (trap handler, shell): the system is starting. Answers the drive to make current, or -1. */
#define FOLDER_REQUEST_START 0
/* (call): a GEMDOS call. Answers its result, or one of the two FOLDER_ANSWERs. */
#define FOLDER_REQUEST_GEMDOS 1
/* (call, basepage): load this Pexec's file. Answers an error, the Pexec mode that runs it, or 0 not to. */
#define FOLDER_REQUEST_LOAD 2
/* (buffer): write the path of the program to start. Answers the address of the system's own shell. */
#define FOLDER_REQUEST_SHELL 3

/* The top byte of an answer that no GEMDOS call gives. */
#define FOLDER_ANSWER_PASS 0x80000000    /* not ours; the rest is the address of the next handler */
#define FOLDER_ANSWER_EXECUTE 0x81000000 /* a Pexec of ours; the rest is the program's memory flags */
#define FOLDER_ANSWER_LIMIT 0x82000000

#define FOLDER_PATH_SIZE 128

#endif
