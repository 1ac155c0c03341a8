/** Which folder may import which, as rules for dependency-cruiser. */
import type { IForbiddenRuleType } from "dependency-cruiser";

/**
 * From the top down. A folder imports only from the floors below its own, never from a neighbour.
 * `*` stands for the files that lie directly in a folder.
 */
const FLOORS = [
  ["renderer", "main/cli", "main/electron"],
  ["main/api"],
  ["main/delivery", "main/restore", "main/pictures"],
  ["main/library"],
  ["main/workers"],
  ["main/audio"],
  ["main/files"],
  ["main/*"],
  ["shared/evaluation", "shared/formats"],
  ["shared/rendition"],
  ["shared/engine/*"],
  ["shared/engine/methods", "shared/engine/finish"],
  ["shared/engine/auto", "shared/engine/classify"],
  ["shared/engine/templates"],
  ["shared/engine/damage"],
  ["shared/engine/detect"],
  ["shared/engine/repair"],
  ["shared/engine/model"],
  ["shared/engine/dsp"],
  ["shared/engine/kernels"],
  ["shared/engine/basics"],
  ["shared/contract"],
  ["shared/*"],
];

const patternOf = (folder: string): string =>
  folder.endsWith("*") ? `^${folder.slice(0, -1)}[^/]+$` : `^${folder}/`;

const floorRules = FLOORS.flatMap((floor, level) =>
  floor.map((folder) => ({
    name: "imports only from the floors below (scripts/layout/floors.ts)",
    from: { path: patternOf(folder) },
    to: {
      path: FLOORS.slice(0, level + 1)
        .flat()
        .map(patternOf),
      pathNot: patternOf(folder),
    },
  })),
);

export const hasFloor = (file: string): boolean =>
  FLOORS.flat().some((folder) => new RegExp(patternOf(folder)).test(file));

export const IMPORT_RULES: IForbiddenRuleType[] = [
  ...floorRules,
  { name: "no circles", from: {}, to: { circular: true } },
  {
    name: "the queue stands on the catalogue and the masters, and intake on all three",
    from: { path: "^main/library/(catalogue|masters)/" },
    to: { path: "^main/library/(queue|intake)/" },
  },
  {
    name: "the page reaches main only through the API",
    from: { path: "^renderer/" },
    to: { path: "^main/" },
  },
  { name: "only main may use Node", from: { pathNot: "^main/" }, to: { dependencyTypes: ["core"] } },
  {
    name: "only main/electron may use Electron",
    from: { pathNot: "^main/electron/" },
    to: { path: "^electron(/|$)" },
  },
  {
    name: "only main/library may use the database",
    from: { pathNot: "^main/library/" },
    to: { path: ["^better-sqlite3(/|$)", "^(node:)?sqlite$", "^main/library/database/store\\.ts$"] },
  },
  {
    name: "imports only from main, shared, renderer and resources",
    from: {},
    to: { path: "^\\.", couldNotResolve: true },
  },
];
