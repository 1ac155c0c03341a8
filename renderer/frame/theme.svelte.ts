/** Dark or light, following the system unless the person chose one. */
import { MediaQuery } from "svelte/reactivity";
import { type ThemeChoice, themeChoiceSchema } from "../../shared/contract/desktop.ts";
import { Remembered } from "../host/remembered.svelte.ts";

const systemIsLight = new MediaQuery("(prefers-color-scheme: light)");

class Theme {
  readonly choice = new Remembered<ThemeChoice>("theme", "system", themeChoiceSchema.options);
  readonly name = $derived(
    this.choice.value === "system" ? (systemIsLight.current ? "light" : "dark") : this.choice.value,
  );
}

export const theme = new Theme();

export function applyTheme(): void {
  const { dataset } = document.documentElement;
  if (dataset.theme !== theme.name) dataset.theme = theme.name;
}

/** A colour of tokens.css, for a canvas. An effect that calls this reruns when the theme changes. */
export function themeColour(token: `--${string}`): string {
  applyTheme();
  return getComputedStyle(document.documentElement).getPropertyValue(token);
}
