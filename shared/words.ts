/** Numbers as sentences write them. */

export const formatCount = (count: number): string => Math.round(count).toLocaleString("en");

/** "1 recording", "1,200 recordings". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
