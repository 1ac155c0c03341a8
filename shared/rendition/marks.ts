/** What people decided of whole stretches: that nothing is repaired there, or that a recipe searches there anew. */
import type { ChannelSpan } from "../contract/alarm.ts";
import { SpanMap } from "./span-map.ts";

/** Who made an edit, when, and with which version of Runout. */
export interface Signature {
  person: string;
  at: string;
  software: string;
}

export interface Mark extends ChannelSpan {
  by?: Signature;
  /** Of a rescan: its recipe's key, unless it used the rendition's own. */
  recipe?: number;
  /** Of a rescan from a library of format 1, which kept only the alarms that it changed. */
  lacks?: "selection" | "selection and recipe";
  /** Of a protection: those who lifted part of it. */
  narrowedBy?: Signature[];
}

export interface MarkChange extends Mark {
  action: "protect" | "unprotect" | "rescan";
}

export class Marks {
  readonly protections: SpanMap<Mark>;
  readonly rescans: SpanMap<Mark>;

  constructor(protections: Mark[] = [], rescans: Mark[] = []) {
    this.protections = new SpanMap(protections);
    this.rescans = new SpanMap(rescans);
  }

  copy(): Marks {
    return new Marks(this.protections.all, this.rescans.all);
  }

  /** False if it changes nothing. What is protected already stays its first protector's. */
  apply({ action, ...mark }: MarkChange): boolean {
    if (action === "rescan") {
      this.rescans.set(mark);
      return true;
    }
    if (action === "unprotect") {
      const met = this.protections.within(mark);
      const narrowers = mark.by ? [mark.by] : [];
      for (const { narrowedBy = [], ...protection } of met)
        this.protections.set({ ...protection, narrowedBy: [...narrowedBy, ...narrowers] });
      this.protections.clear(mark);
      return met.length > 0;
    }
    const unprotected = this.protections.outside(mark);
    for (const part of unprotected) this.protections.set(part);
    return unprotected.length > 0;
  }
}
