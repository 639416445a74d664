/* The GEM calls with which programs start, in low resolution. */
#include "gem.h"

static void check_aes(void)
{
    CHECK((int16_t)call_gem(0xC9, NULL) != 0xC9);
    CHECK(line_a_variables()->control); /* it is null only in the AUTO folder */
    CHECK(AES(10) >= 0);                /* appl_init */
    CHECK(global[0] >= 0x120 && global[10] == 4);
    control[6] = AES(77); /* graf_handle */
    CHECK(control[6] == 1 && out[1] == 8 && out[2] == 8 && out[3] == 12 && out[4] == 11);
    CHECK(AES(104, 0, 4)); /* wind_get: the desktop's work area */
    CHECK(out[1] == 0 && out[2] == 11 && out[3] == 320 && out[4] == 189);
    CHECK(AES(107, 1) && AES(107, 0)); /* wind_update */
    CHECK_EQUAL(line_a_variables()->pointer_hidden, 0);
    AES(78, 256); /* graf_mouse */
    CHECK_EQUAL(line_a_variables()->pointer_hidden, 1);
    AES(78, 257);
    CHECK_EQUAL(line_a_variables()->pointer_hidden, 0);
    ask(ASK_MOUSE, 5, 7);
    AES(24, 50, 0); /* evnt_timer */
    AES(79);        /* graf_mkstate */
    CHECK(out[1] == line_a_variables()->mouse_x && out[2] == line_a_variables()->mouse_y && out[3] == 0);
}

static void check_workstation(void)
{
    CHECK_EQUAL((int16_t)call_gem(-2, NULL), -2); /* no GDOS */
    VDI(100, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2);    /* v_opnvwk */
    CHECK(control[6] > 1 && control[2] == 6 && control[4] == 45);
    CHECK(out[0] == 319 && out[1] == 199 && out[13] == 16 && out[35] == 1 && out[39] == 512);
    VDI(102, 1); /* vq_extnd */
    CHECK_EQUAL(out[4], 4);
    VDI(123); /* v_hide_c */
    Logbase()[100] = 1;
    VDI(3); /* v_clrwk */
    CHECK_EQUAL(Logbase()[100], 0);
    VDI(122, 0); /* v_show_c */
    CHECK_EQUAL(line_a_variables()->pointer_hidden, 0);
    control[5] = 1;
    CHECK(VDI(5) == 25 && out[1] == 40); /* vq_chcells */
}

static void check_colours(void)
{
    VDI(14, 1, 1000, 430, 0); /* vs_color */
    CHECK_EQUAL(Setcolor(15, -1), 0x730);
    VDI(26, 1, 0); /* vq_color */
    CHECK(out[1] == 1000 && out[2] == 430 && out[3] == 0);
    Setcolor(1, 0x707);
    VDI(26, 2, 1);
    CHECK(out[1] == 1000 && out[2] == 0 && out[3] == 1000);
    CHECK_EQUAL(VDI(26, 16, 1), -1);
}

static void check_attributes(void)
{
    CHECK_EQUAL(VDI(32, 3), 3);  /* vswr_mode */
    CHECK_EQUAL(VDI(17, 5), 5);  /* vsl_color */
    CHECK_EQUAL(VDI(25, 99), 1); /* vsf_color */
    CHECK_EQUAL(VDI(23, 2), 2);  /* vsf_interior */
    CHECK_EQUAL(VDI(107, 9), 9); /* vst_point */
    CHECK(points_out[1] == 6 && points_out[2] == 8 && points_out[3] == 8);
    control[1] = 1;
    points[1] = 4;
    VDI(12); /* vst_height */
    CHECK_EQUAL(points_out[3], 6);
    VDI(22, 7); /* vst_color */
    VDI(38);    /* vqt_attributes */
    CHECK(out[0] == 1 && out[1] == 7 && out[2] == 0 && points_out[3] == 6);
    VDI(35); /* vql_attributes */
    CHECK(out[0] == 1 && out[1] == 5 && out[2] == 3 && points_out[0] == 1);
    VDI(37); /* vqf_attributes */
    CHECK(out[0] == 2 && out[1] == 1 && out[3] == 3 && out[4] == 1);
}

static void check_vectors(void)
{
    LONG_AT(&control[7]) = (uintptr_t)swap_pair;
    VDI(126); /* vex_motv */
    LONG_AT(&control[7]) = LONG_AT(&control[9]);
    int x = line_a_variables()->mouse_x, y = line_a_variables()->mouse_y;
    ask(ASK_MOUSE, 1, 0);
    VDI(124); /* vq_mouse */
    CHECK(points_out[0] == y && points_out[1] == x + 1);
    VDI(126);
    CHECK_EQUAL(LONG_AT(&control[9]), swap_pair);
}

void test(void)
{
    check_aes();
    check_workstation();
    check_colours();
    check_attributes();
    check_vectors();
    VDI(101);       /* v_clsvwk */
    CHECK(AES(19)); /* appl_exit */
}
