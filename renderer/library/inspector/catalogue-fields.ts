/** The fields of the inspector's forms. Each is edited as text, in which nothing is "". */
import type { Recording, RecordingChanges } from "../../../shared/contract/api/recordings.ts";
import { workspace } from "../../api/workspace.svelte.ts";

export type FieldName = keyof RecordingChanges;

export const LABELS: Record<FieldName, string> = {
  collectionId: "Collection",
  sourceId: "Source",
  title: "Title",
  artist: "Artist",
  album: "Album",
  identifier: "Identifier",
  label: "Label",
  catalogueNumber: "Catalogue no.",
  matrixNumber: "Matrix no.",
  side: "Side",
  date: "Date",
  rights: "Rights",
  notes: "Notes",
};

export const FIELD_NAMES = Object.keys(LABELS) as FieldName[];

/** Undefined for a field that is typed in. */
export function choicesOf(name: FieldName): { id: number; name: string }[] | undefined {
  if (name === "collectionId") return workspace.collections;
  return name === "sourceId" ? workspace.sources : undefined;
}

export const textOf = (recording: Recording, name: FieldName): string => String(recording[name] ?? "");

export function changeOf(name: FieldName, text: string): RecordingChanges {
  return { [name]: choicesOf(name) ? Number(text) || null : text };
}

/** As in: Artist will be “Cortot”. */
export function describeValue(name: FieldName, text: string): string {
  if (text === "") return "cleared";
  return `“${choicesOf(name)?.find(({ id }) => String(id) === text)?.name ?? text}”`;
}
