/** The metadata that an output should hold, whatever its container. */
import type { AudioMetadata, Bext, Marker } from "../../../shared/contract/audio.ts";
import type { Chunk } from "../chunks/dialect.ts";
import { checkCount, MAX_MARKERS, MAX_TAGS } from "../limits.ts";
import type { CreateAudioOptions } from "../writer.ts";
import { EMPTY_BEXT, historyLine, historyLines } from "./bext.ts";
import { parseId3 } from "./id3.ts";
import type { Tags } from "./text.ts";

export interface Carried {
  tags: Tags;
  /** Those that differ from the source's; an empty value marks a removal. */
  changedTags: Tags;
  markers: Marker[];
  markersChanged: boolean;
  /** Only a part of the source is written, or it is processed, so chunks that describe its samples no longer apply. */
  excerpt: boolean;
  /** Samples differ from the source's outside its repairs. */
  processed: boolean;
  bext: Bext | undefined;
  changedBext: Partial<Bext>;
  codingHistory: string[];
  /** Its last lines, which the source's `bext` chunk lacks. */
  addedHistory: string[];
}

/** Tags that tell a player how loud the source was. */
const LEVEL_TAG = /^(replaygain_|r128_|itunnorm$)/;

export function carriedMetadata(path: string, options: CreateAudioOptions, warnings: string[]): Carried {
  const { source, format, frames, sourceStart = 0 } = options;
  const { sampleRate, channels } = source?.info ?? format;
  const scale = format.sampleRate / sampleRate;
  const processed =
    Boolean(options.processed ?? options.loudness) || scale !== 1 || channels !== format.channels;
  const original = source?.info.metadata;
  const excerpt = source !== undefined && (processed || sourceStart !== 0 || frames !== source.info.frames);
  const tags: Tags = new Map(Object.entries(original?.tags ?? {}));
  const given = Object.entries(options.tags ?? {}).map(
    ([name, value]) => [name.toLowerCase(), value] as const,
  );
  const stale = [...tags.keys()].filter((name) => processed && LEVEL_TAG.test(name));
  const changes = new Map([...stale.map((name) => [name, ""] as const), ...given]);
  const changedTags = new Map([...changes].filter(([name, value]) => value !== (tags.get(name) ?? "")));
  for (const [name, value] of changedTags) {
    if (value === "") tags.delete(name);
    else tags.set(name, value);
  }
  const scaled = (frame: number) => Math.round(frame * scale);
  const inherited = (original?.markers ?? []).map(({ position, length, name }) => ({
    position: scaled(position),
    length: scaled(length),
    name,
  }));
  const markers =
    options.markers ?? (excerpt ? markersWithin(inherited, scaled(sourceStart), frames) : inherited);
  checkCount(path, "tags", tags.size, MAX_TAGS);
  checkCount(path, "markers", markers.length, MAX_MARKERS);

  const changedBext: Partial<Bext> = {};
  if (excerpt && original?.bext)
    changedBext.timeReference = scaled(original.bext.timeReference + sourceStart);
  // A UMID names one piece of material.
  if (excerpt && original?.bext?.umid) changedBext.umid = "";
  if (excerpt && original?.bext?.loudness) changedBext.loudness = {};
  if (options.loudness) changedBext.loudness = options.loudness;
  const fields = Object.entries(options.bext ?? {}).filter(([, value]) => value !== undefined);
  Object.assign(changedBext, Object.fromEntries(fields));
  const bext = (original?.bext ?? options.bext ?? options.loudness) && {
    ...EMPTY_BEXT,
    ...original?.bext,
    ...changedBext,
  };

  warnings.push(...(source?.stored.strays ?? []).map((stray) => `Not carried over: ${stray}.`));
  const markersChanged = excerpt || options.markers !== undefined;
  const addedHistory = (options.history ?? []).map((text) => historyLine(options.format, text));
  const codingHistory = [...(original?.codingHistory ?? []), ...addedHistory];
  return {
    tags,
    changedTags,
    markers,
    markersChanged,
    excerpt,
    processed,
    bext,
    changedBext,
    codingHistory,
    addedHistory,
  };
}

export function markersWithin(markers: Marker[], start: number, frames: number): Marker[] {
  return markers
    .filter(({ position, length }) => position < start + frames && position + Math.max(length, 1) > start)
    .map(({ position, length, name }) => {
      const from = Math.max(position - start, 0);
      return { position: from, length: Math.min(position + length - start, frames) - from, name };
    });
}

/** Chunks that hold nothing, or that every writer renews or rebuilds from `AudioMetadata`. */
const ACCOUNTED_FOR = new Set([
  ..."fmt |data|fact|ds64|JUNK|junk|PAD |FLLR|MD5 |bext|cue |COMM|SSND|FVER|MARK|NAME|AUTH|(c) |ANNO".split(
    "|",
  ),
  ..."STREAMINFO|SEEKTABLE|PADDING|VORBIS_COMMENT".split("|"),
]);

export function isId3({ id }: { id: string }): boolean {
  return id.toUpperCase() === "ID3 ";
}

export function listType({ id, body }: Pick<Chunk, "id" | "body">): string | undefined {
  return id.toUpperCase() === "LIST" ? body?.toString("latin1", 0, 4) : undefined;
}

/** Warns of what is lost with the source's chunks that are not copied. */
export function warnOfDropped(dropped: Chunk[], warnings: string[]): void {
  const lost = dropped.flatMap((chunk) => {
    if (listType(chunk) === "adtl" && chunk.body?.includes("note", 4)) return ["marker notes"];
    if (ACCOUNTED_FOR.has(chunk.id) || ["INFO", "adtl"].includes(listType(chunk) ?? "")) return [];
    return isId3(chunk) && chunk.body
      ? parseId3(chunk.body).others.map((id) => `ID3 ${id}`)
      : [chunk.id.trim()];
  });
  if (lost.length > 0) warnings.push(`Not carried over: ${[...new Set(lost)].join(", ")}.`);
}

/** FLAC, AIFF and MP3 have no `bext` chunk, so its fields travel as tags. */
const BEXT_TAGS = [
  ["description", "bext_description"],
  ["originator", "originator"],
  ["originatorReference", "originator_reference"],
  ["originationDate", "origination_date"],
  ["originationTime", "origination_time"],
  ["umid", "umid"],
] as const;
const LOUDNESS_TAGS = [
  ["integrated", "loudness_value"],
  ["range", "loudness_range"],
  ["maxTruePeak", "max_true_peak_level"],
  ["maxMomentary", "max_momentary_loudness"],
  ["maxShortTerm", "max_short_term_loudness"],
] as const;

/** A field that is empty gives an empty value, which removes any earlier tag. */
export function provenanceTags(carried: Carried, options: CreateAudioOptions, history?: string): Tags {
  const { bext, codingHistory } = carried;
  const tags: Tags = new Map(bext ? BEXT_TAGS.map(([field, name]) => [name, bext[field] ?? ""]) : []);
  if (bext) tags.set("time_reference", BigInt(Math.round(bext.timeReference)).toString());
  for (const [field, name] of bext?.loudness ? LOUDNESS_TAGS : []) {
    const value = bext?.loudness?.[field] ?? NaN;
    tags.set(name, Number.isFinite(value) ? value.toFixed(2) : "");
  }
  const lines = history ? [...codingHistory, historyLine(options.format, history)] : codingHistory;
  if (lines.length > 0) tags.set("coding_history", lines.join("\r\n"));
  return tags;
}

/** The reverse of `provenanceTags`. */
export function liftProvenance(allTags: Tags): Pick<AudioMetadata, "tags" | "bext" | "codingHistory"> {
  const tags = new Map(allTags);
  const take = (name: string) => {
    tags.delete(name);
    return allTags.get(name);
  };
  const lifted: Pick<AudioMetadata, "bext" | "codingHistory"> = {};
  const history = take("coding_history");
  if (history) lifted.codingHistory = historyLines(history);
  if (/^\d{1,20}$/.test(tags.get("time_reference") ?? "")) {
    const bext: Bext = { ...EMPTY_BEXT, timeReference: Number(take("time_reference")) };
    for (const [field, name] of BEXT_TAGS) if (tags.has(name)) bext[field] = take(name) ?? "";
    if (bext.umid) bext.umid = bext.umid.replace(/^0x/i, "").toLowerCase();
    for (const [field, name] of LOUDNESS_TAGS) {
      if (/^-?\d{1,3}(\.\d+)?$/.test(tags.get(name) ?? ""))
        (bext.loudness ??= {})[field] = Number(take(name));
    }
    lifted.bext = bext;
  }
  return { tags: Object.fromEntries(tags), ...lifted };
}
