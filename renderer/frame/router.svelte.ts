/** The address is `#/SCREEN?name=value`, so that Back and a reload return to the same place. */
import { SvelteURLSearchParams } from "svelte/reactivity";

export type RouteParams = Record<string, string>;
type GivenParams = Record<string, string | number | undefined>;

function readAddress(): { screen: string; params: RouteParams } {
  const [screen, query] = location.hash.replace(/^#\/?/, "").split("?");
  return { screen, params: Object.fromEntries(new URLSearchParams(query)) };
}

export const route = $state(readAddress());

const followAddress = (): void => void Object.assign(route, readAddress());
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
