#include "ui/headless.h"

#include "host/outputs.h"
#include "host/report.h"
#include "host/session.h"
#include "host/stop_signal.h"

static void on_frame(void *outputs, const Machine *machine)
{
    outputs_add_frame(outputs, machine);
}

static int run_frames(Session *session, const Outputs *outputs)
{
    bool halt_reported = false;
    while (!outputs->finished && !stop_signal_arrived() && !ferror(stdout)) {
        if (session_run_frame(session) == MACHINE_EXITED)
            return machine_exit_status(session_machine(session));
        if (!halt_reported && machine_is_halted(session_machine(session))) {
            report("the 68000 has halted on a double fault");
            halt_reported = true;
            /* Nothing would ever end the run. */
            if (!outputs->options->frames)
                return STATUS_REFUSED;
        }
    }
    return STATUS_DONE;
}

MonitorOptions headless_monitor_options(const Options *options)
{
    return (MonitorOptions){
        .prompt = options->debug,
        .keep_history = !options->no_config,
        .script = options->script,
        .gdb_port = options->gdb_port,
    };
}

static int run_monitor(Session *session, const Outputs *outputs)
{
    Error error;
    MonitorOptions options = headless_monitor_options(outputs->options);
    Monitor *monitor = monitor_create(session, &options, &error);
    int status = monitor ? monitor_run(monitor, &outputs->finished) : report_refusal(&error);
    monitor_destroy(monitor);
    return status;
}

int headless_run(const Options *options)
{
    Error error;
    Session *session = session_open(&options->setup, &error);
    if (!session)
        return report_refusal(&error);

    int status;
    Outputs outputs;
    if (outputs_open(&outputs, options, &error)) {
        session_listen(session, (SessionListener){ .context = &outputs, .frame = on_frame });
        stop_signal_catch();
        status =
            options_want_monitor(options) ? run_monitor(session, &outputs) : run_frames(session, &outputs);
        if (!outputs_close(&outputs, session_machine(session), &error))
            status = report_refusal(&error);
    } else {
        status = report_refusal(&error);
    }
    return session_close(session, &error) ? status : report_refusal(&error);
}
