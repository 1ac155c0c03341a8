import { resolve } from "node:path";

export const launcher = resolve(import.meta.dirname, "../../resources/launcher/runout.js");

/** The Node that started npm, which is the one that users run. npm scripts themselves get a newer one. */
export const usersNode = process.env.npm_node_execpath ?? process.execPath;
