/** Every screen, in the order of the navigation bar. The first is shown at start. */
import Disc from "@lucide/svelte/icons/disc-3";
import type { Component } from "svelte";
import Recordings from "../library/Recordings.svelte";
import type { Icon } from "../ui/icon.ts";
import type { RouteParams } from "./router.svelte.ts";

export interface Screen {
  /** Its address is `#/NAME`. */
  name: string;
  title: string;
  /** A screen with an icon has a place in the navigation bar, and a key. */
  icon?: Icon;
  /** Fills a flex column. It stays mounted while only its parameters change. */
  component: Component<{ params: RouteParams }> | Component<Record<string, never>>;
}

export const screens: Screen[] = [
  { name: "recordings", title: "Recordings", icon: Disc, component: Recordings },
];
