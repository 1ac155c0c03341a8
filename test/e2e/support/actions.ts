import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const RENDERER = join(import.meta.dirname, "../../../renderer");

/** The actions that the source spells out, read from its text so as not to trust the app's own list. */
export function actionsInSource() {
  return readdirSync(RENDERER, { recursive: true })
    .filter((name) => /\.(ts|svelte)$/.test(name))
    .flatMap((name) => readFileSync(join(RENDERER, name), "utf8").match(/defineActions\(.*?\);$/gms) ?? [])
    .flatMap((call) => [...call.matchAll(/label: "([^"]+)"(,\s+keys: \[")?/g)])
    .map(([, label, keys]) => ({ label, hasKey: keys !== undefined }));
}

/** What the open list of commands shows. */
export function actionsListed(page) {
  return page.locator("dialog section button").evaluateAll((buttons) =>
    buttons.map((button) => ({
      label: button.querySelector("span").textContent,
      hasKey: button.querySelector("kbd") !== null,
    })),
  );
}
