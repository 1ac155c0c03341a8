/** Dark or light, following the system unless the person chose one. */
import { MediaQuery } from "svelte/reactivity";

export type ThemeChoice = "system" | "dark" | "light";

const systemIsLight = new MediaQuery("(prefers-color-scheme: light)");

class Theme {
  choice = $state<ThemeChoice>("system");
  readonly name = $derived(
    this.choice === "system" ? (systemIsLight.current ? "light" : "dark") : this.choice,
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
