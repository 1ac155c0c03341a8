/** Counts the repairs that are more than clicks, and says how each kind was made. Every record uses these words. */
import { DAMAGE_KINDS, type DamageKind, type Shape, type Span } from "../contract/alarm.ts";
import { hull } from "../engine/basics/spans.ts";
import { type Series, seriesOf } from "../engine/damage/crack/series.ts";
import { clock, counted, formatCount } from "../words.ts";

export interface Crack<A extends Shape = Shape> extends Span {
  /** The speed that the spacing of its turns implies. Null for a lone turn. */
  rpm: number | null;
  turns: number;
  /** Of every turn and channel. */
  alarms: A[];
}

function crackOf<A extends Shape>({ rpm, turns }: Series<A>): Crack<A> {
  return { ...hull(turns.flat()), rpm: rpm ?? null, turns: turns.length, alarms: turns.flat() };
}

/** In the order of their first turns. */
export function cracksOf<A extends Shape>(alarms: A[], sampleRate: number): Crack<A>[] {
  return seriesOf(alarms, sampleRate).map(crackOf);
}

export interface TreatedCrack extends Omit<Crack, "alarms"> {
  /** Turns with no repair, and turns that lack one in some channel. */
  unrepaired: number;
  partlyRepaired: number;
}

export function treatedCracks<A extends Shape>(
  alarms: A[],
  sampleRate: number,
  isRepaired: (alarm: A) => boolean,
): TreatedCrack[] {
  return seriesOf(alarms, sampleRate).map((series) => {
    const lacking = series.turns.filter((turn) => !turn.every(isRepaired));
    const partlyRepaired = lacking.filter((turn) => turn.some(isRepaired)).length;
    return { ...crackOf(series), unrepaired: lacking.length - partlyRepaired, partlyRepaired };
  });
}

/** "8 turns at 78.3 rpm" */
export function describeTurns({ turns, rpm }: Pick<Crack, "turns" | "rpm">): string {
  return counted(turns, "turn") + (rpm === null ? "" : ` at ${rpm.toFixed(1)} rpm`);
}

/** "8 turns at 78.3 rpm, 1 not repaired, from 0:00.300 to 0:05.700" */
export function describeCrack(crack: TreatedCrack, sampleRate: number): string {
  const [from, to] = [crack.start, crack.end].map((frame) => clock(frame / sampleRate, 3));
  const { unrepaired, partlyRepaired } = crack;
  const clauses = [
    describeTurns(crack),
    unrepaired > 0 && `${formatCount(unrepaired)} not repaired`,
    partlyRepaired > 0 && `${formatCount(partlyRepaired)} not repaired in every channel`,
    `from ${from} to ${to}`,
  ];
  return clauses.filter(Boolean).join(", ");
}

/** In each channel, as repairs are counted. A kind with none is left out. */
export type KindCounts = Partial<Record<DamageKind, number>>;

export function countKinds(counts: KindCounts, repairs: Pick<Shape, "kind">[]): void {
  for (const { kind } of repairs) if (kind) counts[kind] = (counts[kind] ?? 0) + 1;
}

/** `briefly` is for a coding history, whose lines are short. */
const TREATMENTS: Record<DamageKind, { briefly: string; fully: string }> = {
  burst: {
    briefly: "subtracted or refilled",
    fully: "noise estimated and subtracted; in a person's mark of over 10 ms, what it drowned is synthesised",
  },
  thump: { briefly: "low band corrected", fully: "the low band alone corrected" },
  gap: { briefly: "synthesised", fully: "replaced by sound synthesised from the audio on either side" },
  crack: { briefly: "subtracted", fully: "each turn's burst and ringing estimated and subtracted" },
  crackle: { briefly: "subtracted", fully: "ticks estimated and subtracted throughout a stretch" },
};

/** One for each kind, as in "2 thump repairs (the low band alone corrected)". */
export function describeKinds(counts: KindCounts, how: "briefly" | "fully" = "fully"): string[] {
  return DAMAGE_KINDS.flatMap((kind) =>
    counts[kind] ? `${counted(counts[kind], `${kind} repair`)} (${TREATMENTS[kind][how]})` : [],
  );
}

/** The clause, if there is one, that follows "N repairs" in a coding history. */
export function kindClauses(counts: KindCounts): string[] {
  const kinds = describeKinds(counts, "briefly");
  return kinds.length > 0 ? [`including ${kinds.join(" and ")}`] : [];
}
