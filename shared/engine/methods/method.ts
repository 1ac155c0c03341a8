/** What every restoration method provides. The engine does the cutting, rounding and bookkeeping. */
import type { ZodType } from "zod";
import type { Alarm } from "../../contract/alarm.ts";
import type { AudioSource } from "../../contract/audio.ts";
import type { MethodDescription, Parameters, Settings, SettingsOf } from "../../contract/parameters.ts";
import type { TemplateSet } from "../../contract/template-set.ts";
import type { Block } from "../basics/block.ts";
import type { Inspected } from "../damage/crackle/crackle.ts";
import type { Looking, WiderLook } from "../damage/wider-look.ts";

export interface StudyRequest<S> {
  /** Its samples are finite. Read a bounded amount at a time. */
  recording: AudioSource;
  settings: S;
  templates: TemplateSet | undefined;
  /** Tells the user something that they should know, such as that no silent groove was found. */
  warn(message: string): void;
}

export interface Method<S = Settings, Study = unknown> extends MethodDescription {
  /**
   * Of its repair and that repair's context, from 1. A released revision never changes a sample: an improvement
   * takes the next number, and the old method moves to `earlier`. Detection may change, since alarms are stored.
   */
  revision: number;
  earlier?: Method[];
  /**
   * What the method learns once per recording, as compact JSON. It is stored with the alarms, so that
   * they can be repaired again in the same way.
   */
  study?: { schema: ZodType<Study>; learn(request: StudyRequest<S>): Promise<Study> };
  /** How much audio either side of a stretch the method needs to treat that stretch properly. */
  contextMs(settings: S, sampleRate: number): number;
  /** When `detect` is given a look at the turns of the disc round its block. */
  looksWider?(settings: S, study: Study): Looking;
  /** Alarms in any order, counted from the block's first sample. */
  detect(block: Block, settings: S, study: Study, wider?: WiderLook): Alarm[];
  /** The share of the whole change that is made, if not all. Each repair then sees the earlier ones done in full. */
  depthOf?(settings: S): number;
  /** Checks the work: alarms of crackle, inside `wanted`, for the damage that the other repairs have left. */
  inspect?(inspected: Inspected, settings: S): Alarm[];
  /**
   * New channels, the engine's to free, with the alarms repaired. Only samples in alarms are used. The alarms are
   * active, sorted by start and inside the block, and may be a person's. The result depends on nothing else,
   * and only on nearby audio, so that an edit recomputes one neighbourhood.
   */
  repair(block: Block, alarms: Alarm[], settings: S, study: Study): Float64Array[];
}

/** Checks a method against its own parameters, and gives it the type that all methods share. */
export function defineMethod<P extends Parameters, Study = null>(
  method: Omit<Method<SettingsOf<P>, Study>, "revision"> & { parameters: P; revision?: number },
): Method {
  return { revision: 1, ...method } as unknown as Method;
}
