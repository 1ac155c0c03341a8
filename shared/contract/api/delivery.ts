/** Handing work on: exports of restored audio, and the catalogue as CSV. */
import * as z from "zod";
import {
  COPY_FORMATS,
  copiesSchema,
  type CopyFormat,
  type CopyKind,
  type ExportProfile,
  MOST_EXCERPTS,
} from "../copies.ts";
import { DEFAULT_PATTERN } from "../default-pattern.ts";
import { givenFile, id, ids, line, name, path, type Refusal } from "./fields.ts";
import { CATALOGUE_FIELDS } from "./recordings.ts";
import { route } from "./route.ts";

export const EXPORT_FORMATS = COPY_FORMATS;
export const LONGEST_ORIGINATOR = 32;
/** The label of an export's "activity" events. */
export const EXPORT_ACTIVITY = "Exporting";

export const exportOptionsSchema = z.object({
  /** Of the one copy that is written if there are no `copies`. */
  format: z.enum(EXPORT_FORMATS).default("bwf"),
  copies: copiesSchema.optional(),
  /** One file for the whole recording, in place of one a track. */
  sides: z.boolean().default(false),
  pattern: line.default(DEFAULT_PATTERN),
  /** Include, and mark, what is restored but not approved. */
  unapproved: z.boolean().default(false),
  /** "inside" makes a new bag in the folder. "here" makes the folder itself the bag, if it is new or empty. */
  bag: z.enum(["none", "inside", "here"]).default("none"),
  /** The responsible body, as in "US, NARA". If empty, the master's. */
  originator: z.string().trim().max(LONGEST_ORIGINATOR).default(""),
  /** Add a marker to the audio for every repair. */
  markRepairs: z.boolean().default(false),
  /** For how many of each recording's spots, the most audible first, the report holds audio from before and after. */
  excerpts: z.int().min(0).max(MOST_EXCERPTS).optional(),
});
export type ExportOptions = z.infer<typeof exportOptionsSchema>;

export interface ExportPreview {
  recordings: number;
  files: number;
  /** Of the audio, with FLAC counted as uncompressed. */
  bytes: number;
  /** The first few audio files, from the chosen folder, with "/". */
  names: { path: string; approved: boolean }[];
  /** How many recordings would be left out, in whole or in part, and why the first few would. */
  leftOut: number;
  reasons: Refusal[];
}

export interface ExportedRecording {
  id: number;
  folder: string;
  /** Names in that folder. */
  audio: {
    name: string;
    tracks: number[];
    approved: boolean;
    sha512: string;
    copy: CopyKind;
    format: CopyFormat;
  }[];
  warnings: string[];
}

export interface ExportReport {
  /** The bag, or else the folder that was asked for. */
  folder: string;
  exported: ExportedRecording[];
  /** Recordings, or some of their tracks, that are not restored, not approved, or trimmed away. */
  leftOut: Refusal[];
  failed: Refusal[];
  /** A stopped bag is discarded whole. Otherwise the recordings that were finished stay. */
  stopped: boolean;
}

export const COLUMN_FIELDS = ["fileName", ...CATALOGUE_FIELDS] as const;
export type ColumnField = (typeof COLUMN_FIELDS)[number];
export const CSV_SEPARATORS = { comma: ",", semicolon: ";", tab: "\t", bar: "|" } as const;
export type CsvSeparator = keyof typeof CSV_SEPARATORS;

export const FIELD_LABELS: Record<ColumnField, string> = {
  fileName: "File name",
  identifier: "Identifier",
  title: "Title",
  artist: "Artist",
  album: "Album",
  label: "Label",
  catalogueNumber: "Catalogue number",
  matrixNumber: "Matrix number",
  side: "Side",
  date: "Date",
  rights: "Rights",
  notes: "Notes",
};

/** What is left out is found from the file. */
const csvChoicesSchema = z.object({
  /** The code page of a file that is not Unicode, as in "windows-1250". */
  encoding: line.optional(),
  separator: z.enum(["comma", "semicolon", "tab", "bar"]).optional(),
  /** The line of the headings, from 1. */
  headingLine: z.int().min(1).optional(),
  /** A column is named by its heading, or by its number from 1. Null ignores it. */
  columns: z
    .array(
      z.strictObject({ column: z.union([z.int().min(1), line]), field: z.enum(COLUMN_FIELDS).nullable() }),
    )
    .max(1000)
    .optional(),
  matchBy: z.enum(["fileName", "identifier"]).optional(),
  /** An empty cell clears its field, in place of leaving it alone. */
  clearEmpty: z.boolean().optional(),
  /** A row that finds its recording by file name is believed, though its identifier is not that recording's. */
  changeIdentifiers: z.boolean().optional(),
});
export type CsvChoices = z.infer<typeof csvChoicesSchema>;

export interface CatalogueRow {
  line: number;
  /** The file name or identifier that the row gives. */
  key: string;
  /** The recording that it found, and that one's master. */
  recordingId: number | null;
  path: string | null;
  changes: { field: (typeof CATALOGUE_FIELDS)[number]; from: string; to: string }[];
  /** Why the row is left out. */
  problem: string | null;
  /** What to check in a row that is used. */
  warnings: string[];
}

export interface CatalogueImport {
  /** Null for Unicode. `sample` is some of the text that depends on the code page. */
  legacy: { encoding: string; sample: string } | null;
  separator: CsvSeparator;
  headingLine: number;
  /** One that is `checked` is not imported, but must agree with the recording: a checksum, library id or folder. */
  columns: { heading: string; field: ColumnField | null; checked: boolean }[];
  matchBy: "fileName" | "identifier" | null;
  /** What the file leaves open. Nothing is imported until a choice settles each. */
  questions: { about: "encoding" | "columns"; message: string }[];
  counts: { changed: number; unchanged: number; leftOut: number };
  /** Those that change something or are left out. A preview holds only the first of each. */
  rows: CatalogueRow[];
  /** The others. A preview holds only the first. */
  unchangedRows: CatalogueRow[];
}

const exportRequest = { ids, ...exportOptionsSchema.shape };
const profileFields = { name, copies: copiesSchema };
const csvRequest = { file: givenFile, ...csvChoicesSchema.shape };

export const deliveryRoutes = {
  previewExport: route("POST", "/exports/preview", {
    ...exportRequest,
    folder: path.optional(),
  }).json<ExportPreview>(),
  /** Answers when it is done; meanwhile "activity" events tell the progress. */
  exportRecordings: route("POST", "/exports", { ...exportRequest, folder: path }).json<ExportReport>(),
  stopExports: route("POST", "/exports/stop").json(),
  /** The shipped ones, then the library's own. */
  listExportProfiles: route("GET", "/export-profiles").json<ExportProfile[]>(),
  createExportProfile: route("POST", "/export-profiles", profileFields).json<ExportProfile>(),
  updateExportProfile: route("PUT", "/export-profiles/:id", { id, ...profileFields }).json<ExportProfile>(),
  deleteExportProfile: route("DELETE", "/export-profiles/:id", { id }).json(),
  previewCatalogue: route("POST", "/catalogue/preview", csvRequest).json<CatalogueImport>(),
  importCatalogue: route("POST", "/catalogue/import", csvRequest).json<CatalogueImport>(),
  /** Of `ids`, or of every recording. */
  exportStatus: route("POST", "/catalogue/status", {
    path,
    ids: ids.optional(),
    overwrite: z.boolean().default(false),
  }).json<{ recordings: number }>(),
};
