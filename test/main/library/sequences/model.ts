/** What a recording should be after each command, and the rules that hold after all of them. */
import assert from "node:assert/strict";
import { collide, overlaps } from "../../../../shared/engine/basics/spans.ts";
import { checkDecisions, noDecisions } from "./decisions.ts";

export const placed = (tracks) => tracks.map(({ id, start, end, title }) => ({ id, start, end, title }));

/** A track's place, its very samples, and what the finish does to it. */
export const soundOf = ({ id, start, end }, changes, { curve, isBypassed, fades }) =>
  JSON.stringify([
    start,
    end,
    changes.filter(({ at }) => start <= at && at < end),
    isBypassed ? null : curve,
    fades[id],
  ]);

const kindOfLabel = (label) =>
  /track/.test(label) ? "tracks" : /curve|fades/.test(label) ? "finish" : "alarms";

const contentOf = ({ alarms, changes, version }) => ({
  alarms,
  changes,
  repairedSamples: version.repairedSamples,
});

export class Model {
  clock = 0;
  commands = [];
  /** What the API showed last. */
  seen;
  current;
  /** By id: `decisions`, and the `content` that it must have whenever it is in this state again. */
  versions = new Map();
  tracks;
  finish = { fades: {} };
  /** Steps have a `before` and an `after`, and a `version` or else a `kind`: "tracks" or "finish". */
  steps = { undo: [], redo: [] };
  reviews = [];
  /** Both ways: a fingerprint names one sound, and a sound has one fingerprint. */
  #pairs = new Map();

  constructor(seen) {
    this.seen = seen;
    this.tracks = placed(seen.tracks);
  }

  get decisions() {
    return this.versions.get(this.current)?.decisions ?? noDecisions();
  }

  next(direction) {
    return this.steps[direction].findLast(({ version }) => !version || version === this.current);
  }

  /** A change of the tracks or the finish leaves the redo of alarms alone. */
  push(step) {
    this.steps.undo.push(step);
    this.steps.redo = this.steps.redo.filter(({ version }) => version && version !== step.version);
  }

  turn(direction) {
    const step = this.next(direction);
    this.steps[direction] = this.steps[direction].filter((each) => each !== step);
    this.steps[direction === "undo" ? "redo" : "undo"].push(step);
    const state = direction === "undo" ? step.before : step.after;
    if (step.version) this.versions.set(step.version, state);
    else this[step.kind] = state;
    return step;
  }

  begin(decisions, seen) {
    assert(!this.versions.has(seen.version.id), "a new version");
    this.current = seen.version.id;
    this.versions.set(this.current, { decisions, content: contentOf(seen) });
  }

  step(decisions, seen) {
    const after = { decisions, content: contentOf(seen) };
    this.push({ version: this.current, before: this.versions.get(this.current), after });
    this.versions.set(this.current, after);
  }

  check(seen) {
    assert.equal(seen.version?.id, this.current, "the current version");
    assert.deepEqual(
      new Set(seen.versions.map(({ id }) => id)),
      new Set(this.versions.keys()),
      "the versions",
    );
    assert.deepEqual(placed(seen.tracks), this.tracks, "the tracks");
    for (const direction of ["undo", "redo"]) {
      const step = this.next(direction);
      const kind = seen[direction] && kindOfLabel(seen[direction]);
      assert.equal(kind, step ? (step.kind ?? "alarms") : null, `what there is to ${direction}`);
    }
    if (this.current) {
      assert.deepEqual(contentOf(seen), this.versions.get(this.current).content, "the alarms and samples");
      checkDecisions(this.decisions, seen);
      this.#checkRepairs(seen);
      for (const track of seen.tracks) this.#checkVerdict(track, soundOf(track, seen.changes, this.finish));
    } else assert.deepEqual(seen.changes, []);
    this.seen = seen;
  }

  #checkRepairs({ version, alarms, changes }) {
    const repairs = repairsOf({ version, alarms });
    assert.equal(version.alarms, repairs.length, "the count of repairs");
    const strays = changes.filter(
      ({ channel, at }) => !repairs.some((repair) => collide(repair, { channel, start: at, end: at + 1 })),
    );
    assert.deepEqual(strays, [], "samples changed outside the repairs");
  }

  #checkVerdict(track, sound) {
    const { fingerprint, status, review } = track;
    assert(fingerprint, "a fingerprint");
    assert.equal(this.#pairs.get(sound) ?? fingerprint, fingerprint, "the fingerprint of the same samples");
    assert.equal(this.#pairs.get(fingerprint) ?? sound, sound, "the samples of the same fingerprint");
    this.#pairs.set(sound, fingerprint).set(fingerprint, sound);
    const holding = this.reviews.findLast((each) => each.sound === sound);
    const wasReviewed = this.reviews.some((each) => each.trackId === track.id && overlaps(each, track));
    assert.equal(status, holding?.verdict ?? (wasReviewed || review ? "reopened" : "pending"), "the verdict");
    if (holding) return assert.equal(review.note, holding.note, "the review that holds");
    if (!review) return;
    const { trackId } = this.reviews.find(({ note }) => note === review.note);
    const isNeighbours = trackId !== track.id && this.tracks.some(({ id }) => id === trackId);
    const isCutFromIt = review.start <= track.start && track.end <= review.end;
    assert(overlaps(review, track) && (!isNeighbours || isCutFromIt), "a neighbour's verdict");
  }
}

export const repairsOf = ({ version, alarms }) =>
  alarms.filter(
    (alarm) => alarm.state === "active" && !version.protections.some((span) => collide(span, alarm)),
  );
