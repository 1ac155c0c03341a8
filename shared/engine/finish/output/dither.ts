/** Triangular dither, two steps wide, whose error has a mean and a variance that do not depend on the signal. */

const WORD = 2 ** 32;

/** MurmurHash3's finaliser (public domain): each bit of the result depends on every bit of the word. */
function mixed(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Rounds to `bits` in place, and clamps. The noise depends only on the channel and on each sample's place, from `position` on. */
export function dither(samples: Float64Array, position: number, channel: number, bits: number): void {
  const scale = 2 ** (bits - 1);
  const step = 1 / scale;
  let low = (position % WORD) | 0;
  let high = Math.floor(position / WORD);
  const keyOf = (turns: number) => mixed(mixed(channel + 1) + turns);
  let key = keyOf(high);
  for (let i = 0; i < samples.length; i++) {
    // Mixing before the key is added keeps one channel's noise from being another's, reordered nearby.
    const random = mixed((mixed(low) + key) | 0);
    const noise = ((random & 0xffff) - (random >>> 16)) / 0x10000;
    const level = Math.floor(samples[i] * scale + noise + 0.5);
    samples[i] = (level >= scale ? scale - 1 : level < -scale ? -scale : level) * step;
    low = (low + 1) | 0;
    if (low === 0) key = keyOf(++high);
  }
}
