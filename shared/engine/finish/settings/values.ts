/** Reads the values of a finish's settings. Each reader gives undefined for what it cannot take. */
import { type Curve, CURVES, type NamedCurve } from "../../../contract/curves.ts";
import { parseTime } from "../../../time.ts";

export interface Range {
  min: number;
  max: number;
}

export const SPEEDS: Range = { min: 0.2, max: 5 };
export const CORNERS: Range = { min: 10, max: 20_000 };
const CORNER_NAMES = ["shelf", "bass", "treble"] as const;

const NUMBER = String.raw`[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?`;
const MEASURE = new RegExp(String.raw`^(${NUMBER})\s*([a-zµ%]*)$`);

/** "Decca ffrr 78", `decca_ffrr_78` and `deccaFfrr78` are one name. */
export const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

export const within = (value: number | undefined, { min, max }: Range): number | undefined =>
  value !== undefined && value >= min && value <= max ? value : undefined;

/** A number, with one of `units` or none. Each unit has its factor. */
export function numberIn(text: string, units: Record<string, number> = {}): number | undefined {
  const [, digits, unit] = MEASURE.exec(text.trim()) ?? [];
  if (digits === undefined || (unit !== "" && !Object.hasOwn(units, unit))) return undefined;
  const value = Number(digits.replace(",", "."));
  // 44.1 × 1000 is not quite 44100.
  return unit === "" ? value : Number((value * units[unit]).toPrecision(15));
}

function anySpeedIn(text: string): number | undefined {
  const rpms = text.split("/").map((part) => numberIn(part, { rpm: 1 }) ?? NaN);
  if (rpms.length === 2) return rpms[1] > 0 ? rpms[0] / rpms[1] : undefined;
  const plain = numberIn(text, { x: 1 });
  // "+2" is a change, and nothing says of what.
  if (plain !== undefined) return text.startsWith("+") ? undefined : plain;
  const cents = numberIn(text, { c: 1, cent: 1, cents: 1 });
  if (cents !== undefined) return 2 ** (cents / 1200);
  const share = numberIn(text, { "%": 0.01 });
  if (share === undefined) return undefined;
  // "102%" is the speed itself. "2%" would be out of range as that, and so is a change, as "+2%" is.
  return /^[-+]/.test(text) || share < SPEEDS.min ? 1 + share : share;
}

/** Right speed over transfer speed, from "80/78.26", "1.02", "+2%" or "-30cents". */
export const speedIn = (text: string): number | undefined => within(anySpeedIn(text), SPEEDS);

export function namedCurveIn(text: string): NamedCurve | undefined {
  const wanted = simplified(text) === "flat" ? "acoustic" : simplified(text);
  return CURVES.find(({ name, title }) => [name, title].some((each) => simplified(each) === wanted));
}

/** A name, or corners in hertz, as in "shelf:50,bass:250,treble:6360". */
export function curveIn(text: string): Curve | undefined {
  const named = namedCurveIn(text);
  if (named)
    return Object.fromEntries(CORNER_NAMES.flatMap((name) => (named[name] ? [[name, named[name]]] : [])));
  const curve: Curve = {};
  for (const part of text.split(/[\s,;]+(?=shelf|bass|treble)/)) {
    const [, given, value = ""] = /^([a-z]+)\s*[:=]\s*(.*)$/.exec(part) ?? [];
    const name = CORNER_NAMES.find((each) => each === given);
    const hertz = within(numberIn(value, { hz: 1, khz: 1000 }), CORNERS);
    if (!name || hertz === undefined || name in curve) return undefined;
    curve[name] = hertz;
  }
  return curve.shelf !== undefined && curve.shelf >= (curve.bass ?? 0) ? undefined : curve;
}

export function spellCurve(curve: Curve): string {
  const corners = CORNER_NAMES.filter((name) => curve[name] !== undefined);
  return corners.map((name) => `${name}:${curve[name]}`).join(",") || "acoustic";
}

export interface Stretch {
  from: number;
  /** Left out, it is the end. */
  to?: number;
}

export const secondsIn = (text: string): number | undefined => parseTime(text.replace(/\s*s$/, ""));

/** "FROM-TO", in which either may be left out. */
export function stretchIn(text: string): Stretch | undefined {
  const ends = text.split(/(?<!e)-/).map((end) => end.trim());
  if (ends.length !== 2 || ends.join("") === "") return undefined;
  const from = ends[0] === "" ? 0 : secondsIn(ends[0]);
  if (from === undefined) return undefined;
  if (ends[1] === "") return { from };
  const to = secondsIn(ends[1]);
  return to !== undefined && to > from ? { from, to } : undefined;
}

export const spellStretch = ({ from, to }: Stretch): string => `${from}-${to ?? ""}`;
