#include "harness.h"

#define DATE(year, month, day) (((year)-1980) << 9 | (month) << 5 | (day))
#define TIME(hour, minute, second) ((hour) << 11 | (minute) << 5 | (second) / 2)

static void expect_day_after(unsigned date, unsigned next)
{
    EXPECT(Tsetdate(date), E_OK);
    EXPECT(Tsettime(TIME(23, 59, 58)), E_OK);
    for (int frame = 0; frame < 200 && Tgettime() != 0; frame++)
        Vsync();
    EXPECT(Tgettime(), 0);
    EXPECT(Tgetdate(), next);
}

void test_clock(void)
{
    EXPECT_TRUE(Tsetdate(DATE(1991, 13, 1)) < 0);
    EXPECT_TRUE(Tsetdate(DATE(1991, 2, 29)) < 0);
    EXPECT_TRUE(Tsettime(TIME(24, 0, 0)) < 0);
    EXPECT_TRUE(Tsettime(TIME(0, 60, 0)) < 0);
    expect_day_after(DATE(1992, 2, 28), DATE(1992, 2, 29));
    expect_day_after(DATE(1993, 12, 31), DATE(1994, 1, 1));
}
