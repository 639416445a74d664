/* The system calls, by their documented names. */
#ifndef INCLUDE_TRAPS_H
#define INCLUDE_TRAPS_H

#include "include/system.h"

/* Each pushes `size` bytes of words and traps. */
int32_t trap_gemdos(const uint16_t *words, size_t size);
int32_t trap_bios(const uint16_t *words, size_t size);
int32_t trap_xbios(const uint16_t *words, size_t size);

/* Arguments are words unless marked: GEMDOS(0x3D, LONG(name), mode). */
#define LONG(value) (uint16_t)((uintptr_t)(value) >> 16), (uint16_t)(uintptr_t)(value)
#define WORDS(...) (const uint16_t[]){ __VA_ARGS__ }, sizeof((const uint16_t[]){ __VA_ARGS__ })
#define GEMDOS(...) trap_gemdos(WORDS(__VA_ARGS__))
#define BIOS(...) trap_bios(WORDS(__VA_ARGS__))
#define XBIOS(...) trap_xbios(WORDS(__VA_ARGS__))
#define POINTER(type, result) ((type *)(uintptr_t)(result))

#define Getmpb(parameters) BIOS(0, LONG(parameters))
#define Bconstat(device) BIOS(1, device)
#define Bconin(device) BIOS(2, device)
#define Bconout(device, character) BIOS(3, device, character)
#define Rwabs(mode, buffer, count, sector, drive) BIOS(4, mode, LONG(buffer), count, sector, drive)
#define Lrwabs(mode, buffer, count, sector, drive) \
    BIOS(4, mode, LONG(buffer), count, 0xFFFF, drive, LONG(sector))
#define Setexc(number, handler) BIOS(5, number, LONG(handler))
#define Tickcal() BIOS(6)
#define Getbpb(drive) POINTER(const Bpb, BIOS(7, drive))
#define Bcostat(device) BIOS(8, device)
#define Mediach(drive) BIOS(9, drive)
#define Drvmap() BIOS(10)
#define Kbshift(state) BIOS(11, state)

#define Initmous(mode, parameters, handler) XBIOS(0, mode, LONG(parameters), LONG(handler))
#define Physbase() POINTER(uint8_t, XBIOS(2))
#define Logbase() POINTER(uint8_t, XBIOS(3))
#define Getrez() XBIOS(4)
#define Setscreen(logical, physical, resolution) XBIOS(5, LONG(logical), LONG(physical), resolution)
#define Setpalette(palette) XBIOS(6, LONG(palette))
#define Setcolor(index, colour) XBIOS(7, index, colour)
#define Floprd(buffer, drive, sector, track, side, count) \
    XBIOS(8, LONG(buffer), 0, 0, drive, sector, track, side, count)
#define Flopwr(buffer, drive, sector, track, side, count) \
    XBIOS(9, LONG(buffer), 0, 0, drive, sector, track, side, count)
#define Flopfmt(buffer, skew, drive, sectors, track, side, interleave, magic, fill) \
    XBIOS(10, LONG(buffer), LONG(skew), drive, sectors, track, side, interleave, LONG(magic), fill)
#define Midiws(last, bytes) XBIOS(12, last, LONG(bytes))
#define Mfpint(channel, handler) XBIOS(13, channel, LONG(handler))
#define Iorec(device) POINTER(IoRecord, XBIOS(14, device))
#define Rsconf(speed, flow, ucr, rsr, tsr, scr) XBIOS(15, speed, flow, ucr, rsr, tsr, scr)
#define Keytbl(plain, shifted, caps) \
    POINTER(const uint8_t *const, XBIOS(16, LONG(plain), LONG(shifted), LONG(caps)))
#define Random() XBIOS(17)
#define Protobt(buffer, serial, type, executable) XBIOS(18, LONG(buffer), LONG(serial), type, executable)
#define Flopver(buffer, drive, sector, track, side, count) \
    XBIOS(19, LONG(buffer), 0, 0, drive, sector, track, side, count)
#define Scrdmp() XBIOS(20)
#define Cursconf(function, rate) XBIOS(21, function, rate)
#define Settime(stamp) XBIOS(22, LONG(stamp))
#define Gettime() ((uint32_t)XBIOS(23))
#define Bioskeys() XBIOS(24)
#define Ikbdws(last, bytes) XBIOS(25, last, LONG(bytes))
#define Jdisint(channel) XBIOS(26, channel)
#define Jenabint(channel) XBIOS(27, channel)
#define Giaccess(value, reg) XBIOS(28, value, reg)
#define Offgibit(mask) XBIOS(29, mask)
#define Ongibit(mask) XBIOS(30, mask)
#define Xbtimer(timer, control, data, handler) XBIOS(31, timer, control, data, LONG(handler))
#define Dosound(script) XBIOS(32, LONG(script))
#define Setprt(configuration) XBIOS(33, configuration)
#define Kbdvbase() POINTER(KeyboardVectors, XBIOS(34))
#define Kbrate(delay, interval) XBIOS(35, delay, interval)
#define Prtblk(block) XBIOS(36, LONG(block))
#define Vsync() XBIOS(37)
#define Supexec(function) XBIOS(38, LONG(function))
#define Puntaes() XBIOS(39)
#define Floprate(drive, rate) XBIOS(41, drive, rate)
#define DMAread(sector, count, buffer, device) XBIOS(42, LONG(sector), count, LONG(buffer), device)
#define DMAwrite(sector, count, buffer, device) XBIOS(43, LONG(sector), count, LONG(buffer), device)
#define Blitmode(mode) XBIOS(64, mode)

#endif
