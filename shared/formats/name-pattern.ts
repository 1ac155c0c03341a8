/** Naming patterns, as in "{collection}/{recording}/{track} {title}": shared folders, the recording's, a file. */
import { RunoutError } from "../errors.ts";
import { safeName } from "./file-names.ts";

export const NAME_FIELDS = [
  "recording",
  "track",
  "title",
  "artist",
  "album",
  "side",
  "identifier",
  "label",
  "catalogueNumber",
  "matrixNumber",
  "date",
  "collection",
  "file",
  "version",
] as const;
export type NameValues = Record<(typeof NAME_FIELDS)[number], string>;

export { DEFAULT_PATTERN } from "../contract/default-pattern.ts";

const MOST_LEVELS = 4;
/** Shared among the levels. With marks and endings added, some 60 of Windows's 260 are left for the destination. */
const MOST_CHARACTERS = 140;
/** A name holds 255 bytes on Linux, its mark and ending included. */
const MOST_BYTES = 200;
const SHORTEST_VALUE = 4;

/** `before` is the text between the last field and this one. */
interface Level {
  fields: { before: string; name: keyof NameValues }[];
  ending: string;
}

export interface NamePattern {
  /** Outermost first. The last is the recording's own. */
  folders: Level[];
  file: Level;
}

export function parseNamePattern(pattern: string): NamePattern {
  const wrong = (cause: string): RunoutError =>
    new RunoutError("usage", `the pattern "${pattern}" ${cause}.`);
  const texts = pattern.replace(/\.(wav|bwf|flac|mp3)$/i, "").split(/[/\\]/);
  if (texts.some((text) => /^[\s.]*$/.test(text))) throw wrong("leaves a folder or the file without a name");
  if (texts.length > MOST_LEVELS) throw wrong(`has more than ${MOST_LEVELS - 1} folders`);
  if (texts.length === 1) texts.unshift("{recording}");
  const levels = texts.map((text, depth): Level => {
    const parts = text.split(/\{([^{}]*)\}/);
    if (parts.some((part) => /[{}]/.test(part))) throw wrong("has a brace without its partner");
    const fields: Level["fields"] = [];
    for (let i = 1; i < parts.length; i += 2) {
      const name = NAME_FIELDS.find((field) => field.toLowerCase() === parts[i].trim().toLowerCase());
      if (!name) throw wrong(`has an unknown field, {${parts[i]}}. The fields are ${NAME_FIELDS.join(", ")}`);
      if (name === "track" && depth < texts.length - 1) {
        throw wrong("has {track} in a folder's name, but a recording's tracks share one folder");
      }
      fields.push({ before: parts[i - 1], name });
    }
    return { fields, ending: parts[parts.length - 1] };
  });
  return { folders: levels.slice(0, -1), file: levels[levels.length - 1] };
}

const SEPARATOR = /^[\s_.,-]*$/;
const shortened = (text: string, characters: number): string =>
  [...text].slice(0, characters).join("").trim();

/** An empty field takes its separator, or its brackets, with it. */
function spell({ fields, ending }: Level, values: NameValues, longestValue: number): string {
  let text = "";
  for (const [i, { before, name }] of fields.entries()) {
    const value = shortened(values[name], longestValue);
    const stranded = SEPARATOR.test(before) && (value === "" || (i > 0 && text === ""));
    text += (stranded ? "" : before) + value;
  }
  return safeName((text + ending).replace(/\(\)|\[\]/g, ""));
}

/** Long values give way first, so that a track's number survives a long title. */
function nameOf(level: Level, values: NameValues, room: number): string {
  const fits = (name: string): boolean =>
    name.length <= room && new TextEncoder().encode(name).length <= MOST_BYTES;
  let name = spell(level, values, room);
  for (let longest = room - 1; !fits(name) && longest >= SHORTEST_VALUE; longest--) {
    name = spell(level, values, longest);
  }
  for (let length = room; !fits(name); length--) name = safeName(shortened(name, length));
  return name || "Untitled";
}

const roomIn = ({ folders }: NamePattern): number => Math.floor(MOST_CHARACTERS / (folders.length + 1));

export function folderNames(pattern: NamePattern, values: NameValues): string[] {
  return pattern.folders.map((level) => nameOf(level, values, roomIn(pattern)));
}

/** Without an extension. */
export function fileStem(pattern: NamePattern, values: NameValues): string {
  return nameOf(pattern.file, values, roomIn(pattern));
}
