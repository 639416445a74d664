#include "host/capture/outputs.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "host/capture/screenshot.h"

static bool open_video(Outputs *outputs, const char *path, Error *error)
{
    outputs->rgb = malloc(SCREENSHOT_LARGEST);
    if (outputs->rgb)
        outputs->video = strcmp(path, "-") != 0 ? fopen(path, "wb") : stdout;
    return outputs->video || error_set(error, "%s: %s", path, strerror(errno));
}

bool outputs_open(Outputs *outputs, const Options *options, Error *error)
{
    *outputs = (Outputs){ .options = options };
    bool opened = !options->raw_video || open_video(outputs, options->raw_video, error);
    const char *paths[CAPTURE_KIND_COUNT] = {
        [CAPTURE_WAV] = options->wav, [CAPTURE_YM] = options->ym, [CAPTURE_VIDEO] = options->video
    };
    for (CaptureKind kind = 0; opened && kind < CAPTURE_KIND_COUNT; kind++) {
        outputs->captures[kind] = paths[kind] ? capture_start(kind, paths[kind], error) : NULL;
        opened = outputs->captures[kind] || !paths[kind];
    }
    if (!opened)
        outputs_close(outputs, NULL, &outputs->error);
    return opened;
}

static void write_video(Outputs *outputs, MachinePicture picture)
{
    size_t size = screenshot_to_rgb(picture, outputs->rgb);
    if (fwrite(outputs->rgb, 1, size, outputs->video) == size && fflush(outputs->video) == 0)
        return;
    /* A reader that has seen enough, as `head` has, is no failure. */
    outputs->finished = true;
    outputs->failed = errno != EPIPE;
    error_set(&outputs->error, "%s: %s", outputs->options->raw_video, strerror(errno));
}

void outputs_add_frame(Outputs *outputs, const Machine *machine)
{
    if (outputs->finished)
        return;
    if (outputs->video)
        write_video(outputs, machine_picture(machine));
    for (CaptureKind kind = 0; kind < CAPTURE_KIND_COUNT; kind++) {
        if (outputs->captures[kind] && !capture_add_frame(outputs->captures[kind], machine, &outputs->error))
            outputs->finished = outputs->failed = true;
    }
    if (++outputs->frames == outputs->options->frames)
        outputs->finished = true;
}

bool outputs_close(Outputs *outputs, const Machine *machine, Error *error)
{
    bool written = true;
    for (CaptureKind kind = 0; kind < CAPTURE_KIND_COUNT; kind++)
        written &= capture_finish(outputs->captures[kind], error);
    if (outputs->video && outputs->video != stdout)
        fclose(outputs->video);
    free(outputs->rgb);
    if (machine && outputs->options->screenshot)
        written &= screenshot_save(machine_picture(machine), outputs->options->screenshot, error);
    if (outputs->failed)
        *error = outputs->error;
    return written && !outputs->failed;
}
