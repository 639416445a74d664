#include "harness.h"

enum { MANY = 35 }; /* more than a floppy's cluster holds */

static const char *current_folder(void)
{
    static char path[64];
    EXPECT(Dgetpath(path, 0), E_OK);
    return path;
}

static int count_matches(const char *pattern, unsigned attributes)
{
    int count = 0;
    int32_t error = Fsfirst(pattern, attributes);
    for (; !error; error = Fsnext())
        count++;
    EXPECT(error, count ? E_NO_MORE_FILES : E_FILE_NOT_FOUND);
    return count;
}

static void drives(void)
{
    int32_t drive = Dgetdrv();
    char path[8];
    uint32_t space[4];
    EXPECT(Dsetdrv(1), Drvmap());
    EXPECT(Dgetdrv(), 1);
    Dsetdrv(drive);
    EXPECT_TRUE(Drvmap() >> drive & 1);
    EXPECT(Dgetpath(path, 16), E_BAD_DRIVE);
    EXPECT_TRUE(Dfree(space, 16) < 0);
    EXPECT(Dfree(space, drive + 1), E_OK);
    EXPECT_TRUE(space[0] > 0 && space[0] <= space[1] && space[2] % 512 == 0 && space[3] == 2);
}

static void making_and_entering(void)
{
    EXPECT_TEXT(current_folder(), "");
    EXPECT(Dcreate("OUTER"), E_OK);
    EXPECT(Dcreate("OUTER"), E_ACCESS_DENIED);
    EXPECT(Dcreate("NOWHERE\\INNER"), E_PATH_NOT_FOUND);
    EXPECT(Dcreate("outer\\inner.d"), E_OK);
    EXPECT(Fopen("OUTER", 0), E_FILE_NOT_FOUND);
    EXPECT(Fcreate("OUTER", 0), E_ACCESS_DENIED);
    EXPECT(Dsetpath("NOWHERE"), E_PATH_NOT_FOUND);
    EXPECT(Dsetpath("ONE.TXT"), E_PATH_NOT_FOUND);
    EXPECT(Dsetpath("OUTER\\INNER.D\\"), E_OK);
    EXPECT_TEXT(current_folder(), "\\OUTER\\INNER.D");
    EXPECT_TEXT(file_text("..\\..\\ONE.TXT"), "new");
    EXPECT_TEXT(file_text("\\ONE.TXT"), "new");
    write_file("DEEP.TXT", "deep", 4);
    EXPECT(Dsetpath(".."), E_OK);
    EXPECT_TEXT(current_folder(), "\\OUTER");
    _Alignas(2) char path[] = "?:INNER.D\\DEEP.TXT";
    path[0] = (char)('a' + Dgetdrv());
    EXPECT_TEXT(file_text(path), "deep");
    EXPECT(Dsetpath("\\"), E_OK);
    EXPECT_TEXT(file_text("..\\..\\..\\ONE.TXT"), "?");
}

static void searching(void)
{
    _Alignas(2) char name[] = "OUTER\\F00.DAT";
    for (int i = 0; i < MANY; i++) {
        name[7] = (char)('0' + i / 10);
        name[8] = (char)('0' + i % 10);
        EXPECT(Fclose(Fcreate(name, 0)), E_OK);
    }
    EXPECT(count_matches("OUTER\\*.*", 0), MANY);
    EXPECT(count_matches("OUTER\\*.*", ATTRIBUTE_FOLDER), MANY + 3);
    EXPECT(count_matches("outer\\f?5.d*", 0), 3);
    EXPECT(count_matches("OUTER\\*", 0), 0);
    EXPECT(count_matches("OUTER\\*.*", ATTRIBUTE_LABEL), 0);
    EXPECT(Fsfirst("NOWHERE\\*.*", 0), E_PATH_NOT_FOUND);
    EXPECT(Fsfirst("OUTER\\INN*.*", ATTRIBUTE_FOLDER), E_OK);
    EXPECT_TEXT(Fgetdta()->name, "INNER.D");
    EXPECT(Fgetdta()->attributes, ATTRIBUTE_FOLDER);

    /* A search is put aside and taken up again, and then deletes what it finds. */
    Dta *dta = Fgetdta();
    EXPECT(Fsfirst("OUTER\\F*.DAT", 0), E_OK);
    Dta aside = *dta;
    EXPECT(count_matches("ONE.*", 0), 1);
    *dta = aside;
    int deleted = 0;
    do {
        memcpy(name + 6, dta->name, sizeof "F00.DAT");
        deleted += Fdelete(name) == E_OK;
    } while (Fsnext() == E_OK);
    EXPECT(deleted, MANY);
    EXPECT(Fsnext(), E_NO_MORE_FILES);
}

static void moving_and_removing(void)
{
    EXPECT(Frename("OUTER\\INNER.D", "OUTER\\RENAMED"), E_OK);
    EXPECT(Ddelete("OUTER\\RENAMED"), E_ACCESS_DENIED);
    EXPECT(Frename("OUTER\\RENAMED\\DEEP.TXT", "OUTER\\MOVED.TXT"), E_OK);
    EXPECT_TEXT(file_text("OUTER\\MOVED.TXT"), "deep");
    EXPECT(Fdelete("OUTER\\RENAMED"), E_FILE_NOT_FOUND);
    EXPECT(Ddelete("OUTER\\RENAMED"), E_OK);
    EXPECT(Ddelete("OUTER\\RENAMED"), E_PATH_NOT_FOUND);
    EXPECT(Ddelete("OUTER\\MOVED.TXT"), E_PATH_NOT_FOUND);
}

void test_folders(void)
{
    drives();
    making_and_entering();
    searching();
    moving_and_removing();
}
