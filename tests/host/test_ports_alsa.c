/* The sequencer is played by this file, which takes the place of ALSA's calls to the kernel and sends every
   event back. ALSA's own MIDI parser is the real one. */
#include <string.h>

#include "host/ports/ports.h"
#include "support/suite.h"

static Error error;

#ifdef HAVE_ALSA

#include <alsa/asoundlib.h>

enum { EVENT_LIMIT = 16, SYSEX_LIMIT = 256, SYNTHESISER = 128 };

static struct {
    bool absent;
    int ports, connected_to;
    snd_seq_event_t events[EVENT_LIMIT];
    uint8_t sysex[EVENT_LIMIT][SYSEX_LIMIT];
    int sent, received;
} sequencer;

static void set_up(void)
{
    memset(&sequencer, 0, sizeof sequencer);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"

int snd_seq_open(snd_seq_t **handle, const char *name, int streams, int mode)
{
    *handle = (snd_seq_t *)&sequencer;
    return sequencer.absent ? -ENOENT : 0;
}

int snd_seq_close(snd_seq_t *handle)
{
    return 0;
}

int snd_seq_set_client_name(snd_seq_t *handle, const char *name)
{
    return 0;
}

int snd_seq_create_simple_port(snd_seq_t *handle, const char *name, unsigned abilities, unsigned type)
{
    return sequencer.ports++;
}

int snd_seq_parse_address(snd_seq_t *handle, snd_seq_addr_t *address, const char *text)
{
    *address = (snd_seq_addr_t){ .client = SYNTHESISER };
    return strcmp(text, "128:0") == 0 ? 0 : -ENOENT;
}

int snd_seq_connect_to(snd_seq_t *handle, int own_port, int client, int port)
{
    sequencer.connected_to = client;
    return 0;
}

int snd_seq_event_output_direct(snd_seq_t *handle, snd_seq_event_t *event)
{
    ck_assert_int_lt(sequencer.sent, EVENT_LIMIT);
    snd_seq_event_t *copy = &sequencer.events[sequencer.sent];
    *copy = *event;
    if (event->type == SND_SEQ_EVENT_SYSEX)
        copy->data.ext.ptr =
            memcpy(sequencer.sysex[sequencer.sent], event->data.ext.ptr, event->data.ext.len);
    return ++sequencer.sent;
}

int snd_seq_event_input(snd_seq_t *handle, snd_seq_event_t **event)
{
    if (sequencer.received == sequencer.sent)
        return -EAGAIN;
    *event = &sequencer.events[sequencer.received++];
    return 1;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name,misc-unused-parameters) */

static Ports *open_and_send(const uint8_t *bytes, size_t size)
{
    Ports *ports = ports_open(&(PortNames){ .midi_in = "alsa", .midi_out = "alsa:128:0" }, &error);
    ck_assert_msg(ports, "%s", error.text);
    for (size_t i = 0; i < size; i++)
        ports_write(ports, PORT_MIDI, bytes[i]);
    return ports;
}

START_TEST(running_status_becomes_whole_messages)
{
    uint8_t back[16];
    Ports *ports = open_and_send((const uint8_t[]){ 0x92, 60, 100, 64, 90 }, 5);
    ck_assert_int_eq(sequencer.connected_to, SYNTHESISER);
    ck_assert_int_eq(sequencer.sent, 2);
    ck_assert_int_eq(sequencer.events[1].type, SND_SEQ_EVENT_NOTEON);
    ck_assert_int_eq(sequencer.events[1].dest.client, SND_SEQ_ADDRESS_SUBSCRIBERS);
    ck_assert_uint_eq(ports_read(ports, PORT_MIDI, back, sizeof back), 6);
    ck_assert_mem_eq(back, ((const uint8_t[]){ 0x92, 60, 100, 0x92, 64, 90 }), 6);
    ck_assert(ports_close(ports, &error));
}
END_TEST

START_TEST(long_system_exclusive_survives_small_reads)
{
    uint8_t dump[1000], back[sizeof dump + 7];
    for (size_t i = 0; i < sizeof dump; i++)
        dump[i] = i == 0 ? 0xF0 : i == sizeof dump - 1 ? 0xF7 : i % 127;
    Ports *ports = open_and_send(dump, sizeof dump);
    size_t size = 0;
    for (size_t count = 1; count && size <= sizeof dump; size += count)
        count = ports_read(ports, PORT_MIDI, back + size, 7);
    ck_assert_uint_eq(size, sizeof dump);
    ck_assert_mem_eq(back, dump, sizeof dump);
    ck_assert(ports_close(ports, &error));
}
END_TEST

START_TEST(unknown_peer_is_refused_by_name)
{
    ck_assert_ptr_null(ports_open(&(PortNames){ .midi_out = "alsa:Moog" }, &error));
    ck_assert_ptr_nonnull(strstr(error.text, "alsa:Moog: no such"));
}
END_TEST

#endif

START_TEST(missing_sequencer_is_refused)
{
#ifdef HAVE_ALSA
    sequencer.absent = true;
#endif
    ck_assert_ptr_null(ports_open(&(PortNames){ .midi_out = "alsa" }, &error));
    ck_assert_ptr_nonnull(strstr(error.text, "ALSA"));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *suite = suite_with_case("host ports alsa", &tests);
#ifdef HAVE_ALSA
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_add_test(tests, running_status_becomes_whole_messages);
    tcase_add_test(tests, long_system_exclusive_survives_small_reads);
    tcase_add_test(tests, unknown_peer_is_refused_by_name);
#endif
    tcase_add_test(tests, missing_sequencer_is_refused);
    return suite;
}
