/* Checks that run on the ST, in the current drive's root, and report through NatFeats. They hold for the
   built-in ROM, for the host-folder drive, and for EmuTOS. */
#ifndef TESTS_DOS_PROGRAMS_HARNESS_H
#define TESTS_DOS_PROGRAMS_HARNESS_H

#include "gemdos/calls.h"
#include "include/library.h"

#define EXPECT(value, wanted) expect(__FILE_NAME__, __LINE__, (int32_t)(value), (int32_t)(wanted))
#define EXPECT_TRUE(condition) EXPECT((condition) != 0, 1)
#define EXPECT_TEXT(text, wanted) EXPECT(memcmp(text, wanted, sizeof(wanted)), 0)

extern Basepage *own_basepage;

void expect(const char *file, int line, int32_t value, int32_t wanted);
void say(const char *text);
void write_file(const char *path, const void *bytes, uint32_t size);
/* Its text, until the next call; or "?" if it cannot be opened. */
const char *file_text(const char *path);
/* Through a program file that calls the function and exits with its result. */
void write_child(const char *path, int (*function)(Basepage *), uint32_t bss_size, uint32_t flags);
int32_t run_child(int (*function)(Basepage *));
/* The text of a child, and where its file has addresses that are to be relocated. */
enum { CHILD_TEXT_SIZE = 16, CHILD_DATA_SIZE = 600, CHILD_SECOND_ADDRESS = 596, CHILD_SYMBOLS_SIZE = 14 };

int32_t changed_registers(const uint16_t *words, size_t size);
void super_round_trip(int32_t results[4], void *stack);
int32_t call_in_supervisor_mode(int32_t (*function)(void));

void test_files(void);
void test_folders(void);
void test_characters(void);
void test_memory(void);
void test_processes(void);
void test_clock(void);
void test_full_disk(void);
void test_disk_change(void);

#endif
