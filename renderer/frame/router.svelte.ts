/** The address is `#/SCREEN?name=value`, so that Back and a reload return to the same place. */
import { SvelteMap, SvelteURLSearchParams } from "svelte/reactivity";

export type RouteParams = Record<string, string>;
type GivenParams = Record<string, string | number | undefined>;

function readAddress(): { screen: string; params: RouteParams } {
  const [screen, query] = location.hash.replace(/^#\/?/, "").split("?");
  return { screen, params: Object.fromEntries(new URLSearchParams(query)) };
}

export const route = $state(readAddress());

const lastUsed = new SvelteMap<string, RouteParams>();

/** So that the navigation bar returns to a screen as it was left. */
export const paramsLastUsed = (screen: string): RouteParams | undefined => lastUsed.get(screen);

/** Ids mean nothing in another library. */
export function startAfresh(): void {
  navigate("");
  lastUsed.clear();
}

function followAddress(): void {
  lastUsed.set(route.screen, route.params);
  Object.assign(route, readAddress());
  lastUsed.set(route.screen, route.params);
}
addEventListener("hashchange", followAddress);

export function hrefOf(screen: string, params: GivenParams = {}): string {
  const given = Object.entries(params).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, `${value}`]],
  );
  return `#/${screen}${given.length > 0 ? `?${new SvelteURLSearchParams(given)}` : ""}`;
}

export function navigate(screen: string, params?: GivenParams, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](null, "", hrefOf(screen, params));
  followAddress();
}
