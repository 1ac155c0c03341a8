/** Byte order and the checksum of a FLAC frame. */

/** WebAssembly has no byte swap for scalars, and a shuffle is quicker than a dozen shifts. */
export function swapped(word: u64): u64 {
  const bytes = i64x2.splat(word);
  return i64x2.extract_lane(i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0), 0);
}

/** Row r holds the CRC of each byte followed by r zero bytes. */
const TABLE = memory.data(8 * 256 * 2, 16);

function entry(row: u32, byte: u32): u32 {
  return load<u16>(TABLE + (row << 9) + (byte << 1));
}

function fillTable(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte << 8;
    for (let row: u32 = 0; row < 8; row++) {
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x18005 : 0);
      store<u16>(TABLE + (row << 9) + (byte << 1), crc);
    }
  }
}

/** x¹⁶ + x¹⁵ + x² + 1, eight bytes a step. */
export function crc16(at: usize, end: usize): u32 {
  if (entry(0, 1) === 0) fillTable();
  let crc: u32 = 0;
  for (; at + 8 <= end; at += 8) {
    const near = entry(3, load<u8>(at, 4)) ^ entry(2, load<u8>(at, 5)) ^ entry(1, load<u8>(at, 6));
    const rest = near ^ entry(0, load<u8>(at, 7)) ^ entry(5, load<u8>(at, 2)) ^ entry(4, load<u8>(at, 3));
    crc = rest ^ entry(7, load<u8>(at) ^ (crc >> 8)) ^ entry(6, load<u8>(at, 1) ^ (crc & 255));
  }
  for (; at < end; at++) crc = ((crc << 8) & 0xffff) ^ entry(0, load<u8>(at) ^ (crc >> 8));
  return crc;
}
