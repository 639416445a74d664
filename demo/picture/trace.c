/* A ray tracer with one scene: a mirror ball in a ring of coloured ones, on a polished floor in the evening.
 */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "picture.h"

enum { RING_COUNT = 12, SPHERE_COUNT = RING_COUNT + 1, BOUNCES = 5, SAMPLES_ACROSS = 3 };

typedef struct {
    double x, y, z; /* y is up; as a colour, linear red, green and blue */
} Vector;

typedef struct {
    Vector centre, colour;
    double radius, mirror;
} Sphere;

typedef struct {
    Vector point, normal, colour;
    double mirror, haze;
} Hit;

static const Vector haze_colour = { 1.0, 0.56, 0.3 };
static const Vector towards_light = { -0.6, 0.64, -0.48 };

static Vector scale(Vector v, double factor)
{
    return (Vector){ v.x * factor, v.y * factor, v.z * factor };
}

/* a + b * factor */
static Vector add(Vector a, Vector b, double factor)
{
    return (Vector){ a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor };
}

static double dot(Vector a, Vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Vector unit(Vector v)
{
    return scale(v, 1 / sqrt(dot(v, v)));
}

static double clamp(double value)
{
    return value < 0 ? 0 : value > 1 ? 1 : value;
}

static Vector mix(Vector a, Vector b, double amount)
{
    return add(a, add(b, a, -1), clamp(amount));
}

static double squared_times(double value, int times)
{
    while (times-- > 0)
        value *= value;
    return value;
}

static void build_scene(Sphere *spheres)
{
    static const Vector hues[RING_COUNT] = {
        { 1, 0.02, 0.02 }, { 1, 0.22, 0 },   { 1, 0.75, 0 },   { 0.3, 0.85, 0 },
        { 0, 0.7, 0.12 },  { 0, 0.75, 0.6 }, { 0, 0.4, 1 },    { 0.03, 0.08, 1 },
        { 0.25, 0.02, 1 }, { 0.7, 0.02, 1 }, { 1, 0.02, 0.6 }, { 1, 0.02, 0.2 },
    };
    const double cosine = sqrt(3) / 2, sine = 0.5; /* of a twelfth of a turn */
    Vector place = { -2.6, 0.52, -1.45 };
    for (int i = 0; i < RING_COUNT; i++) {
        spheres[i] = (Sphere){ place, hues[i], place.y, 0.06 };
        place = (Vector){ place.x * cosine - place.z * sine, place.y, place.x * sine + place.z * cosine };
    }
    spheres[RING_COUNT] = (Sphere){ { 0, 1.75, 0 }, { 0.1, 0.1, 0.12 }, 1.55, 0.88 };
}

static Vector sky(Vector direction)
{
    double up = direction.y;
    Vector colour = mix(haze_colour, (Vector){ 0.62, 0.2, 0.36 }, up / 0.07);
    colour = mix(colour, (Vector){ 0.1, 0.14, 0.55 }, (up - 0.04) / 0.17);
    colour = mix(colour, (Vector){ 0.01, 0.03, 0.2 }, (up - 0.18) / 0.7);
    double sun = clamp(dot(direction, unit((Vector){ 0.46, 0.05, 1 })));
    colour = add(colour, (Vector){ 1, 0.55, 0.12 }, 0.6 * squared_times(sun, 7) + 5 * squared_times(sun, 11));
    return add(colour, (Vector){ 1, 1, 0.9 }, 22 * squared_times(clamp(dot(direction, towards_light)), 6));
}

static Hit floor_hit(Vector point, double distance)
{
    bool light = (long)(floor(point.x * 0.56 + point.z * 0.42) + floor(point.z * 0.56 - point.x * 0.42)) & 1;
    Vector colour = light ? (Vector){ 1.1, 1.05, 1.05 } : (Vector){ 0.004, 0.006, 0.04 };
    return (Hit){ point, { 0, 1, 0 }, colour, 0.14, distance * distance / (distance * distance + 1500) };
}

static bool first_hit(const Sphere *spheres, Vector origin, Vector direction, Hit *hit)
{
    const double far = 1e4, near = 1e-6;
    double distance = direction.y < 0 ? -origin.y / direction.y : far;
    const Sphere *nearest = NULL;
    for (const Sphere *sphere = spheres; sphere < spheres + SPHERE_COUNT; sphere++) {
        Vector offset = add(sphere->centre, origin, -1);
        double along = dot(offset, direction);
        double inside = sphere->radius * sphere->radius - dot(offset, offset) + along * along;
        if (inside > 0 && along - sqrt(inside) > near && along - sqrt(inside) < distance) {
            distance = along - sqrt(inside);
            nearest = sphere;
        }
    }
    if (distance >= far)
        return false;
    Vector point = add(origin, direction, distance);
    *hit = nearest
               ? (Hit){ point, unit(add(point, nearest->centre, -1)), nearest->colour, nearest->mirror, 0 }
               : floor_hit(point, distance);
    return true;
}

/* Shadows soften with how narrowly the light misses each sphere, and near spheres hide some of the sky. */
static Vector matt_colour(const Sphere *spheres, const Hit *hit)
{
    double direct = clamp(dot(hit->normal, towards_light)), ambient = 1;
    for (const Sphere *sphere = spheres; sphere < spheres + SPHERE_COUNT; sphere++) {
        Vector offset = add(sphere->centre, hit->point, -1);
        double along = dot(offset, towards_light), squared = dot(offset, offset);
        if (along > 0 && squared > along * along)
            direct *= clamp(0.5 + 4 * (sqrt(squared - along * along) - sphere->radius) / along);
        ambient *= 1 - clamp(dot(hit->normal, unit(offset))) * sphere->radius * sphere->radius / squared;
    }
    Vector light = add(scale((Vector){ 0.16, 0.15, 0.26 }, ambient), (Vector){ 1.05, 0.95, 0.8 }, direct);
    return (Vector){ hit->colour.x * light.x, hit->colour.y * light.y, hit->colour.z * light.z };
}

static Vector trace(const Sphere *spheres, Vector origin, Vector direction)
{
    Vector colour = { 0, 0, 0 };
    double weight = 1;
    Hit hit;
    for (int bounce = 0; bounce < BOUNCES; bounce++) {
        if (!first_hit(spheres, origin, direction, &hit))
            return add(colour, sky(direction), weight);
        double facing = -dot(direction, hit.normal);
        double mirror = hit.mirror + (1 - hit.mirror) * 0.7 * squared_times(1 - facing, 2);
        colour = add(colour, haze_colour, weight * hit.haze);
        weight *= 1 - hit.haze;
        colour = add(colour, matt_colour(spheres, &hit), weight * (1 - mirror));
        weight *= mirror;
        origin = hit.point;
        direction = add(direction, hit.normal, 2 * facing);
    }
    return colour;
}

static Vector pixel_colour(const Sphere *spheres, int x, int y)
{
    const Vector eye = { 0, 2.7, -8.2 }, ahead = unit((Vector){ 0, -0.205, 1 });
    const Vector right = { 1, 0, 0 }, up = { 0, ahead.z, -ahead.y };
    const double focal_length = 305;
    Vector total = { 0, 0, 0 };
    for (int row = 0; row < SAMPLES_ACROSS; row++) {
        for (int column = 0; column < SAMPLES_ACROSS; column++) {
            Vector ray =
                add(scale(ahead, focal_length), right, x + (column + 0.5) / SAMPLES_ACROSS - WIDTH / 2.0);
            ray = add(ray, up, HEIGHT / 2.0 - y - (row + 0.5) / SAMPLES_ACROSS);
            Vector colour = trace(spheres, eye, unit(ray));
            total = add(total, (Vector){ clamp(colour.x), clamp(colour.y), clamp(colour.z) }, 1);
        }
    }
    return scale(total, 1.0 / (SAMPLES_ACROSS * SAMPLES_ACROSS));
}

void trace_scene(Image *image)
{
    Sphere spheres[SPHERE_COUNT];
    build_scene(spheres);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            Vector colour = pixel_colour(spheres, x, y);
            /* The square root stands for a monitor's gamma. */
            image->pixels[y][x][0] = (uint8_t)(255 * sqrt(colour.x));
            image->pixels[y][x][1] = (uint8_t)(255 * sqrt(colour.y));
            image->pixels[y][x][2] = (uint8_t)(255 * sqrt(colour.z));
        }
    }
}
