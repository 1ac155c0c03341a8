import type { templateSetRoutes } from "../../../shared/contract/api/template-sets.ts";
import { LARGEST_TEMPLATE_SET_BYTES, parseTemplateSet } from "../../../shared/formats/template-set-file.ts";
import { decodeText, decodingWarnings } from "../../../shared/formats/text.ts";
import { changeTemplateSet } from "../../library/templates/renaming.ts";
import { exportTemplateSet, learnFromRecordings } from "../../library/templates/template-files.ts";
import {
  deleteTemplateSet,
  listTemplateSets,
  readTemplateVersion,
  saveTemplateSet,
  templateVersionIdOf,
} from "../../library/templates/template-sets.ts";
import { type Handlers, readGivenFile } from "../handlers.ts";

export const templateSetHandlers: Handlers<typeof templateSetRoutes> = {
  listTemplateSets: (_, { library }) => listTemplateSets(library),
  getTemplateSet: ({ id, version }, { library }) =>
    readTemplateVersion(library, templateVersionIdOf(library, id, version)),
  async importTemplateSet({ file, ...target }, { library }) {
    const { name, bytes } = await readGivenFile(file, LARGEST_TEMPLATE_SET_BYTES);
    const decoded = decodeText(bytes);
    const set = parseTemplateSet(name, decoded.text);
    const entry = saveTemplateSet(library, set, { ...target, note: `Imported from ${name}.` });
    return { ...entry, warnings: decodingWarnings(name, decoded) };
  },
  exportTemplateSet: (request, { library }) => exportTemplateSet(library, request),
  learnTemplateSet: (request, { library, signal }) => learnFromRecordings(library, request, signal),
  saveTemplateSet: ({ set, ...target }, { library }) => saveTemplateSet(library, set, target),
  updateTemplateSet: ({ id, ...changes }, { library }) => changeTemplateSet(library, id, changes),
  deleteTemplateSet: ({ id }, { library }) => deleteTemplateSet(library, id),
};
