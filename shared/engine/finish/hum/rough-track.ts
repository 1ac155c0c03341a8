/** A first guess at the hum's frequency from moment to moment: the path along which harmonics stand out most. */
import { HOP_CYCLES } from "../../kernels/hum-sizes.ts";

const MOST_STEPS = 18;
/** The cost of a move of n steps is this times n². */
const MOVE_COST = 0.04;

/** The step taken in each row of each excerpt's salience, by Viterbi's method. Between excerpts the path moves more freely. */
export function bestPath(excerpts: Float32Array[][]): number[][] {
  const count = excerpts[0][0].length;
  let scores = new Float64Array(count);
  const moves = excerpts.map((rows) =>
    rows.map((row, i) => {
      const [reach, cost] = i === 0 ? [3 * MOST_STEPS, MOVE_COST / 25] : [MOST_STEPS, MOVE_COST];
      const next = new Float64Array(count);
      const move = new Int8Array(count);
      for (let step = 0; step < count; step++) {
        let best = -Infinity;
        const last = Math.min(reach, count - 1 - step);
        for (let by = Math.max(-reach, -step); by <= last; by++) {
          const score = scores[step + by] - cost * by * by;
          if (score <= best) continue;
          best = score;
          move[step] = by;
        }
        next[step] = best + row[step];
      }
      scores = next;
      return move;
    }),
  );
  let step = scores.indexOf(Math.max(...scores));
  const paths = moves.map((rows) => new Array<number>(rows.length));
  for (let excerpt = moves.length - 1; excerpt >= 0; excerpt--) {
    for (let i = moves[excerpt].length - 1; i >= 0; i--) {
      paths[excerpt][i] = step;
      step += moves[excerpt][i][step];
    }
  }
  return paths;
}

/** Marks from frame `first` to beyond `frames`, for a fundamental that is `hertz[i]` at `centres[i]`. */
export function marksAlong(
  hertz: number[],
  centres: number[],
  rate: number,
  first: number,
  frames: number,
): Float64Array {
  const marks = [first];
  for (let mark = first, i = 0; mark < frames;) {
    const middle = mark + (0.5 * HOP_CYCLES * rate) / hertz[i];
    while (i + 1 < centres.length && centres[i + 1] <= middle) i++;
    const share =
      i + 1 < centres.length ? Math.max(0, middle - centres[i]) / (centres[i + 1] - centres[i]) : 0;
    mark += (HOP_CYCLES * rate) / (share > 0 ? hertz[i] + share * (hertz[i + 1] - hertz[i]) : hertz[i]);
    marks.push(mark);
  }
  return Float64Array.from(marks);
}
