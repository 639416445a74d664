#include "ui/play.h"

#include "ui/app.h"

enum {
    MOUSE_PORT = 0,
    JOYSTICK_PORT = 1,
    FAST_FORWARD_SPEED = 5,
    REWIND_SPEED = 2,
    USUAL_FRAME = CPU_HZ / 50,
    LONGEST_FRAME = CPU_HZ / 10,
    LOADING_PAUSE_FRAMES = 8, /* a loader's thinking between two commands */
};

/* After this much work the window gets its turn, however far behind the machine is. */
static const double longest_burst = 0.014, measuring_period = 0.5, speaker_patience = 2;

void play_open(App *app)
{
    pacer_init(&app->play.pacer);
}

void play_close(App *app)
{
    speaker_close(&app->play.speaker);
}

void play_restart(App *app)
{
    Play *play = &app->play;
    play->has_jumped = true;
    play->halt_reported = false;
    play->loading_frames = 0;
    if (play->rewind)
        rewind_clear(play->rewind);
    if (app->display)
        play_show_picture(app);
}

static void drop_rewind(Play *play)
{
    if (play->rewind)
        rewind_destroy(play->rewind);
    play->rewind = NULL;
}

void play_end_replay(App *app)
{
    Error error;
    if (!player_close(app->play.player, &error))
        dialog_error(app, "The recording did not replay as it was made", &error);
    app->play.has_jumped |= app->play.player != NULL;
    app->play.player = NULL;
}

void play_let_go(App *app)
{
    play_end_replay(app);
    drop_rewind(&app->play);
    run_ahead_free(&app->play.run_ahead);
    app->play.run_ahead = (RunAhead){ 0 };
}

bool play_is_rewinding(const App *app)
{
    return app->play.rewind_key || controllers_hold(&app->controllers, &app->settings, BIND_REWIND);
}

bool play_is_running(const App *app)
{
    bool waits_in_background = app->in_background && app_setting(app, SETTING_PAUSE_IN_BACKGROUND);
    return (!app->play.paused || play_is_rewinding(app)) && !app_is_in_menus(app) && !waits_in_background;
}

bool play_is_fast(const App *app)
{
    return app->play.fast_forward || app->play.fast_forward_key ||
           controllers_hold(&app->controllers, &app->settings, BIND_FAST_FORWARD);
}

void play_set_paused(App *app, bool paused)
{
    app->play.paused = paused;
    if (app->monitor && paused)
        monitor_interrupt(app->monitor);
    else if (app->monitor)
        monitor_resume(app->monitor);
}

void play_show_picture(App *app)
{
    const Machine *machine = session_machine(app->session);
    display_add_frame(app->display, machine_picture(machine));
    app->play.shown_at = machine_cycles(machine);
    app->stale = true;
}

static void give_if_changed(App *app, MachineInputKind kind, int port, int *told, int bits)
{
    if (bits != *told)
        session_input(app->session, (MachineInput){ .kind = kind, .which = port, .value = bits });
    *told = bits;
}

static void deliver_joysticks(App *app)
{
    Play *play = &app->play;
    int ports = app_setting(app, SETTING_PORTS);
    double seconds = (double)machine_cycles(session_machine(app->session)) / CPU_HZ;
    for (int player = 0; player < PLAYER_COUNT; player++) {
        int bits = controllers_joystick(&app->controllers, &app->settings, player, seconds);
        bits |= player == 0 ? app->keyboard.joystick : 0;
        int port = (player == 0) == (ports != PORTS_SWAPPED) ? JOYSTICK_PORT : MOUSE_PORT;
        give_if_changed(app, INPUT_JOYSTICK, port, &play->joysticks[port], ports == PORTS_JOYPAD ? 0 : bits);
        give_if_changed(app, INPUT_JOYPAD, player, &play->joypads[player], ports == PORTS_JOYPAD ? bits : 0);
    }
}

static void deliver_bound_keys(App *app)
{
    static const int keys[] = { ST_KEY_SPACE, ST_KEY_RETURN };
    for (int i = 0; i < (int)COUNT_OF(keys); i++) {
        bool held = app_setting(app, SETTING_PORTS) != PORTS_JOYPAD &&
                    controllers_hold(&app->controllers, &app->settings, (Binding)(BIND_SPACE + i));
        if (held != app->play.bound_keys[i])
            typist_key(&app->typist, keys[i], held);
        app->play.bound_keys[i] = held;
    }
}

static void watch_machine(App *app, const Machine *machine)
{
    Play *play = &app->play;
    for (int drive = 0; drive < MACHINE_DRIVE_COUNT; drive++)
        drive_sound_watch(&play->drive_sound, drive, machine_drive_status(machine, drive));
    bool loading = app_setting(app, SETTING_FAST_DISK) && session_drive_is_busy(app->session);
    play->loading_frames = loading ? LOADING_PAUSE_FRAMES : max_int(0, play->loading_frames - 1);
    if (machine_is_halted(machine) && !play->halt_reported)
        notices_warn(app,
                     "The program has crashed so badly that the 68000 has halted. Ctrl+Shift+R resets it.");
    play->halt_reported = machine_is_halted(machine);
}

static void deliver_input(App *app)
{
    Play *play = &app->play;
    if (play->has_jumped) {
        typist_restate(&app->typist, app->session);
        for (int port = 0; port < 2; port++)
            play->joysticks[port] = play->joypads[port] = -1;
        play->has_jumped = false;
    }
    deliver_joysticks(app);
    deliver_bound_keys(app);
    mouse_deliver(app);
    typist_deliver(&app->typist, app->session);
}

/* The monitor has its own way back, and must not see frames that do not count. */
static bool may_bend_time(const App *app)
{
    return !app->monitor && !app->play.player;
}

static void keep_history(App *app)
{
    Play *play = &app->play;
    if (!app_setting(app, SETTING_REWIND) || !may_bend_time(app))
        drop_rewind(play);
    else if (!play->rewind)
        play->rewind = rewind_create(app->session, REWIND_MEMORY);
    if (play->rewind)
        rewind_note(play->rewind);
}

static MachineOutcome run_live_frame(App *app)
{
    keep_history(app);
    if (app->captures.recorder)
        recorder_note(app->captures.recorder);
    deliver_input(app);
    MachineOutcome outcome = app->monitor ? monitor_run_frame(app->monitor) : session_run_frame(app->session);
    if (app->captures.recorder)
        recorder_note(app->captures.recorder);
    if (app->monitor)
        app->play.paused = !monitor_is_running(app->monitor);
    return outcome;
}

static MachineOutcome run_recorded_frame(App *app)
{
    MachineOutcome outcome = player_run_frame(app->play.player);
    typist_stop_typing(&app->typist);
    typist_init(&app->typist);
    app->mouse.x = app->mouse.y = 0;
    if (player_has_ended(app->play.player)) {
        play_end_replay(app);
        play_set_paused(app, true);
        notices_tell(app, ICON_PAUSE,
                     "The recording has ended. Ctrl+Shift+P plays on, but saves nothing to the disks.");
    }
    return outcome;
}

/* Returns the time that passed for the machine. */
static double run_frame(App *app)
{
    const Machine *machine = session_machine(app->session);
    Cycles start = machine_cycles(machine);
    MachineOutcome outcome = app->play.player ? run_recorded_frame(app) : run_live_frame(app);
    app->play.has_sound = outcome == MACHINE_FRAME_DONE;
    if (outcome == MACHINE_EXITED && !app->monitor) {
        app->status = machine_exit_status(machine);
        app->quit = true;
    }
    watch_machine(app, machine);
    /* A recording may hold a jump in time. */
    Cycles passed = machine_cycles(machine) - start;
    return (double)(passed < 0 || passed > LONGEST_FRAME ? USUAL_FRAME : passed) / CPU_HZ;
}

static void show_frame_ahead(App *app)
{
    int frames = app_setting(app, SETTING_RUN_AHEAD);
    if (frames == 0 || !may_bend_time(app) || play_is_fast(app) || app->play.loading_frames) {
        play_show_picture(app);
        return;
    }
    display_add_frame(app->display, run_ahead_picture(&app->play.run_ahead, app->session, frames));
    app->stale = true;
}

static void go_back(App *app)
{
    Play *play = &app->play;
    speaker_stop(&play->speaker);
    pacer_frame_ran(&play->pacer, app_now(), (double)USUAL_FRAME / CPU_HZ, 0);
    if (!play->rewind) {
        notices_tell(app, ICON_REWIND,
                     may_bend_time(app) ? "Rewinding is switched off in the settings"
                                        : "There is no rewinding in the monitor or in a recording");
        return;
    }
    RewindOutcome outcome = rewind_back(play->rewind, REWIND_SPEED);
    if (outcome == REWIND_UNDID_WRITES)
        notices_warn(app, "Rewinding has taken back what the ST wrote to its disk since then");
    notices_tell(app, ICON_REWIND,
                 outcome == REWIND_AT_START ? "That is as far back as it goes" : "Rewinding");
    play->has_jumped = true;
    play_show_picture(app);
}

static void sound_frame(App *app, bool hurried)
{
    Play *play = &app->play;
    float volume = app_setting(app, SETTING_MUTE) ? 0 : (float)app_setting(app, SETTING_VOLUME) / 100;
    if (play->loading_frames)
        speaker_stop(&play->speaker);
    else if (play->has_sound) /* the square, because the ear is not linear */
        speaker_play(&play->speaker, &play->pacer, machine_sound(session_machine(app->session)),
                     app_setting(app, SETTING_DRIVE_SOUNDS) ? &play->drive_sound : NULL, volume * volume,
                     hurried);
}

static double display_rate(const App *app)
{
    SDL_DisplayMode mode;
    bool known = SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(app->window), &mode) == 0;
    return known && app_setting(app, SETTING_VSYNC) ? mode.refresh_rate : 0;
}

static void measure_speed(Play *play, double now)
{
    if (now - play->measured_since < measuring_period)
        return;
    /* A period holds a whole number of frames, so it is measured from one frame's start to another's. */
    int percent = (int)(100 * play->measured_time / (now - play->measured_since) + 0.5);
    play->speed_percent = abs(percent - 100) <= 3 ? 100 : percent;
    play->measured_since = now;
    play->measured_time = 0;
}

static void start_or_stop(App *app, bool running)
{
    Play *play = &app->play;
    if (running) {
        pacer_restart(&play->pacer, app_now());
        play->measured_since = app_now();
        play->measured_time = 0;
        play->speed_percent = 100;
        SDL_DisableScreenSaver();
    } else {
        speaker_stop(&play->speaker);
        play->stopped_at = app_now();
        SDL_EnableScreenSaver();
    }
    play->was_running = running;
    app->stale = true;
}

void play_advance(App *app)
{
    Play *play = &app->play;
    if (app->quit)
        return;
    if (play_is_running(app) != play->was_running)
        start_or_stop(app, !play->was_running);
    if (!play->was_running) {
        session_poll(app->session);
        if (play->speaker.device && app_now() > play->stopped_at + speaker_patience)
            speaker_close(&play->speaker);
        return;
    }
    double begun = app_now(), now = begun;
    if (play_is_rewinding(app)) {
        if (play->pacer.due <= now)
            go_back(app);
        return;
    }
    while (play->pacer.due <= now && now - begun < longest_burst && !play->paused && !app->quit &&
           !app->outputs.finished) {
        measure_speed(play, now);
        double duration = run_frame(app);
        play->measured_time += duration;
        if (play->loading_frames)
            pacer_restart(&play->pacer, now);
        else if (play_is_fast(app))
            pacer_frame_ran(&play->pacer, now, duration / FAST_FORWARD_SPEED, 0);
        else
            pacer_frame_ran(&play->pacer, now, duration, display_rate(app));
        sound_frame(app, play_is_fast(app));
        show_frame_ahead(app);
        now = app_now();
    }
}

void play_step(App *app)
{
    play_set_paused(app, false);
    run_frame(app);
    play_show_picture(app);
    play_set_paused(app, true);
}
