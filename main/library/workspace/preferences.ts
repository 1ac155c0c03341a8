/** What belongs to the person and not to a library: their name, their settings of the interface, and the libraries they have used. */
import { homedir, userInfo } from "node:os";
import { join, resolve } from "node:path";
import * as z from "zod";
import { writeFileAtomically } from "../../files/atomic-file.ts";
import { readText } from "../../files/read-text.ts";

const LARGEST_BYTES = 16 * 2 ** 20;

/** Loose and forgiving: fields of a later version are kept, and a damaged file never stops the app. */
const preferencesSchema = z.looseObject({
  format: z.string().catch("runout-preferences"),
  version: z.number().catch(1),
  person: z.string().min(1).catch(accountName),
  /** Newest first. */
  recent: z.array(z.object({ folder: z.string(), name: z.string() })).catch([]),
  remembered: z.record(z.string(), z.string()).catch({}),
});

export type Preferences = z.infer<typeof preferencesSchema>;

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // An account in a container may have no name.
    return "unknown";
  }
}

export function configFolder(): string {
  const { RUNOUT_CONFIG_DIR, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (RUNOUT_CONFIG_DIR) return resolve(RUNOUT_CONFIG_DIR);
  if (process.platform === "win32") return join(APPDATA || homedir(), "Runout");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support", "Runout");
  return join(XDG_CONFIG_HOME || join(homedir(), ".config"), "runout");
}

export const defaultLibraryFolder = (config: string): string => join(config, "My library");

export async function readPreferences(config: string): Promise<Preferences> {
  const stored = await readText(join(config, "preferences.json"), LARGEST_BYTES)
    .then(JSON.parse)
    .catch(() => ({}));
  return preferencesSchema.parse({ ...stored });
}

export function writePreferences(config: string, preferences: Preferences): Promise<void> {
  const json = `${JSON.stringify(preferences, null, 2)}\n`;
  return writeFileAtomically(join(config, "preferences.json"), json, { overwrite: true });
}
