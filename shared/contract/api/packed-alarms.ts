/** All of a restoration's alarms as columns, sorted by start: 35 bytes an alarm, or 36 with its kind, and no parsing. */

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
  /** An index into `KIND_NAMES`. */
  kind: Uint8Array;
}

export const ALARM_COLUMNS = [
  "id",
  "start",
  "end",
  "score",
  "confidence",
  "channel",
  "origin",
  "disabled",
  "kind",
] as const;

export const PACKED_ALARM_BYTES = 35;

export const packedBytes = (count: number, { kinds = false } = {}): number =>
  count * (PACKED_ALARM_BYTES + Number(kinds));

/** Views of the buffer, so that filling them packs it. Without `kinds`, all read as clicks. */
export function unpackAlarms(buffer: ArrayBuffer, { kinds = false } = {}): AlarmColumns {
  const count = buffer.byteLength / packedBytes(1, { kinds });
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
    kind: kinds ? new Uint8Array(buffer, 35 * count, count) : new Uint8Array(count),
  };
}
