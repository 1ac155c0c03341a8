/**
 * A PREMIS event. Types and outcomes are terms of the Library of Congress's vocabularies
 * (id.loc.gov/vocabulary/preservation/eventType and eventOutcome); Runout's own words go in the detail.
 */
import type { WrittenFile } from "../copies/work.ts";

export interface Agent {
  type: "software" | "person";
  /** Runout's version, or a person's name. */
  name: string;
  role: "executing program" | "implementer" | "validator";
}

export interface PremisEvent {
  type: "ingestion" | "fixity check" | "modification" | "transfer" | "validation" | "creation";
  at: string;
  detail: string;
  outcome: "success" | "fail" | "warning";
  note?: string;
  agents: Agent[];
  /** Its source is always the master. */
  outcomes: WrittenFile[];
}

export const program = (name: string): Agent => ({ type: "software", name, role: "executing program" });
export const person = (name: string, role: Agent["role"] = "implementer"): Agent => ({
  type: "person",
  name,
  role,
});
