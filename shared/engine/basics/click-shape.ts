import type { Template } from "../../contract/template-set.ts";

/** What detection and repair take of a template, at the rate of the audio. */
export type ClickShape = Pick<Template, "id" | "samples">;
