/** The one origin that the window may show, load from, or take messages from. */

export const SCHEME = "runout";
export const ORIGIN = `${SCHEME}://app`;

/** `URL.origin` is "null" for a scheme that Node does not know, so the parts are compared. */
export function isOwnUrl(text: string | undefined): boolean {
  if (text === undefined || !URL.canParse(text)) return false;
  const { protocol, host } = new URL(text);
  return `${protocol}//${host}` === ORIGIN;
}

/** A request that the shell itself starts has no initiator. */
export function mayServe({ url, initiatorOrigin }: { url: string; initiatorOrigin?: string }): boolean {
  return isOwnUrl(url) && (initiatorOrigin === undefined || initiatorOrigin === ORIGIN);
}
