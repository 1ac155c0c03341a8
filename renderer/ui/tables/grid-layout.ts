/** The arithmetic of `Grid`. */

/** Leaves out spare columns, the most spare first, until the rest fit. */
export function fittingColumns<Column extends { width: number; spare?: number }>(
  columns: Column[],
  room: number,
): Column[] {
  const mostSpare = Math.max(...columns.map(({ spare = 0 }) => spare));
  if (mostSpare === 0 || columns.reduce((sum, { width }) => sum + width, 0) <= room) return columns;
  return fittingColumns(
    columns.filter(({ spare }) => spare !== mostSpare),
    room,
  );
}

/** Where a key moves the cursor, which is -1 while no row has it. Undefined for any other key. */
export function rowAfterKey(
  key: string,
  cursor: number,
  rows: number,
  rowsInView: number,
): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: rowsInView,
    PageUp: -rowsInView,
    Home: -rows,
    End: rows,
  };
  return Object.hasOwn(steps, key) ? Math.max(0, Math.min(rows - 1, cursor + steps[key])) : undefined;
}
