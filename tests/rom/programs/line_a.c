/* Line-A. Each call draws on a noisy screen, and is held to a picture made pixel by pixel from its
 * definition. */
#include "check.h"

enum {
    INIT,
    PUT,
    GET,
    LINE,
    HORIZONTAL,
    RECTANGLE,
    POLYGON,
    BLOCK,
    TEXT,
    SHOW,
    HIDE,
    SHAPE,
    UNDRAW,
    SPRITE,
    RASTER,
    FILL
};
/* The corner of the screen that is used. */
enum { WIDTH = 64, HEIGHT = 20, ROUNDS = 24 };

static LineA *v;
/* It lacks XOR sprites, and differs in some pixels of turned text and of copies within one row. */
static bool emutos;
static uint8_t *screen, *noise, *wanted;
static unsigned top_colour, size;
static int16_t control[12], integers[40], points[16];
static uint16_t pattern[64];

static int32_t call(int function)
{
    return call_line_a(function, &(Registers){ 0 });
}

static uint16_t *word_of(uint8_t *picture, int x, int y)
{
    return (uint16_t *)(picture + (int16_t)y * (int16_t)v->line_bytes) +
           (int16_t)(x >> 4) * (int16_t)v->planes;
}

static unsigned pixel(uint8_t *picture, int x, int y)
{
    const uint16_t *word = word_of(picture, x, y);
    unsigned colour = 0;
    for (unsigned plane = 0; plane < v->planes; plane++)
        colour |= (word[plane] >> (~x & 15) & 1) << plane;
    return colour;
}

static void plot(uint8_t *picture, int x, int y, unsigned colour)
{
    uint16_t *word = word_of(picture, x, y), bit = 0x8000 >> (x & 15);
    for (unsigned plane = 0; plane < v->planes; plane++)
        word[plane] = colour >> plane & 1 ? word[plane] | bit : word[plane] & ~bit;
}

static void begin(void)
{
    memcpy(screen, noise, size);
    memcpy(wanted, noise, size);
}

#define CHECK_PICTURE() check_equal(__LINE__, first_difference(), 0)

/* Its offset, plus 1. */
static unsigned first_difference(void)
{
    for (unsigned i = 0; i < size; i += 4)
        if (LONG_AT(screen + i) != LONG_AT(wanted + i))
            return i + 1;
    return 0;
}

static bool is_clipped(int x, int y)
{
    return v->clipping && (x < v->clip.left || x > v->clip.right || y < v->clip.top || y > v->clip.bottom);
}

/* `ink` has a bit of the pattern for each plane. */
static void paint(int x, int y, unsigned ink, unsigned colour)
{
    unsigned old = pixel(wanted, x, y);
    if (v->mode == MODE_REVERSE_TRANSPARENT)
        ink = ~ink;
    plot(wanted, x, y,
         v->mode == MODE_REPLACE ? ink & colour
         : v->mode == MODE_XOR   ? old ^ ink
                                 : (old & ~ink) | (colour & ink));
}

static void paint_pattern(int x, int y, unsigned colour)
{
    unsigned ink = 0;
    for (unsigned plane = 0; plane < v->planes; plane++)
        ink |= (pattern[(y & v->pattern_mask) + (v->pattern_has_planes ? 16 * plane : 0)] >> (~x & 15) & 1)
               << plane;
    paint(x, y, ink, colour);
}

static unsigned choose_attributes(int round)
{
    unsigned colour = random_below(16);
    for (int plane = 0; plane < 4; plane++)
        v->colour_bits[plane] = colour >> plane & 1;
    v->mode = round & 3;
    v->pattern_has_planes = round >> 2 & 1;
    v->pattern_mask = v->pattern_has_planes ? 15 : 3;
    v->clipping = random_below(2);
    v->clip = (Box){ 5, 3, 40, 12 };
    begin();
    return colour;
}

static void check_description(void)
{
    Registers registers = { 0 };
    call_line_a(INIT, &registers);
    CHECK_EQUAL(registers.a0, registers.d0);
    CHECK_EQUAL(v->planes, 4 >> Getrez());
    CHECK_EQUAL(v->line_bytes * v->height, 32000);
    CHECK(v->abilities[0] == v->width - 1 && v->abilities[1] == v->height - 1 &&
          v->abilities[13] == 1 << v->planes);
    const Font *const *fonts = registers.a1;
    for (int i = 0; i < 3; i++) {
        int width = i ? 8 : 6;
        CHECK(fonts[i]->first == 0 && fonts[i]->last == 255 && fonts[i]->points == 8 + i);
        CHECK(fonts[i]->form_height == (i == 2 ? 16 : width) && fonts[i]->form_bytes == 32 * width);
        CHECK(fonts[i]->offsets[256] == 256 * width &&
              fonts[i]->top + fonts[i]->bottom + 1 == fonts[i]->form_height);
    }
    CHECK_EQUAL(fonts[3], NULL);
    CHECK_EQUAL(v->font_data, fonts[v->planes == 1 ? 2 : 1]->data);
    CHECK_EQUAL(v->default_font->data, v->font_data);
}

static void check_pixels(void)
{
    begin();
    for (int round = 0; round < ROUNDS; round++) {
        points[0] = random_below(WIDTH);
        points[1] = random_below(HEIGHT);
        CHECK_EQUAL(call(GET) & 0xFFFF, pixel(screen, points[0], points[1]));
        integers[0] = random_below(top_colour + 1);
        call(PUT);
        plot(wanted, points[0], points[1], integers[0]);
    }
    CHECK_PICTURE();
}

/* From the left end, each pixel is the one nearest to the true line. */
static void check_line(int round)
{
    unsigned colour = choose_attributes(round);
    int x = random_below(WIDTH / 2), y = random_below(HEIGHT),
        across = 1 + random_below(round & 8 ? 8 : WIDTH / 2);
    int down = round % 5 ? (int)random_below(HEIGHT) - y : 0, sign = down < 0 ? -1 : 1, height = down * sign;
    int steps = across > height ? across : height;
    bool backwards = random_below(2);
    uint16_t style = random_below(0x10000);
    v->x1 = backwards ? x + across : x;
    v->y1 = backwards ? y + down : y;
    v->x2 = backwards ? x : x + across;
    v->y2 = backwards ? y : y + down;
    v->line_style = style;
    v->last_line = -1;
    call(LINE);
    for (int i = 0; i <= steps; i++)
        paint(x + (2 * i * across + steps) / (2 * steps), y + sign * ((2 * i * height + steps) / (2 * steps)),
              style << ((down ? i : x + i) & 15) & 0x8000 ? 15 : 0, colour);
    CHECK_PICTURE();
}

static void check_rectangle(int round)
{
    unsigned colour = choose_attributes(round);
    Box box = { random_below(WIDTH / 2), random_below(HEIGHT / 2), 0, 0 };
    v->x1 = box.left;
    v->y1 = box.top;
    v->x2 = box.right = box.left + random_below(WIDTH / 2);
    v->y2 = box.bottom = box.top + (round & 8 ? random_below(6) : 0);
    v->clipping &= round >> 3 & 1;
    call(round & 8 ? RECTANGLE : HORIZONTAL);
    for (int y = box.top; y <= box.bottom; y++)
        for (int x = box.left; x <= box.right; x++)
            if (!is_clipped(x, y))
                paint_pattern(x, y, colour);
    CHECK_PICTURE();
}

/* A W, whose edges move by whole pixels. */
static void check_polygon(int round)
{
    static const int16_t outline[] = { 2, 0, 58, 0, 46, 12, 30, 4, 14, 12, 2, 0 };
    unsigned colour = choose_attributes(round);
    int y = v->y1 = 3 + round % 9;
    v->pattern_has_planes = 0;
    memcpy(points, outline, sizeof outline);
    control[1] = 5;
    call(POLYGON);
    for (int x = 2 + y; x <= 58 - y; x++)
        if (!is_clipped(x, y) && (x <= 38 - 2 * y || x >= 22 + 2 * y))
            paint_pattern(x, y, colour);
    if (y != 4) /* where two runs meet in one pixel */
        CHECK_PICTURE();
}

static unsigned operate(unsigned operation, unsigned s, unsigned d)
{
    return (operation & 1 ? s & d : 0) | (operation & 2 ? s & ~d : 0) | (operation & 4 ? ~s & d : 0) |
           (operation & 8 ? ~s & ~d : 0);
}

/* Within the screen, so that source and destination overlap in every direction. */
static void check_copy(int round, int function)
{
    begin();
    int16_t width = 1 + random_below(40), height = 1 + random_below(3), operation = round & 15;
    int16_t from_x = random_below(24), from_y = random_below(3), to_x = random_below(24),
            to_y = random_below(3);
    int16_t block[38] = { width,
                          height,
                          v->planes,
                          0,
                          0,
                          operation << 8,
                          0,
                          from_x,
                          from_y,
                          LONG(screen),
                          2 * v->planes,
                          v->line_bytes,
                          2,
                          to_x,
                          to_y,
                          LONG(screen),
                          2 * v->planes,
                          v->line_bytes,
                          2 };
    static const int16_t whole_screen[10];
    const int16_t corners[] = { from_x, from_y, from_x + width - 1, from_y + height - 1,
                                to_x,   to_y,   to_x + width - 1,   to_y + height - 1 };
    memcpy(points, corners, sizeof corners);
    LONG_AT(&control[7]) = LONG_AT(&control[9]) = (uintptr_t)whole_screen;
    integers[0] = operation;
    v->copy_transparent = v->clipping = 0;
    call_line_a(function, &(Registers){ .a6 = block });
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            plot(wanted, to_x + x, to_y + y,
                 operate(operation, pixel(noise, from_x + x, from_y + y), pixel(noise, to_x + x, to_y + y)));
    if (!emutos || from_y != to_y)
        CHECK_PICTURE();
}

static bool form_bit(int x, int y)
{
    return x >= 0 && x < v->text_width &&
           pattern[2 * (v->source_y + y) + ((v->source_x + x) >> 4)] >> (~(v->source_x + x) & 15) & 1;
}

static void check_text(int round)
{
    enum { PLAIN, BOLD, DOUBLE, UPSIDE_DOWN, TURNED, KINDS };
    int kind = round / 4 % KINDS, scale = kind == DOUBLE ? 2 : 1, left = 12 + random_below(20), top = 8;
    unsigned colour = v->text_colour = choose_attributes(round) & top_colour;
    v->form = (const uint8_t *)pattern;
    v->form_bytes = 4;
    v->source_x = kind <= BOLD ? random_below(20) : 0;
    v->source_y = kind == PLAIN ? random_below(8) : 0;
    v->text_width = 8;
    v->text_height = 5;
    v->text_x = left;
    v->text_y = top;
    v->style = kind == BOLD;
    v->thickening = 1;
    v->monospaced = v->text_background = v->left_offset = v->right_offset = 0;
    v->scaling = v->enlarging = kind == DOUBLE;
    v->scale_step = 0xFFFF;
    v->scale_remainder = 0x8000;
    v->rotation = kind == UPSIDE_DOWN ? 1800 : kind == TURNED ? 900 : 0;
    call(TEXT);
    int width = 8 * scale + (kind == BOLD);
    for (int y = 0; y < 5 * scale; y++)
        for (int x = 0; x < width; x++) {
            bool ink = form_bit(x / scale, y / scale) || (kind == BOLD && form_bit(x - 1, y));
            int to_x = kind == UPSIDE_DOWN ? left - 1 - x : kind == TURNED ? left + y : left + x;
            int to_y = kind == UPSIDE_DOWN ? top + 4 - y : kind == TURNED ? top - 1 - x : top + y;
            if (!is_clipped(to_x, to_y))
                paint(to_x, to_y, ink ? 15 : 0, colour);
        }
    if (!emutos || !v->rotation)
        CHECK_PICTURE();
    if (!v->clipping)
        CHECK_EQUAL(v->text_x, kind == UPSIDE_DOWN ? left - width : kind == TURNED ? left : left + width);
}

static void check_sprite(int round)
{
    static SpriteBackground background;
    begin();
    Sprite sprite = { 3, 2, round & 1 && !emutos ? -1 : 1, random_below(16), random_below(16), { { 0 } } };
    memcpy(sprite.rows, pattern, sizeof sprite.rows);
    int left = round & 2 ? v->width - 4 - round : 4 * round - 3, top = round % 5 - 2;
    call_line_a(SPRITE, &(Registers){ left + 3, top + 2, .a0 = &sprite, .a2 = &background });
    for (int y = top < 0 ? 0 : top; y < top + 16; y++)
        for (int x = left < 0 ? 0 : left; x < left + 16 && x < v->width; x++) {
            bool mask = sprite.rows[y - top].mask << (x - left) & 0x8000,
                 image = sprite.rows[y - top].image << (x - left) & 0x8000;
            if (mask || image)
                plot(wanted, x, y,
                     !image                      ? (unsigned)sprite.background
                     : mask || sprite.format > 0 ? (unsigned)sprite.foreground
                                                 : ~pixel(noise, x, y));
        }
    CHECK_PICTURE();
    call_line_a(UNDRAW, &(Registers){ .a2 = &background });
    memcpy(wanted, noise, size);
    CHECK_PICTURE();
}

static int32_t carry_on(void)
{
    return 0;
}

/* A frame with an island in it, which the fill has to meet itself behind. */
static void check_fill(int round)
{
    static int16_t workstation[200];
    choose_attributes(round);
    memset(wanted, 0, size);
    for (int y = 1; y <= 11; y++)
        for (int x = 10; x <= 36; x++)
            if (y == 1 || y == 11 || x == 10 || x == 36 || (y >= 5 && y <= 7 && x >= 15 && x <= 20))
                plot(wanted, x, y, 15);
    memcpy(screen, wanted, size);
    void *old = v->workstation;
    workstation[15] = top_colour;
    v->workstation = workstation;
    v->fill_abort = (Routine)carry_on;
    v->clipping = 1;
    points[0] = 30;
    points[1] = 9;
    integers[0] = round & 1 ? 1 : -1;
    call(FILL);
    v->workstation = old;
    for (int y = 3; y < 11; y++)
        for (int x = 11; x < 36; x++)
            if (!pixel(wanted, x, y))
                paint_pattern(x, y, top_colour);
    CHECK_PICTURE();
}

static void check_mouse(void)
{
    begin();
    for (int i = 0; i < 8; i++)
        ask(ASK_MOUSE, -100, -100);
    wait_frames(10);
    ask(ASK_MOUSE, 9, 2);
    ask(ASK_BUTTONS, 2, 0);
    CHECK(v->mouse_x == 9 && v->mouse_y == 2 && v->mouse_buttons == 1);
    ask(ASK_BUTTONS, 0, 0);
    const int16_t dot[37] = { 1, 0, 1, 0, 1, [5] = -0x4000, [21] = 0x4000 };
    memcpy(integers, dot, sizeof dot);
    call(SHAPE);
    call(HIDE);
    call(SHOW);
    CHECK_PICTURE();
    integers[0] = 0;
    call(SHOW);
    ask(ASK_MOUSE, 10, 1);
    plot(wanted, 18, 3, 0);
    plot(wanted, 19, 3, 15);
    CHECK_PICTURE();
    call(HIDE);
    memcpy(wanted, noise, size);
    CHECK_PICTURE();
}

void test(void)
{
    v = line_a_variables();
    screen = Logbase();
    emutos = Supexec(is_emutos) & 0xFF;
    size = HEIGHT * v->line_bytes;
    top_colour = (1 << v->planes) - 1;
    noise = allocate(size);
    wanted = allocate(size);
    for (unsigned i = 0; i < size; i++)
        noise[i] = random_below(256);
    memcpy(pattern, noise, sizeof pattern);
    call(HIDE);
    v->control = control;
    v->integers_in = integers;
    v->points_in = points;
    v->pattern = pattern;
    v->scratch = allocate(2048);
    v->scratch_half = 1024;
    check_description();
    check_pixels();
    for (int round = 0; round < ROUNDS; round++) {
        check_line(round);
        check_rectangle(round);
        check_polygon(round);
        check_copy(round, BLOCK);
        check_copy(round, RASTER);
        check_text(round);
    }
    for (int round = 0; round < 8; round++)
        check_sprite(round);
    for (int round = 0; round < 4; round++)
        check_fill(round);
    check_mouse();
}
