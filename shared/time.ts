/** Times as people write them. Every file, flag and field that takes one reads it here. */

const SECONDS = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?`;
const CLOCK = String.raw`\d+(?::[0-5]?\d){1,2}(?:[.,]\d*)?`;

/** For finding a time within a line. Some languages write a decimal comma, and spreadsheets an exponent. */
export const TIME_PATTERN = `(?:${CLOCK}|${SECONDS})`;
const WHOLE_TIME = new RegExp(`^${TIME_PATTERN}$`, "i");

/** The seconds in "62.5", "1:02.5" or "0:01:02,5". Undefined for anything else, such as "1:75". */
export function parseTime(text: string): number | undefined {
  const time = text.trim();
  if (!WHOLE_TIME.test(time)) return undefined;
  const parts = time.replace(",", ".").split(":");
  const seconds = parts.reduce((sum, part) => 60 * sum + Number(part), 0);
  return Number.isFinite(seconds) ? seconds : undefined;
}
