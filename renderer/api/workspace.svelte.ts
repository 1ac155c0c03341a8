/** The open library and its short lists, loaded once for every screen. Screens mount after they are in. */
import type { Collection, Preset, PresetId, Source } from "../../shared/contract/api/catalogue.ts";
import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
import type { WorkspaceState } from "../../shared/contract/api/workspace.ts";
import type { MethodDescription } from "../../shared/contract/parameters.ts";
import { api } from "./client.ts";
import { server } from "./events.svelte.ts";
import { Query } from "./query.svelte.ts";

class Workspace {
  state = $state.raw<WorkspaceState>();
  readonly person = $derived(this.state?.person ?? "");
  methods = $state.raw<MethodDescription[]>([]);
  defaultMethod = $state("");
  collections = $state.raw<Collection[]>([]);
  sources = $state.raw<Source[]>([]);
  presets = $state.raw<Preset[]>([]);
  templateSets = $state.raw<TemplateSetEntry[]>([]);
}

export const workspace = new Workspace();

/** Called by the root component. */
export function loadWorkspace(): { readonly ready: boolean; readonly error: string | undefined } {
  const queries = [
    new Query(["history"], async () => (workspace.state = await api.getWorkspace())),
    new Query([], async () => Object.assign(workspace, await api.listMethods())),
    new Query(
      ["collections", "recordings"],
      async () => (workspace.collections = await api.listCollections()),
    ),
    new Query(["sources", "recordings"], async () => (workspace.sources = await api.listSources())),
    new Query(["presets"], async () => {
      const [own, shipped] = await Promise.all([api.listPresets(), api.listShippedPresets()]);
      return (workspace.presets = [...own, ...shipped]);
    }),
    new Query(["templateSets"], async () => (workspace.templateSets = await api.listTemplateSets())),
    new Query(["jobs"], async () => (server.queue = await api.getQueue())),
  ];
  return {
    get ready() {
      return queries.every(({ value }) => value !== undefined);
    },
    get error() {
      return queries.find(({ error }) => error)?.error;
    },
  };
}

export function methodTitle(name: string): string {
  return workspace.methods.find((method) => method.name === name)?.title ?? name;
}

interface Named<Id extends PresetId = PresetId> {
  id: Id;
  name: string;
}

/** Records of one name are told apart by their numbers, and a shipped preset by that word. */
function distinctName(records: Named[], { id, name }: Named): string {
  if (typeof id === "string") return `${name} (shipped)`;
  const isNamesake = (other: Named): boolean =>
    other.name === name && other.id !== id && typeof other.id === "number";
  return records.some(isNamesake) ? `${name} (no. ${id})` : name;
}

/** Options for a `Select` of records, after one that means none of them. */
export function optionsOf<Id extends PresetId>(
  records: Named<Id>[],
  none: string,
): { value: Id | null; label: string }[] {
  return [
    { value: null, label: none },
    ...records.map((record) => ({ value: record.id, label: distinctName(records, record) })),
  ];
}

export function nameOf(records: Named[], id: PresetId | null): string | undefined {
  const record = records.find((each) => each.id === id);
  return record && distinctName(records, record);
}
