/* What rewinding and saving cost while the demo disk plays on an STE. */
#include <stdio.h>
#include <time.h>

#include "host/states/rewind.h"
#include "host/states/savestate_parts.h"

enum { LOADED_FRAME = 520, MINUTE = 3000, BATCH = 500 };

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double run(Session *session, Rewind *rewind, int frames)
{
    double start = seconds();
    while (frames-- > 0) {
        if (rewind)
            rewind_note(rewind);
        session_run_frame(session);
    }
    return seconds() - start;
}

static bool measure(Session *session, Session *plain, Rewind *rewind, Error *error)
{
    run(session, NULL, LOADED_FRAME);
    run(plain, NULL, LOADED_FRAME);
    /* In turns, so that both meet the same load on the host. */
    double with = 0, without = 0;
    for (int frame = 0; frame < MINUTE; frame += BATCH) {
        with += run(session, rewind, BATCH);
        without += run(plain, NULL, BATCH);
    }
    printf("%u MB: frame %.0f us, with rewind %+.1f%%, a minute %.1f MB",
           session_setup(session)->ram_size >> 20, without / MINUTE * 1e6, (with / without - 1) * 100,
           (double)rewind_memory_used(rewind) / (1 << 20));

    double start = seconds();
    for (int step = 0; step < BATCH; step++)
        rewind_back(rewind, 2);
    printf(", step back %.1f ms", (seconds() - start) / BATCH * 1e3);

    Buffer file;
    start = seconds();
    if (!savestate_encode(session, &file, error))
        return false;
    double saved = seconds();
    bool loaded = savestate_restore(session, &file, TO_CONTINUE, error);
    printf("; state %zu KB, save %.0f ms, load %.0f ms\n", file.size >> 10, (saved - start) * 1e3,
           (seconds() - saved) * 1e3);
    buffer_free(&file);
    return loaded;
}

int main(void)
{
    Setup setup = setup_default();
    setup.model = MACHINE_STE;
    setup.demo = setup.fixed_date = true;
    for (uint32_t megabytes = 1; megabytes <= 4; megabytes *= 4) {
        Error error = { "out of memory" };
        setup.ram_size = megabytes << 20;
        Session *session = session_open(&setup, &error), *plain = session_open(&setup, &error);
        Rewind *rewind = session && plain ? rewind_create(session, REWIND_MEMORY) : NULL;
        bool measured = rewind && measure(session, plain, rewind, &error);
        if (!measured)
            fprintf(stderr, "%s\n", error.text);
        rewind_destroy(rewind);
        session_close(session, &error);
        session_close(plain, &error);
        if (!measured)
            return 1;
    }
    return 0;
}
