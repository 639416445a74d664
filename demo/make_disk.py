"""make_disk.py PROGRAM DISK: makes a bootable 720 KB .msa image.

PROGRAM is a boot sector followed by what it loads. That becomes the disk's one file, so the disk is also a
sound FAT12 volume; its data area starts with cylinder 1, where boot.S looks.
"""
import itertools
import struct
import sys
from pathlib import Path

SECTOR, SECTORS_PER_TRACK, SIDES, CYLINDERS = 512, 9, 2, 80
TRACK = SECTOR * SECTORS_PER_TRACK
CLUSTER_SECTORS, FAT_SECTORS, ROOT_ENTRIES, MEDIA = 2, 5, 112, 0xF9
EXECUTABLE_CHECKSUM = 0x1234
FIRST_OF_JANUARY_1985 = 5 << 9 | 1 << 5 | 1
MSA_MAGIC, MSA_RUN = 0x0E0F, 0xE5


def boot_sector(code: bytes) -> bytes:
    sector = bytearray(code)
    struct.pack_into("<HBHBHHBHHHH", sector, 11, SECTOR, CLUSTER_SECTORS, 1, 2, ROOT_ENTRIES,
                     SECTORS_PER_TRACK * SIDES * CYLINDERS, MEDIA, FAT_SECTORS, SECTORS_PER_TRACK, SIDES, 0)
    total = sum(struct.unpack_from(">255H", sector))
    struct.pack_into(">H", sector, SECTOR - 2, (EXECUTABLE_CHECKSUM - total) & 0xFFFF)
    return bytes(sector)


def volume(program: bytes) -> bytes:
    contents = program[SECTOR:]
    clusters = -(-len(contents) // (CLUSTER_SECTORS * SECTOR))
    chain = [0xF00 | MEDIA, 0xFFF, *range(3, clusters + 2), 0xFFF]
    entries: int = sum(entry << 12 * index for index, entry in enumerate(chain))
    fat = entries.to_bytes(FAT_SECTORS * SECTOR, "little")
    root = struct.pack("<11s13xHHI", b"LOCKSTEPBIN", FIRST_OF_JANUARY_1985, 2, len(contents))
    image = boot_sector(program[:SECTOR]) + 2 * fat + root.ljust(ROOT_ENTRIES * 32, b"\0") + contents
    return image.ljust(TRACK * SIDES * CYLINDERS, b"\0")


def msa_track(track: bytes) -> bytes:
    packed = bytearray()
    for byte, run in itertools.groupby(track):
        count = len(list(run))
        as_run = count > 4 or byte == MSA_RUN
        packed += struct.pack(">BBH", MSA_RUN, byte, count) if as_run else bytes([byte]) * count
    data = bytes(packed) if len(packed) < TRACK else track
    return struct.pack(">H", len(data)) + data


def msa(image: bytes) -> bytes:
    header = struct.pack(">5H", MSA_MAGIC, SECTORS_PER_TRACK, SIDES - 1, 0, CYLINDERS - 1)
    return header + b"".join(msa_track(image[start:start + TRACK]) for start in range(0, len(image), TRACK))


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(msa(volume(Path(sys.argv[1]).read_bytes())))
