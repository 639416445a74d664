"""The music, "Open Borders": the score, the instruments, and what the YM2149 must be told in each frame."""
from collections.abc import Iterator
from typing import NamedTuple

from .bundle import Bundle, words
from .maths import sine

STEP_FRAMES = 6  # a semiquaver, at 125 beats a minute
BEAT_FRAMES = 4 * STEP_FRAMES
BAR_FRAMES = 4 * BEAT_FRAMES

# A bar is a chord and eight quavers of melody: "-" holds a note and "." lets it ring away.
INTRO = (
    ("Am", ".   .   .   .   .   .   .   ."),
    ("F ", ".   .   .   .   .   .   .   ."),
    ("C ", ".   .   .   .   .   .   .   ."),
    ("G ", ".   .   .   .   .   D4  E4  G4"),
)
VERSE = (
    ("Am", "A4  -   C5  E5  -   -   D5  C5"),
    ("F ", "C5  -   -   A4  -   .   F4  A4"),
    ("C ", "G4  -   C5  E5  -   -   G5  E5"),
    ("G ", "D5  -   -   -   B4  .   G4  B4"),
    ("Am", "A4  -   C5  E5  -   -   A5  G5"),
    ("F ", "F5  -   -   E5  -   .   C5  A4"),
    ("Dm", "D5  -   F5  E5  -   D5  C5  D5"),
    ("E ", "B4  -   -   -   G#4 .   B4  E5"),
)
CHORUS = (
    ("F ", "A5  -   -   G5  -   -   F5  -"),
    ("G ", "G5  -   -   D5  -   .   B4  D5"),
    ("Em", "G5  -   -   E5  -   -   B4  D5"),
    ("Am", "C5  -   B4  C5  -   E5  -   ."),
    ("F ", "A5  -   -   G5  -   -   F5  A5"),
    ("G ", "B5  -   -   A5  -   -   G5  B5"),
    ("C ", "C6  -   -   G5  -   E5  -   G5"),
    ("E ", "G#5 -   -   -   E5  -   .   ."),
)
BRIDGE = (
    ("Am", "E5  .   A4  .   C5  .   E5  ."),
    ("F ", "F5  .   A4  .   C5  .   F5  ."),
    ("Dm", "F5  .   A4  .   D5  .   F5  ."),
    ("E ", "E5  .   G#4 .   B4  C5  D5  E5"),
)
# Drums, by the semiquaver: kick, snare, hi-hat.
QUIET, STEADY, DRIVING, FILL = "k...h...k...h...", "k.h.s.h.k.k.s.h.", "k.h.s.hkk.h.s.hh", "k.h.s.h.k.s.ssss"
SONG = ((INTRO, QUIET), (VERSE, STEADY), (CHORUS, DRIVING), (BRIDGE, QUIET), (CHORUS, DRIVING))

NOTE_NAMES = "C C# D D# E F F# G G# A A# B".split()
SEMITONE = 1.0594630943592953
YM_TONE_HZ = 2005312 / 16
CUES = {"k": 1, "s": 2, "h": 3}  # which sample an STE plays with each drum


class Sound(NamedTuple):
    """One voice for one frame. A period of 0 turns the tone or the noise off."""
    volume: int
    tone: int
    noise: int = 0


DRUMS = {
    "k": (Sound(15, 700), Sound(15, 1200), Sound(14, 1900)),
    "s": (Sound(15, 520, 6), Sound(14, 700, 9),
          Sound(12, 0, 7), Sound(11, 0, 5), Sound(9, 0, 4), Sound(7, 0, 4)),
    "h": (Sound(11, 0, 1),),
    ".": (),
}


def pitch(name: str) -> int:
    """In semitones from C0."""
    return NOTE_NAMES.index(name[:-1]) + 12 * int(name[-1])


def period(note: int, bend: float = 0) -> int:
    hertz = 16.351597831287414
    for _ in range(note):
        hertz *= SEMITONE
    return round(YM_TONE_HZ / (hertz * (1 + bend)))


def chord_notes(chord: str, lowest: int) -> list[int]:
    """Root, third and fifth, each in the octave that starts at `lowest`."""
    root = NOTE_NAMES.index(chord[0])
    return [lowest + (root + interval - lowest) % 12 for interval in (0, 3 if chord[1] == "m" else 4, 7)]


def rhythm_voice(chord: str, drums: str) -> Iterator[Sound]:
    """A bass that leaps in octaves, and gives up its first frames to any drum."""
    root = chord_notes(chord, pitch("D2"))[0]
    for frame in range(BAR_FRAMES):
        step, age = divmod(frame, STEP_FRAMES)
        drum = DRUMS[drums[step]]
        if age < len(drum):
            yield drum[age]
        else:
            yield Sound(14 - frame % (2 * STEP_FRAMES) // 3, period(root + 12 * (step // 2 % 2)))


def harmony_voice(chord: str) -> Iterator[Sound]:
    """Three notes in quick turns pass for a chord. It is struck in groups of 3, 3 and 2 semiquavers."""
    notes = sorted(chord_notes(chord, pitch("G3")))
    for frame in range(BAR_FRAMES):
        age = frame % (8 * STEP_FRAMES) % (3 * STEP_FRAMES)
        yield Sound(12 - age // 4, period(notes[frame // 2 % 3] + (12 if age < 2 else 0)))


def melody_voice(quavers: list[str]) -> Iterator[Sound]:
    """Each note starts with a blip an octave up, and gains vibrato as it is held."""
    note, age, volume = pitch("A4"), 0, 0
    for quaver in quavers:
        if quaver not in "-.":
            note, age = pitch(quaver), 0
        for _ in range(2 * STEP_FRAMES):
            volume = max(0, volume - (age % 3 == 0)) if quaver == "." else max(12, 14 - age // 5)
            vibrato = 0.009 * sine(age / 8) if age >= 14 else 0
            yield Sound(volume, period(note + (12 if age == 0 else 0), vibrato) if volume else 1)
            age += 1


def tune() -> Bundle:
    bars = [(chord, melody, FILL if number == len(section) - 1 else drums)
            for section, drums in SONG for number, (chord, melody) in enumerate(section)]
    rhythm = [sound for chord, _, drums in bars for sound in rhythm_voice(chord, drums)]
    harmony = [sound for chord, _, _ in bars for sound in harmony_voice(chord)]
    lead = list(melody_voice([quaver for _, melody, _ in bars for quaver in melody.split()]))
    cues = [CUES.get(drum, 0) if age == 0 else 0
            for _, _, drums in bars for drum in drums for age in range(STEP_FRAMES)]

    bundle = Bundle("tune", home="TUNE")
    bundle.define(TUNE_FRAMES=len(rhythm))
    bundle.add("voices", words(sound.volume << 12 | sound.tone for sound in rhythm + harmony + lead))
    # The mixer's bits turn things off. Its top two keep the ports as outputs: they select the floppy drive.
    mixers = [0xF0 | (sound.tone == 0) | (sound.noise == 0) << 3 for sound in rhythm]
    bundle.add("controls", words(mixer << 8 | cue << 5 | sound.noise
                                 for mixer, cue, sound in zip(mixers, cues, rhythm)))
    return bundle
