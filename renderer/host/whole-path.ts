import { api } from "../api/client.ts";
import { pathOfTyped } from "./paths.ts";

/** What a person typed, with their home folder for `~`. */
export async function wholePathOf(text: string): Promise<string> {
  return pathOfTyped(text, text.includes("~") ? (await api.listFolder()).path : undefined);
}
