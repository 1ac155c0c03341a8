/** All of a restoration's alarms as columns, sorted by start: 35 bytes an alarm, and no parsing. */

export const ALARM_ORIGINS = ["method", "template", "person"] as const;

export interface AlarmColumns {
  count: number;
  id: Float64Array;
  start: Float64Array;
  end: Float64Array;
  score: Float32Array;
  /** NaN where the method cannot tell. */
  confidence: Float32Array;
  channel: Uint8Array;
  /** An index into `ALARM_ORIGINS`. */
  origin: Uint8Array;
  /** 1 or 0. */
  disabled: Uint8Array;
}

export const PACKED_ALARM_BYTES = 35;

/** Views of the buffer, so that filling them packs it. */
export function unpackAlarms(buffer: ArrayBuffer): AlarmColumns {
  const count = buffer.byteLength / PACKED_ALARM_BYTES;
  return {
    count,
    id: new Float64Array(buffer, 0, count),
    start: new Float64Array(buffer, 8 * count, count),
    end: new Float64Array(buffer, 16 * count, count),
    score: new Float32Array(buffer, 24 * count, count),
    confidence: new Float32Array(buffer, 28 * count, count),
    channel: new Uint8Array(buffer, 32 * count, count),
    origin: new Uint8Array(buffer, 33 * count, count),
    disabled: new Uint8Array(buffer, 34 * count, count),
  };
}
