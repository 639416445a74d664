/* Booting from hard disks as the host's tools make them. */
#include "base/bytes.h"
#include "disk/hard_disk.h"
#include "rom/rom_rig.h"
#include "support/rig.h"
#include "support/sandbox.h"

enum { NO_TABLE, ATARI_TABLE, DOS_TABLE, TABLE_KINDS };
enum { PARTITION_START = 63, IMAGE_LIMIT = 64 << 20 };

typedef struct {
    uint8_t root[HARD_BLOCK_SIZE], *partition;
    uint32_t start;
} Image;

static DosRig rig;

static void set_up(void)
{
    rom_rig_enter_sandbox("memory", "MEMORY.PRG");
    setenv("MTOOLS_SKIP_CHECK", "1", 1);
}

static bool read_block(void *context, uint32_t number, uint8_t bytes[HARD_BLOCK_SIZE])
{
    const Image *image = context;
    memcpy(bytes,
           number < image->start ? image->root
                                 : image->partition + (size_t)(number - image->start) * HARD_BLOCK_SIZE,
           HARD_BLOCK_SIZE);
    return true;
}

static void write_table(uint8_t *root, int kind, uint32_t blocks)
{
    if (kind == DOS_TABLE) {
        root[0x1C2] = 0x06;
        store_le32(root + 0x1C6, PARTITION_START);
        store_le32(root + 0x1CA, blocks);
        store_le16(root + 0x1FE, 0xAA55);
    } else {
        store_be32(root + 0x1C2, PARTITION_START + blocks);
        store_be32(root + 0x1C6, 0x0147454D); /* in use; "GEM" */
        store_be32(root + 0x1CA, PARTITION_START);
        store_be32(root + 0x1CE, blocks);
    }
}

static const char *const formats[] = {
    "mkfs.fat -A -C disk 1000",  /* made with 16-bit entries, and filled with 12-bit ones */
    "mkfs.fat -A -C disk 3500",  /* the same */
    "mkfs.fat -A -C disk 4200",  /* just enough clusters for all to agree on 16 bits */
    "mkfs.fat -A -C disk 40000", /* large sectors */
    "mkfs.fat -C disk 3500",
    "mkfs.fat -F 12 -C disk 16000",
    "mkfs.fat -F 16 -s 1 -C disk 2200",
    "mformat -C -T 4000 -h 2 -s 32 -c 2 -L 8 -i disk", /* 12-bit entries, with room for 16 */
};

static void boot_the_partition(int table)
{
    Error error;
    size_t size;
    Image image = { .partition = file_read("disk", IMAGE_LIMIT, &size, &error),
                    .start = table == NO_TABLE ? 0 : PARTITION_START };
    uint32_t blocks = (uint32_t)(size / HARD_BLOCK_SIZE);
    write_table(image.root, table, blocks);
    HardDisk *disk = hard_disk_create(image.start + blocks, read_block, &image);
    dos_rig_start(&rig, (MachineConfig){ 0 }, NULL, NULL);
    machine_attach_hard_disk(rig.machine, 0, disk);
    dos_rig_run_until(&rig, "fast 0.2 checks", 1000);
    dos_rig_stop(&rig);
    hard_disk_destroy(disk);
    free(image.partition);
}

START_TEST(a_partition_that_mtools_filled_boots)
{
    sandbox_run(formats[_i]);
    sandbox_run("mmd -i disk AUTO; mcopy -i disk MEMORY.PRG ::AUTO");
    for (int table = NO_TABLE; table < TABLE_KINDS; table++)
        boot_the_partition(table);
}
END_TEST

/* As Atari's tools make it: AUTO is cluster 2, and the program has the clusters from 3 on. */
START_TEST(a_small_partition_with_16_bit_entries_boots)
{
    enum {
        FAT = 512,
        FAT_SIZE = 14 * 512,
        ROOT = FAT + 2 * FAT_SIZE,
        DATA = ROOT + 512 * 32,
        CLUSTER = 1024
    };
    sandbox_run("mkfs.fat -A -C disk 3500");
    Error error;
    size_t size, program_size;
    uint8_t *bytes = file_read("disk", IMAGE_LIMIT, &size, &error);
    uint8_t *program = file_read("MEMORY.PRG", IMAGE_LIMIT, &program_size, &error);
    size_t last = 3 + (program_size - 1) / CLUSTER;
    for (size_t cluster = 2; cluster <= last; cluster++)
        store_le16(bytes + FAT + 2 * cluster, cluster == 2 || cluster == last ? 0xFFFF : cluster + 1);
    memcpy(bytes + FAT + FAT_SIZE, bytes + FAT, FAT_SIZE);
    memcpy(bytes + ROOT, "AUTO       \x10", 13);
    store_le16(bytes + ROOT + 26, 2);
    memcpy(bytes + DATA, "MEMORY  PRG", 12);
    store_le16(bytes + DATA + 26, 3);
    store_le32(bytes + DATA + 28, (uint32_t)program_size);
    memcpy(bytes + DATA + CLUSTER, program, program_size);
    sandbox_write("disk", bytes, size);
    free(bytes);
    free(program);
    boot_the_partition(ATARI_TABLE);
}
END_TEST

/* Drivers' loaders learn from d7 which target they came from, and from d3 and d4 that DMAread can reach it.
 */
START_TEST(boot_code_runs_if_the_rom_cannot_read_the_disk)
{
    enum { TARGET = 3, MARK = 0x70000 };
    static const uint16_t code[] = { 0x48F9, 0x0098, MARK >> 16, 0, 0x4E75 }; /* movem.l d3/d4/d7,MARK; rts */
    Image image = { .start = PARTITION_START };
    uint16_t checksum = _i ? 0x1234 : 0x1235;
    for (size_t i = 0; i < sizeof code / sizeof *code; i++) {
        store_be16(image.root + 2 * i, code[i]);
        checksum -= code[i];
    }
    store_be16(image.root + HARD_BLOCK_SIZE - 2, checksum);
    HardDisk *disk = hard_disk_create(PARTITION_START, read_block, &image);
    dos_rig_start(&rig, (MachineConfig){ 0 }, NULL, NULL);
    machine_attach_hard_disk(rig.machine, TARGET, disk);
    dos_rig_run(&rig, 40);
    ck_assert_uint_eq(rig_peek_long(rig.machine, MARK), _i ? load_be32((const uint8_t *)"DMAr") : 0);
    ck_assert_uint_eq(rig_peek_long(rig.machine, MARK + 4) & 0xFFFF, _i ? TARGET : 0);
    ck_assert_uint_eq(rig_peek_long(rig.machine, MARK + 8) & 0xFF, _i ? TARGET << 5 : 0);
    dos_rig_stop(&rig);
    hard_disk_destroy(disk);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("ROM hard disks", &tests);
    tcase_add_checked_fixture(tests, set_up, sandbox_leave);
    tcase_add_loop_test(tests, a_partition_that_mtools_filled_boots, 0, sizeof formats / sizeof *formats);
    tcase_add_test(tests, a_small_partition_with_16_bit_entries_boots);
    tcase_add_loop_test(tests, boot_code_runs_if_the_rom_cannot_read_the_disk, 0, 2);
    return suite;
}
