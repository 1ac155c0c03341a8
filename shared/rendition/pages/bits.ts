/** Streams of bits, highest first, that hold whole numbers of up to 53 bits. */

/** A Rice code's quotient of this many ones says that the number follows in full. */
const ESCAPE = 24;
const FULL_BITS = 53;
const POWERS = Float64Array.from({ length: FULL_BITS + 1 }, (_, bits) => 2 ** bits);
/** So many fit a 32-bit word beside the seven that may be waiting. */
const CHUNK_BITS = 24;

/** 0, -1, 1, -2 become 0, 1, 2, 3. */
export const folded = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);
export const unfolded = (value: number): number => (value & 1 ? -(value + 1) / 2 : value / 2);

export class BitWriter {
  #bytes = new Uint8Array(4096);
  #length = 0;
  #waiting = 0;
  #waitingBits = 0;

  write(value: number, bits: number): void {
    if (bits > CHUNK_BITS) {
      const high = Math.floor(value / POWERS[CHUNK_BITS]);
      this.write(high, bits - CHUNK_BITS);
      return this.write(value - high * POWERS[CHUNK_BITS], CHUNK_BITS);
    }
    if (this.#length + 4 > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#bytes.length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#waiting = (this.#waiting << bits) | value;
    for (this.#waitingBits += bits; this.#waitingBits >= 8;) {
      this.#bytes[this.#length++] = this.#waiting >>> (this.#waitingBits -= 8);
    }
  }

  /** The quotient by 2^k in unary, then the remainder. */
  rice(value: number, k: number): void {
    const quotient = Math.floor(value / POWERS[k]);
    if (quotient >= ESCAPE) {
      this.write(POWERS[ESCAPE] - 1, ESCAPE);
      return this.write(value, FULL_BITS);
    }
    this.write(POWERS[quotient + 1] - 2, quotient + 1);
    this.write(value - quotient * POWERS[k], k);
  }

  /** Seven bits a byte, lowest first. */
  count(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) this.write(128 + (value % 128), 8);
    this.write(value, 8);
  }

  /** Fills the last byte, and returns how many there are. */
  align(): number {
    if (this.#waitingBits > 0) this.write(0, 8 - this.#waitingBits);
    return this.#length;
  }

  get bytes(): Uint8Array {
    const length = this.align();
    return this.#bytes.subarray(0, length);
  }
}

export class BitReader {
  readonly #bytes: Uint8Array;
  #bit: number;

  constructor(bytes: Uint8Array, firstByte = 0) {
    this.#bytes = bytes;
    this.#bit = 8 * firstByte;
  }

  get bytesRead(): number {
    return Math.ceil(this.#bit / 8);
  }

  read(bits: number): number {
    if (bits > CHUNK_BITS) return this.read(bits - CHUNK_BITS) * POWERS[CHUNK_BITS] + this.read(CHUNK_BITS);
    const value = bits > 0 ? this.#peek() >>> (32 - bits) : 0;
    this.#bit += bits;
    return value;
  }

  rice(k: number): number {
    const quotient = Math.min(ESCAPE, Math.clz32(~this.#peek()));
    this.#bit += quotient === ESCAPE ? ESCAPE : quotient + 1;
    return quotient === ESCAPE ? this.read(FULL_BITS) : quotient * POWERS[k] + this.read(k);
  }

  count(): number {
    const byte = this.read(8);
    return byte < 128 ? byte : byte - 128 + 128 * this.count();
  }

  /** At least the next 25 bits, from the top of a word. */
  #peek(): number {
    const bytes = this.#bytes;
    const at = this.#bit >>> 3;
    const word =
      at + 4 <= bytes.length
        ? (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]
        : (bytes[at] << 24) | ((bytes[at + 1] ?? 0) << 16) | ((bytes[at + 2] ?? 0) << 8);
    return word << (this.#bit & 7);
  }
}
