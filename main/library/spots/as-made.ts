/** Examines a new version while its segments pass. Reading its patches back would cost more than examining them. */
import { longestDamage, type Span } from "../../../shared/contract/alarm.ts";
import { byPosition, overlaps } from "../../../shared/engine/basics/spans.ts";
import { contextOf, type TileFindings, tilesOf } from "../../../shared/evaluation/spots/tiles.ts";
import type { Marks } from "../../../shared/rendition/marks.ts";
import { patchesWithin } from "../../../shared/rendition/patches.ts";
import type { Segment } from "../../../shared/rendition/segment.ts";
import { examineTiles } from "../../workers/spots.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import { type Examination, sideOf } from "./examine.ts";
import { keyedTiles, saveTile } from "./stored-tiles.ts";

type Passed = Omit<Segment, "original">;

export class PassingExamination {
  readonly #how: Examination;
  readonly #marks: Marks;
  /** By the tile's start. */
  readonly #findings = new Map<number, TileFindings>();

  constructor(how: Examination, marks: Marks) {
    this.#how = how;
    this.#marks = marks;
  }

  /** Hands on the segments, which run from the master's first frame to its last. */
  async *of(segments: AsyncIterable<Segment>): AsyncGenerator<Segment> {
    const { master, workers } = this.#how;
    const { info } = master;
    // A segment may report an alarm that begins before it does, or ends after it.
    const reach = 2 * longestDamage(info.sampleRate);
    const tiles = tilesOf(info);
    const running: Promise<void>[] = [];
    let passed: Passed[] = [];
    try {
      for await (const segment of segments) {
        const { span, alarms, patches } = segment;
        passed = [...passed, { span, alarms, patches }];
        yield segment;
        const known = span.end < info.frames ? span.end - reach : Infinity;
        for (; tiles.length > 0 && contextOf(tiles[0], info).end <= known; tiles.shift()) {
          if (2 * running.length >= workers.threads) await running.shift();
          running.push(this.#examine(tiles[0], passed));
        }
        passed = passed.filter((each) => tiles[0] && each.span.end + reach > contextOf(tiles[0], info).start);
      }
    } finally {
      await Promise.all(running);
    }
  }

  /** `made` is what the segments were stored as. */
  save(made: StoredRendition): void {
    made.store.stage(() => {
      for (const tile of keyedTiles(made, made.whole)) {
        const findings = this.#findings.get(tile.start);
        if (findings) saveTile(made, tile, findings);
      }
    });
  }

  async #examine(tile: Span, passed: Passed[]): Promise<void> {
    const { master, workers, signal } = this.#how;
    const alarmsIn = (span: Span): Passed["alarms"] =>
      passed.flatMap(({ alarms }) => alarms.filter((alarm) => overlaps(alarm, span))).sort(byPosition);
    const side = sideOf(
      { marks: this.#marks, alarmsIn },
      { patchesIn: (span) => passed.flatMap(({ patches }) => patchesWithin(patches, span)) },
      master,
    );
    try {
      for await (const findings of examineTiles(workers, side, [tile], signal))
        this.#findings.set(tile.start, findings);
    } catch {
      // A restoration stands without its spots. The tile is examined again when they are asked for, and fails there.
    }
  }
}
