/** Least squares with short columns. Normal equations are rows of [M g], of which only the upper half is kept. */

/** Zero outside its values. */
export interface Column<Values = ArrayLike<number>> {
  start: number;
  values: Values;
}

/** Filtered, and then weighted row by row. It ends where the weights do. */
export function whitenedColumn(
  { start, values }: Column,
  filter: Float64Array,
  weights: Float64Array,
): Column<Float64Array> {
  const given = values instanceof Float64Array ? values : Float64Array.from(values);
  const whitened = new Float64Array(
    given.length > 0 ? Math.min(given.length + filter.length - 1, weights.length - start) : 0,
  );
  for (let t = 0; t < whitened.length; t++) {
    let sum = 0;
    const last = Math.min(t, filter.length - 1);
    for (let k = Math.max(0, t - given.length + 1); k <= last; k++) sum += filter[k] * given[t - k];
    whitened[t] = sum * weights[start + t];
  }
  return { start, values: whitened };
}

export function gramOf(columns: Column<Float64Array>[]): Float64Array[] {
  return columns.map(({ start, values }, i) => {
    const row = new Float64Array(columns.length);
    for (let j = i; j < columns.length; j++) {
      const other = columns[j].values;
      const shift = start - columns[j].start;
      const end = Math.min(values.length, other.length - shift);
      let sum = 0;
      for (let t = Math.max(0, -shift); t < end; t++) sum += values[t] * other[t + shift];
      row[j] = sum;
    }
    return row;
  });
}

function eliminate(rows: Float64Array[], count: number): void {
  for (let k = 0; k < count; k++) {
    const pivot = rows[k];
    if (!(pivot[k] > 0)) continue;
    for (let i = k + 1; i < rows.length; i++) {
      const share = pivot[i] / pivot[k];
      const row = rows[i];
      if (share !== 0) for (let j = i; j < row.length; j++) row[j] -= share * pivot[j];
    }
  }
}

/** The equations of the other unknowns, once the first `count` are free to take any value. It spends `rows`. */
export function eliminated(rows: Float64Array[], count: number): Float64Array[] {
  eliminate(rows, count);
  return rows.slice(count).map((row) => row.subarray(count));
}

/** It spends `rows`, which are positive definite. */
export function solved(rows: Float64Array[]): number[] {
  eliminate(rows, rows.length);
  const unknowns = rows.map(() => 0);
  for (let i = rows.length - 1; i >= 0; i--) {
    const known = unknowns.reduce((sum, value, j) => (j > i ? sum + rows[i][j] * value : sum), 0);
    unknowns[i] = (rows[i][rows.length] - known) / rows[i][i];
  }
  return unknowns;
}
