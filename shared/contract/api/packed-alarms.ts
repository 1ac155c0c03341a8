/** All of a restoration's alarms as columns, sorted by start: 31 bytes an alarm, and no parsing. */

export const ALARM_ORIGINS = ["method", "template", "person"] as const;

export interface AlarmColumns {
  count: number;
  id: Float64Array;
  start: Float64Array;
  end: Float64Array;
  score: Float32Array;
  channel: Uint8Array;
  /** An index into `ALARM_ORIGINS`. */
  origin: Uint8Array;
  /** 1 or 0. */
  disabled: Uint8Array;
}

export const PACKED_ALARM_BYTES = 31;

/** Views of the buffer, so that filling them packs it. */
export function unpackAlarms(buffer: ArrayBuffer): AlarmColumns {
  const count = buffer.byteLength / PACKED_ALARM_BYTES;
  return {
    count,
    id: new Float64Array(buffer, 0, count),
    start: new Float64Array(buffer, 8 * count, count),
    end: new Float64Array(buffer, 16 * count, count),
    score: new Float32Array(buffer, 24 * count, count),
    channel: new Uint8Array(buffer, 28 * count, count),
    origin: new Uint8Array(buffer, 29 * count, count),
    disabled: new Uint8Array(buffer, 30 * count, count),
  };
}
