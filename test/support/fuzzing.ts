/** `FUZZ_RUNS` sets how many mutations each sample gets, and `FUZZ_SEED` which. */
export const RUNS = Number(process.env.FUZZ_RUNS ?? 120);
export const SEED = Number(process.env.FUZZ_SEED ?? 1);

export function mutated(original, random) {
  const below = (limit) => Math.floor(random.uniform() * limit);
  let bytes = Buffer.from(original);
  for (let left = 1 + below(3); left > 0; left--) {
    const at = below(below(2) ? bytes.length : Math.min(bytes.length, 100));
    const end = Math.min(bytes.length, at + 1 + below(8));
    bytes = [
      () => bytes.fill(bytes[at] ^ (1 << below(8)), at, Math.min(at + 1, end)),
      () => bytes.fill(below(256), at, Math.min(at + 1, end)),
      () => bytes.fill([0, 0x7f, 0x80, 0xff][below(4)], at, end),
      () => bytes.fill([0, 0xff][below(2)], at, end),
      () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(below(2) ? end : below(bytes.length))]),
      () => bytes.subarray(0, below(bytes.length)),
    ][below(6)]();
  }
  return bytes;
}
