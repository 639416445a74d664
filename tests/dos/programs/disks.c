/* What only a real disk does. */
#include "harness.h"

static uint32_t free_clusters(void)
{
    uint32_t space[4];
    Dfree(space, 0);
    return space[0];
}

/* Not for EmuTOS, which can crash when the disk or the root is full. The disk has 112 entries in its root. */
void test_full_disk(void)
{
    enum { CLUSTER_SIZE = 1024 };
    uint32_t clusters = free_clusters();
    int32_t handle = Fcreate("ALL.DAT", 0);
    EXPECT(Fwrite(handle, clusters * CLUSTER_SIZE + 1, own_basepage), clusters * CLUSTER_SIZE);
    EXPECT(Fwrite(handle, 1, ""), 0);
    Fclose(handle);
    EXPECT(free_clusters(), 0);
    EXPECT(Dcreate("FOLDER"), E_ACCESS_DENIED);
    EXPECT(Fdelete("ALL.DAT"), E_OK);
    EXPECT(free_clusters(), clusters);

    char name[] = "FAA";
    int count = 0;
    while ((handle = Fcreate(name, 0)) >= 0) {
        Fclose(handle);
        count++;
        name[1] = (char)('A' + count / 16);
        name[2] = (char)('A' + count % 16);
    }
    EXPECT(handle, E_ACCESS_DENIED);
    EXPECT_TRUE(count > 100 && count < 112);
    EXPECT(Dcreate("FOLDER"), E_ACCESS_DENIED);
    EXPECT(free_clusters(), clusters);
}

/* The second disk is write-protected, and its file CHANGE holds "second". */
void test_disk_change(void)
{
    char text[8];
    int32_t handle = Fopen("CHANGE", 0);
    EXPECT(Dsetpath("AUTO"), E_OK);
    say("change the disk\n");
    for (int frame = 0; frame < 200; frame++)
        Vsync();
    EXPECT_TEXT(file_text("\\CHANGE"), "second");
    EXPECT_TRUE(Fread(handle, 1, text) < 0);
    EXPECT(Dgetpath(text, 0), E_OK);
    EXPECT_TEXT(text, "");
    EXPECT(Fcreate("NEW.TXT", 0), E_WRITE_PROTECTED);
    EXPECT_TEXT(file_text("NEW.TXT"), "?");
    EXPECT_TEXT(file_text("CHANGE"), "second");
}
