/** What was played of each track, kept through a look at another screen and through a reload of the page. */

interface Played {
  fingerprint: string | null;
  played: string[];
  seconds: number;
}

export function setAside(key: string, played: Played): void {
  try {
    sessionStorage.setItem(key, JSON.stringify(played));
  } catch {
    // With storage full or forbidden, a verdict only claims less than was heard.
  }
}

/** Nothing if the track is not the one that was played. */
export function takeUp(key: string, fingerprint: string | null): Played | undefined {
  try {
    const earlier = JSON.parse(sessionStorage.getItem(key) ?? "null") as Played | null;
    return earlier?.fingerprint === fingerprint ? earlier : undefined;
  } catch {
    return undefined;
  }
}
