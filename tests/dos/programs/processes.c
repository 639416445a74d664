#include "harness.h"

enum { BSS_SIZE = 2000, RESIDENT_SIZE = 1024 };

static void expect_loaded(const Basepage *child)
{
    EXPECT(child->bottom, child);
    EXPECT(child->text, child + 1);
    EXPECT(child->text_size, CHILD_TEXT_SIZE);
    EXPECT(child->data, child->text + CHILD_TEXT_SIZE);
    EXPECT(child->data_size, CHILD_DATA_SIZE);
    EXPECT(child->bss, child->data + CHILD_DATA_SIZE);
    EXPECT(child->bss_size, BSS_SIZE);
    const uint32_t *data = (const uint32_t *)child->data;
    EXPECT(data[0], child->text + 2);
    EXPECT(data[1], 3);
    EXPECT(data[CHILD_SECOND_ADDRESS / 4], child->text + 4);
    EXPECT(child->bss[0] | child->bss[BSS_SIZE - 1] | child->bss[BSS_SIZE + 100], 0);
    EXPECT_TEXT(child->command_line, "\3abc");
    EXPECT_TEXT(child->environment, "A=1\0B=2\0");
}

static int look_around(Basepage *child)
{
    expect_loaded(child);
    EXPECT(child->parent, own_basepage);
    EXPECT(Fgetdta(), child->command_line);
    EXPECT_TRUE(child->top - (uint8_t *)&child < 100);
    return 42;
}

static void soil_free_memory(void)
{
    void *block = POINTER(void, Malloc(8000));
    memset(block, 0x55, 8000);
    Mfree(block);
}

static void free_process(Basepage *child)
{
    EXPECT(Mfree(child->environment), E_OK);
    EXPECT(Mfree(child), E_OK);
}

static void all_modes(void)
{
    static const char line[] = "\3abc", environment[] = "A=1\0B=2\0";
    int32_t room = Malloc(-1);
    write_child("LOOK.PRG", look_around, BSS_SIZE, 0);
    soil_free_memory();
    EXPECT(Pexec(PEXEC_LOAD_AND_GO, "LOOK.PRG", line, environment), 42);
    EXPECT(Malloc(-1), room);

    Basepage *child = POINTER(Basepage, Pexec(PEXEC_LOAD, "LOOK.PRG", line, environment));
    expect_loaded(child);
    EXPECT(Pexec(PEXEC_GO, NULL, child, NULL), 42);
    free_process(child);
    child = POINTER(Basepage, Pexec(PEXEC_LOAD, "LOOK.PRG", line, environment));
    EXPECT(Pexec(PEXEC_GO_AND_FREE, NULL, child, NULL), 42);
    EXPECT(Malloc(-1), room);

    child = POINTER(Basepage, Pexec(PEXEC_BASEPAGE, NULL, line, NULL));
    EXPECT_TRUE(child->top - child->bottom > room - 100);
    EXPECT(memcmp(child->environment, own_basepage->environment, strlen(own_basepage->environment) + 1), 0);
    free_process(child);
    child = POINTER(Basepage, Pexec(PEXEC_BASEPAGE_WITH_FLAGS, PROGRAM_FAST_LOAD, line, NULL));
    EXPECT(child->flags, PROGRAM_FAST_LOAD);
    free_process(child);
}

static void failures(void)
{
    int32_t room = Malloc(-1);
    EXPECT(Pexec(2, "LOOK.PRG", "", NULL), E_INVALID_FUNCTION);
    EXPECT(Pexec(PEXEC_LOAD_AND_GO, "NOTHING.PRG", "", NULL), E_FILE_NOT_FOUND);
    EXPECT(Pexec(PEXEC_LOAD_AND_GO, "BIG.DAT", "", NULL), E_NOT_A_PROGRAM);
    write_child("CHILD.PRG", look_around, 0xF00000, 0);
    EXPECT(Pexec(PEXEC_LOAD_AND_GO, "CHILD.PRG", "", NULL), E_NO_MEMORY);
    EXPECT(Malloc(-1), room);
}

static int leave_a_mess(Basepage *child)
{
    (void)child;
    EXPECT_TEXT(file_text("MOVED.TXT"), "deep");
    Dsetpath("\\");
    int32_t handle = Fcreate("MESS.TXT", 0);
    Fwrite(handle, 4, "mess");
    Dsetdrv(1);
    return handle;
}

static int end_with_minus_one(Basepage *child)
{
    (void)child;
    return -1;
}

static int end_with_pterm0(Basepage *child)
{
    (void)child;
    Pterm0();
    return 1;
}

static int stay_resident(Basepage *child)
{
    (void)child;
    return Ptermres(RESIDENT_SIZE, 7) + 1;
}

static int32_t start_child(void)
{
    return Pexec(PEXEC_LOAD_AND_GO, "CHILD.PRG", "", NULL);
}

static int endings;

static void count_ending(void)
{
    endings++;
}

static void endings_of_all_kinds(void)
{
    enum { TERMINATE_VECTOR = 0x102 };
    int32_t drive = Dgetdrv();
    Dsetpath("OUTER");
    EXPECT(Fclose(run_child(leave_a_mess)), E_BAD_HANDLE);
    EXPECT(Dgetdrv(), drive);
    EXPECT_TEXT(file_text("..\\MESS.TXT"), "mess");
    Dsetpath("\\");

    int32_t old = Setexc(TERMINATE_VECTOR, count_ending);
    EXPECT(run_child(end_with_pterm0), 0);
    Setexc(TERMINATE_VECTOR, old);
    EXPECT(endings, 1);
    EXPECT(run_child(end_with_minus_one), 0xFFFF);
    EXPECT(call_in_supervisor_mode(start_child), 0xFFFF);
    EXPECT(changed_registers(WORDS(0x4B, 0, LONG("CHILD.PRG"), LONG(""), 0, 0)), 0);

    int32_t room = Malloc(-1);
    EXPECT(run_child(stay_resident), 7);
    int32_t taken = room - Malloc(-1);
    EXPECT_TRUE(taken >= RESIDENT_SIZE && taken < RESIDENT_SIZE + 100);
}

static int is_in_fast_ram(Basepage *child)
{
    Mshrink(child, (uint32_t)(child->top - child->bottom) / 2);
    return (uint32_t)child >= FAST_RAM_START && Malloc(100) >= FAST_RAM_START;
}

void test_processes(void)
{
    all_modes();
    failures();
    endings_of_all_kinds();
    write_child("CHILD.PRG", is_in_fast_ram, 0,
                PROGRAM_FAST_LOAD | PROGRAM_IN_FAST_RAM | PROGRAM_ALLOCATES_FAST_RAM);
    EXPECT(start_child(), Mxalloc(-1, MEMORY_FAST) > 0);
}
