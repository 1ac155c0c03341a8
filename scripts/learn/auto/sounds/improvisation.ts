/** A MIDI file in which every General MIDI instrument and drum plays a few random seconds, alone or in company. */
import type { Chance } from "../chance.ts";

export const TURN_SECONDS = 7;
/** The rest of a turn lets its sound die away. */
const PLAYING_SECONDS = 5.6;
/** The programs after these are sound effects. */
const INSTRUMENTS = 120;
const DRUM_CHANNEL = 9;
const DRUM_KITS = [0, 8, 16, 24, 25, 32, 40, 48];
const DRUM_KEYS = { first: 35, count: 53 };
/** Pianos, harpsichord, plucked strings, voices, brass and reeds: the sounds most like clicks, and most often recorded. */
const FAVOURITES = [
  0, 6, 24, 25, 32, 40, 42, 43, 45, 46, 21, 52, 56, 57, 58, 59, 60, 61, 65, 66, 67, 68, 70, 70, 71,
];
const TICKS_A_SECOND = 1000;
const CONTROL = { pan: 10, reverb: 91, allSoundOff: 120 };

/** Its time in seconds, and then the bytes of its message. */
type MidiEvent = number[];

function part(chance: Chance, channel: number, program: number, nextKey: () => number): MidiEvent[] {
  const control = (seconds: number, number: number, value: number) => [
    seconds,
    0xb0 + channel,
    number,
    value,
  ];
  const events = [
    [0, 0xc0 + channel, program],
    control(0, CONTROL.pan, 24 + chance.below(80)),
    control(0, CONTROL.reverb, chance.pick([0, 20, 60, 127])),
    control(TURN_SECONDS - 0.3, CONTROL.allSoundOff, 0),
  ];
  const [beat, held] = [chance.scale(0.09, 0.6), chance.between(0.5, 1.1)];
  for (let start = chance.between(0.02, 0.2), length; start < PLAYING_SECONDS; start += length) {
    length = beat * chance.pick([0.5, 1, 1, 1, 2, 3]);
    const key = nextKey();
    events.push([start, 0x90 + channel, key, 50 + chance.below(78)]);
    events.push([Math.min(PLAYING_SECONDS + 0.4, start + held * length), 0x80 + channel, key, 0]);
  }
  return events;
}

function melody(chance: Chance, channel: number, program: number): MidiEvent[] {
  const centre = 32 + chance.below(46);
  return part(chance, channel, program, () => centre + chance.below(15) - 7);
}

function drumming(chance: Chance, first?: number): MidiEvent[] {
  const anyKey = () => DRUM_KEYS.first + chance.below(DRUM_KEYS.count);
  const keys = [first ?? anyKey(), ...Array.from({ length: chance.pick([0, 0, 1, 3]) }, anyKey)];
  return part(chance, DRUM_CHANNEL, chance.pick(DRUM_KITS), () => chance.pick(keys));
}

function ensemble(chance: Chance): MidiEvent[] {
  const parts = Array.from({ length: 2 + chance.below(4) }, (_, i) =>
    melody(chance, i, chance.pick(FAVOURITES)),
  );
  return [...parts.flat(), ...(chance.happens(0.4) ? drumming(chance) : [])];
}

/** Seven bits a byte, the last with its top bit clear. */
function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

function midiFile(events: MidiEvent[]): Buffer {
  const ticks = events.map(([seconds]) => Math.round(seconds * TICKS_A_SECOND));
  const track = events.flatMap(([, ...message], i) => [
    ...variableLength(ticks[i] - (ticks[i - 1] ?? 0)),
    ...message,
  ]);
  track.push(...variableLength(TICKS_A_SECOND), 0xff, 0x2f, 0);
  const header = Buffer.from("MThd\0\0\0\x06\0\0\0\x01..MTrk....", "latin1");
  // The default tempo is two beats a second.
  header.writeUInt16BE(TICKS_A_SECOND / 2, 12);
  header.writeUInt32BE(track.length, 18);
  return Buffer.concat([header, Buffer.from(track)]);
}

export function improvise(chance: Chance): { turns: number; midi: Buffer } {
  const times = (length: number, make: (i: number) => MidiEvent[]) =>
    Array.from({ length }, (_, i) => make(i));
  const turns = [
    ...times(INSTRUMENTS, (program) => melody(chance, 0, program)),
    ...[...FAVOURITES, ...FAVOURITES].map((program) => melody(chance, 0, program)),
    ...times(DRUM_KEYS.count, (i) => drumming(chance, DRUM_KEYS.first + i)),
    ...times(40, () => ensemble(chance)),
  ];
  const events = turns.flatMap((turn, i) =>
    turn.map(([seconds, ...message]) => [i * TURN_SECONDS + seconds, ...message]),
  );
  return { turns: turns.length, midi: midiFile(events.sort((a, b) => a[0] - b[0])) };
}
