/* Instruction times on real machines, with code and data in RAM, as Dio measured them with an automated
   tester and published them on Atari-Forum (topic 16240). Both times and pairing are from an STE; the times
   were the same on an STFM. Instructions that measured alike share a row.

   Each figure is for one mode in place of the `*`, in the order
       Dn  An  (An)  (An)+  -(An)  d(An)  d(An,Xn)  abs.w  abs.l  d(pc)  d(pc,Xn)  #
   A `<` marks one that starts with two idle cycles, and a `>` one that ends with two. Where `>` meets `<`,
   four cycles are saved. */
#ifndef TESTS_MACHINE_CYCLE_TABLES_H
#define TESTS_MACHINE_CYCLE_TABLES_H

typedef struct {
    const char *instructions; /* divided by '|' */
    const char *figures;
} TimingRow;

enum { PUBLISHED_FIGURES = 979 };

static const TimingRow published_rows[] = {
    { "add.w *,d0|cmp.w *,d0|move.w *,d0|move.w *,a1|sub.w *,d0", "4 4 8 8 <12 12 <16 12 16 12 <16 8" },
    { "add.w d0,*|and.w d0,*|or.w d0,*|sub.w d0,*|asl.w *|asr.w *|lsl.w *|lsr.w *|rol.w *|ror.w *|roxl.w "
      "*|roxr.w *",
      "- - 12 12 <16 16 <20 16 20" },
    { "adda.w *,a1|move.w *,(a1)|move.w *,(a1)+|move.w *,-(a1)|suba.w *,a1",
      "8 8 12 12 <16 16 <20 16 20 16 <20 12" },
    { "add.w #1,*|and.w #1,*|eor.w #1,*|or.w #1,*|sub.w #1,*", "8 - 16 16 20 20 24 20 24" },
    { "addq.w #1,*|subq.w #1,*", "4 8 12 12 <16 16 <20 16 20" },
    { "addx.w *,*|subx.w *,*", "4 - - - <20" },
    { "and.w *,d0|or.w *,d0", "4 - 8 8 <12 12 <16 12 16 12 <16 8" },
    { "asl.w #7,d0|asr.w #7,d0|lsl.w #7,d0|lsr.w #7,d0|rol.w #7,d0|ror.w #7,d0|roxl.w #7,d0|roxr.w "
      "#7,d0|andi #$2700,sr|ori #$2200,sr|eori #$0100,sr",
      "20" },
    { "asl.w d0,d0|asr.w d0,d0|lsl.w d0,d0|lsr.w d0,d0|rol.w d0,d0|ror.w d0,d0|roxl.w d0,d0|roxr.w d0,d0",
      "16>" },
    { "clr.w *|eor.w d0,*|neg.w *|negx.w *|not.w *|tst.l *", "4 - 12 12 <16 16 <20 16 20" },
    { "cmpa.w *,a1", "8> 8> 12> 12> <16> 16> <20> 16> 20> 16> <20> 12>" },
    { "cmp.w #1,*", "8 - 12 12 16 16 20 16 20" },
    { "move.w *,24(a1)|move.w *,$200.w", "12 12 16 16 <20 20 <24 20 24 20 <24 16" },
    { "move.w *,20(a1,d0.w)", "<16 <16 20 20 <24 24 <28 24 28 24 <28 20" },
    { "move.w *,$3100", "16 16 20 20 <24 24 <28 24 28 24 <28 20" },
    { "movem.w *,d0-d3", "- - 28 28 - 32 36 32 36" },
    { "movem.w d0-d3,*", "- - 24 - 24 28 32 28 32" },
    { "movep.w d0,4(a1)|movep.w 4(a0),d0|asl.l d0,d0|asr.l d0,d0|lsl.l d0,d0|lsr.l d0,d0|rol.l d0,d0|ror.l "
      "d0,d0|roxl.l d0,d0|roxr.l d0,d0|link a0,#4|move.w #$2200,sr",
      "16" },
    { "tst.w *", "4 - 8 8 <12 12 <16 12 16" },
    { "add.l *,d0|adda.l *,a1|sub.l *,d0|suba.l *,a1", "8 8 16> 16> <20> 20> <24> 20> 24> 20> <24> 16" },
    { "add.l d0,*|and.l d0,*|or.l d0,*|sub.l d0,*", "- - 20 20 <24 24 <28 24 28" },
    { "add.l #1,*|and.l #1,*|eor.l #1,*|or.l #1,*|sub.l #1,*", "16 - 28 28 32 32 36 32 36" },
    { "addq.l #1,*|subq.l #1,*", "8 8 20 20 <24 24 <28 24 28" },
    { "addx.l *,*|subx.l *,*", "8 - - - <32" },
    { "and.l *,d0|or.l *,d0", "8 - 16> 16> <20> 20> <24> 20> 24> 20> <24> 16" },
    { "asl.l #7,d0|asr.l #7,d0|lsl.l #7,d0|lsr.l #7,d0|rol.l #7,d0|ror.l #7,d0|roxl.l #7,d0|roxr.l #7,d0",
      "24>" },
    { "clr.l *|neg.l *|negx.l *|not.l *", "8> - 20 20 <24 24 <28 24 28" },
    { "cmp.l *,d0|cmpa.l *,a1", "8> 8> 16> 16> <20> 20> <24> 20> 24> 20> <24> 16>" },
    { "cmp.l #1,*", "16> - 20 20 24 24 28 24 28" },
    { "eor.l d0,*", "8 - 20 20 <24 24 <28 24 28" },
    { "move.l *,d0|move.l *,a1", "4 4 12 12 <16 16 <20 16 20 16 <20 12" },
    { "move.l *,(a1)|move.l *,(a1)+|move.l *,-(a1)", "12 12 20 20 <24 24 <28 24 28 24 <28 20" },
    { "move.l *,24(a1)", "16 16 24 24 <28 28 <32 28 32 28 <32 24" },
    { "move.l *,20(a1,d0.l)", "<20 <20 28 28 <32 32 <36 32 36 32 <36 28" },
    { "move.l *,$200.l|move.l *,$3100", "20 20 28 28 <32 32 <36 32 36 32 <36 28" },
    { "movem.l *,d0-d3", "- - 44 44 - 48 52 48 52" },
    { "movem.l d0-d3,*", "- - 40 - 40 44 48 44 48" },
    { "movep.l d0,4(a1)|movep.l 4(a0),d0", "24" },
    { "asl.w #1,d0|asr.w #1,d0|lsl.w #1,d0|lsr.w #1,d0|rol.w #1,d0|ror.w #1,d0|roxl.w #1,d0|roxr.w #1,d0",
      "8" },
    { "bchg #1,*|bset #1,*", "12> - 16 16 20 20 24 20 24" },
    { "bchg d0,*|bset d0,*|nbcd *|st *|move.w sr,*", "8> - 12 12 <16 16 <20 16 20" },
    { "bclr #1,*", "12 - 16 16 20 20 24 20 24" },
    { "bclr d0,*", "8 - 12 12 <16 16 <20 16 20" },
    { "btst #1,*", "12> - 12 12 16 16 20 16 20" },
    { "btst d0,*", "8> - 8 8 <12 12 <16 12 16" },
    { "pea *", "- - 12 - - 16 <24 16 20 16 <24" },
    { "lea *,a1", "- - 4 - - 8 <16 8 12 8 <16" },
    { "unlk a0", "12" },
    { "mulu *,d0", "40 - 64> 64> <48> 68 <76 72 72> 48> <52> 44" },
    { "muls *,d0", "44> - 52> 52> <48> 68> <64> 60> 60> 48> <52> 48>" },
    { "abcd *,*|sbcd *,*", "8> - - - <20" },
    { "tas *", "4 - 16 16 <20 20 <24 20 24" },
    { "moveq #0,d0|ext.w d0|ext.l d0|swap d0|nop", "4" },
    { "exg d0,d1", "8>" },
    { "move.w *,ccr", "12 - 16 16 <20 20 <24 20 24 20 <24 16" },
};

#endif
