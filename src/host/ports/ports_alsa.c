#include "host/ports/ports_alsa.h"

#ifdef HAVE_ALSA

#include <alsa/asoundlib.h>

/* Longer system-exclusive messages go out in pieces of this size. */
enum { ENCODER_SIZE = 256 };
/* The longest that any other event becomes: a registered parameter, which is four controller messages. */
enum { LONGEST_MESSAGE = 12 };
enum { NO_PORT = -1 };

struct AlsaMidi {
    snd_seq_t *sequencer;
    snd_midi_event_t *encoder, *decoder;
    int in_port, out_port;
    /* What is left of the latest event: in `message`, or in ALSA's buffer, where it stays until the next. */
    const uint8_t *unread;
    size_t unread_size;
    uint8_t message[LONGEST_MESSAGE];
};

/* ALSA would print its own account of a failure, and we give one message. */
static void keep_quiet(const char *file, int line, const char *function, int cause, const char *format, ...)
{
    (void)file, (void)line, (void)function, (void)cause, (void)format;
}

static bool add_port(AlsaMidi *midi, bool input, const char *peer, Error *error)
{
    if (!peer)
        return true;
    unsigned abilities = input ? SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE
                               : SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
    int port = snd_seq_create_simple_port(midi->sequencer, input ? "MIDI In" : "MIDI Out", abilities,
                                          SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION);
    if (port < 0)
        return error_set(error, "alsa: cannot make a port: %s", snd_strerror(port));
    *(input ? &midi->in_port : &midi->out_port) = port;
    if (!*peer)
        return true;

    snd_seq_addr_t address;
    if (snd_seq_parse_address(midi->sequencer, &address, peer) < 0)
        return error_set(error, "alsa:%s: no such sequencer port ('aconnect -l' lists them)", peer);
    int result = input ? snd_seq_connect_from(midi->sequencer, port, address.client, address.port)
                       : snd_seq_connect_to(midi->sequencer, port, address.client, address.port);
    return result >= 0 || error_set(error, "alsa:%s: cannot connect: %s", peer, snd_strerror(result));
}

static bool start(AlsaMidi *midi, Error *error)
{
    snd_lib_error_set_handler(keep_quiet);
    int result = snd_seq_open(&midi->sequencer, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK);
    snd_lib_error_set_handler(NULL);
    if (result < 0) {
        midi->sequencer = NULL;
        return error_set(error, "alsa: this computer offers no ALSA sequencer: %s", snd_strerror(result));
    }
    snd_seq_set_client_name(midi->sequencer, "Lockstep");
    if (snd_midi_event_new(ENCODER_SIZE, &midi->encoder) < 0 || snd_midi_event_new(0, &midi->decoder) < 0)
        return error_set(error, "alsa: out of memory");
    /* No running status: the ST may start to listen at any message. */
    snd_midi_event_no_status(midi->decoder, 1);
    return true;
}

AlsaMidi *alsa_midi_open(const char *source, const char *destination, Error *error)
{
    AlsaMidi *midi = calloc(1, sizeof *midi);
    if (!midi) {
        error_set(error, "alsa: out of memory");
        return NULL;
    }
    midi->in_port = midi->out_port = NO_PORT;
    if (start(midi, error) && add_port(midi, true, source, error) &&
        add_port(midi, false, destination, error))
        return midi;
    alsa_midi_close(midi);
    return NULL;
}

void alsa_midi_close(AlsaMidi *midi)
{
    if (midi->encoder)
        snd_midi_event_free(midi->encoder);
    if (midi->decoder)
        snd_midi_event_free(midi->decoder);
    if (midi->sequencer)
        snd_seq_close(midi->sequencer);
    free(midi);
}

static bool take_event(AlsaMidi *midi)
{
    snd_seq_event_t *event;
    if (snd_seq_event_input(midi->sequencer, &event) < 0)
        return false;
    if (event->type == SND_SEQ_EVENT_SYSEX) {
        midi->unread = event->data.ext.ptr;
        midi->unread_size = event->data.ext.len;
    } else {
        /* The sequencer's own announcements have no MIDI form, and fail here. */
        long size = snd_midi_event_decode(midi->decoder, midi->message, sizeof midi->message, event);
        midi->unread = midi->message;
        midi->unread_size = size > 0 ? (size_t)size : 0;
    }
    return true;
}

size_t alsa_midi_read(AlsaMidi *midi, uint8_t *bytes, size_t limit)
{
    size_t count = 0;
    while (count < limit && midi->in_port != NO_PORT) {
        if (midi->unread_size) {
            bytes[count++] = *midi->unread++;
            midi->unread_size--;
        } else if (!take_event(midi)) {
            break;
        }
    }
    return count;
}

void alsa_midi_write(AlsaMidi *midi, uint8_t byte)
{
    snd_seq_event_t event = { 0 };
    if (midi->out_port == NO_PORT || snd_midi_event_encode_byte(midi->encoder, byte, &event) != 1)
        return;
    snd_seq_ev_set_source(&event, midi->out_port);
    snd_seq_ev_set_subs(&event);
    snd_seq_ev_set_direct(&event);
    /* As on a cable, nobody learns whether it was heard. */
    snd_seq_event_output_direct(midi->sequencer, &event);
}

#else

AlsaMidi *alsa_midi_open(const char *source, const char *destination, Error *error)
{
    (void)source, (void)destination;
    error_set(error,
              "alsa: Lockstep was built without ALSA: install its headers (libasound2-dev) and rebuild");
    return NULL;
}

/* With no AlsaMidi to be had, these are never called. */
void alsa_midi_close(AlsaMidi *midi)
{
    (void)midi;
}

size_t alsa_midi_read(AlsaMidi *midi, uint8_t *bytes,
                      size_t limit) /* NOLINT(readability-non-const-parameter) */
{
    (void)midi, (void)bytes, (void)limit;
    return 0;
}

void alsa_midi_write(AlsaMidi *midi, uint8_t byte)
{
    (void)midi, (void)byte;
}

#endif
