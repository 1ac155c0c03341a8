/** Every screen, in the order of the navigation bar. The first is shown at start. */
import Pulse from "@lucide/svelte/icons/activity";
import Disc from "@lucide/svelte/icons/disc-3";
import Clock from "@lucide/svelte/icons/history";
import Checks from "@lucide/svelte/icons/list-checks";
import Gear from "@lucide/svelte/icons/settings";
import Sliders from "@lucide/svelte/icons/sliders-horizontal";
import Turntable from "@lucide/svelte/icons/turntable";
import type { Component } from "svelte";
import Presets from "../catalogue/Presets.svelte";
import Sources from "../catalogue/Sources.svelte";
import Editor from "../editor/Editor.svelte";
import History from "../history/History.svelte";
import Recordings from "../library/Recordings.svelte";
import Listening from "../listening/Listening.svelte";
import Review from "../review/Review.svelte";
import Settings from "../settings/Settings.svelte";
import TemplateSets from "../templates/TemplateSets.svelte";
import type { Icon } from "../ui/icon.ts";
import Workshop from "../workshop/Workshop.svelte";
import type { RouteParams } from "./router.svelte.ts";

export interface Screen {
  /** Its address is `#/NAME`. */
  name: string;
  title: string;
  /** A screen with an icon has a place in the navigation bar, and a key. */
  icon?: Icon;
  /** The screen whose place in the bar is marked for it. */
  within?: string;
  /** Fills a flex column. It stays mounted while only its parameters change. */
  component: Component<{ params: RouteParams }> | Component<Record<string, never>>;
}

export const screens: Screen[] = [
  { name: "recordings", title: "Recordings", icon: Disc, component: Recordings },
  { name: "editor", title: "Editor", within: "recordings", component: Editor },
  { name: "review", title: "Review", icon: Checks, component: Review },
  { name: "listening", title: "Blind listening", within: "review", component: Listening },
  { name: "sources", title: "Sources", icon: Turntable, component: Sources },
  { name: "templates", title: "Templates", icon: Pulse, component: TemplateSets },
  { name: "workshop", title: "Template workshop", within: "templates", component: Workshop },
  { name: "presets", title: "Presets", icon: Sliders, component: Presets },
  { name: "history", title: "History", icon: Clock, component: History },
  { name: "settings", title: "Settings", icon: Gear, component: Settings },
];
