/** Template sets. A version never changes: saving makes the next one. */
import * as z from "zod";
import { type TemplateSet, templateSetSchema } from "../template-set.ts";
import { frame, givenFile, id, line, name, path } from "./fields.ts";
import { route } from "./route.ts";

export interface TemplateSetVersion {
  version: number;
  createdAt: string;
  createdBy: string;
  note: string;
  sampleRate: number;
  templates: number;
  clicks: number;
  tails: number;
}

export interface TemplateSetEntry {
  id: number;
  name: string;
  sourceId: number | null;
  /** The workshop holds edits that no version has yet. */
  unsaved: boolean;
  /** Newest first, and never empty. */
  versions: TemplateSetVersion[];
}

export interface ExportedSet {
  version: number;
  /** Says so if no version was named, and the set has edits that the file lacks. */
  warnings: string[];
}

/** A recording's silent grooves are searched for, unless `ranges` gives them. */
export const groovesSchema = z
  .array(z.strictObject({ id, ranges: z.array(z.strictObject({ start: frame, end: frame })).optional() }))
  .min(1);
export type Grooves = z.infer<typeof groovesSchema>;

const sourceId = id.nullable().optional();
/** With no version, the newest. */
const oneVersion = { id, version: id.optional() };

export const templateSetRoutes = {
  listTemplateSets: route("GET", "/template-sets").json<TemplateSetEntry[]>(),
  getTemplateSet: route("GET", "/template-sets/:id", oneVersion).json<TemplateSet>(),
  /** Reads the command line's JSON as a new set or, given `id`, as that set's next version. */
  importTemplateSet: route("POST", "/template-sets/import", {
    file: givenFile,
    id: id.optional(),
    sourceId,
  }).json<TemplateSetEntry & { warnings: string[] }>(),
  exportTemplateSet: route("POST", "/template-sets/:id/export", {
    ...oneVersion,
    path,
    overwrite: z.boolean().default(false),
  }).json<ExportedSet>(),
  /** Learns a new set from these recordings' silent grooves. */
  learnTemplateSet: route("POST", "/template-sets/learn", {
    name,
    sourceId,
    recordings: groovesSchema,
  }).json<TemplateSetEntry & { warnings: string[] }>(),
  saveTemplateSet: route("POST", "/template-sets/:id/versions", {
    id,
    set: templateSetSchema,
    note: line.default(""),
  }).json<TemplateSetEntry>(),
  /** A new name is saved as a new version. */
  updateTemplateSet: route("PATCH", "/template-sets/:id", {
    id,
    name: name.optional(),
    sourceId,
  }).json<TemplateSetEntry>(),
  /** Refused while a restoration, a job or a preset uses it. */
  deleteTemplateSet: route("DELETE", "/template-sets/:id", { id }).json(),
};
