/** Lets a method repair only the seconds that the frame classifier takes for damaged (Brandt et al., 3.4.4). */
import { type Alarm, LONGEST_ALARM_MS } from "../../contract/alarm.ts";
import type { Parameters, Settings } from "../../contract/parameters.ts";
import type { Block } from "../basics/block.ts";
import type { Method } from "./method.ts";
import { DAMAGE_THRESHOLD } from "../classify/choices.ts";
import { classifyFrame } from "../classify/classify.ts";
import { FRAME_CONTEXT_MS, frameAt } from "../classify/frames.ts";

const gateParameters = {
  gate: {
    kind: "switch",
    label: "Spare clean seconds",
    meaning: "Repairs only the seconds in which the frame classifier finds clicks.",
    default: false,
  },
  gateThreshold: {
    kind: "number",
    label: "Gate threshold",
    meaning: "With the gate on, the probability of clicks from which a second is repaired.",
    min: 0,
    max: 1,
    default: DAMAGE_THRESHOLD,
  },
} as const satisfies Parameters;

/** Wherever a stretch is cut, the frames that its alarms touch are then whole. */
const GATE_CONTEXT_MS = 1000 + LONGEST_ALARM_MS + FRAME_CONTEXT_MS;

function gatedAlarms(block: Block, threshold: number, detect: () => Alarm[]): Alarm[] {
  const frameOf = (position: number): number => frameAt(block.start + position, block.sampleRate);
  const damaged = new Set<number>();
  for (let frame = frameOf(0); frame <= frameOf(block.channels[0].length - 1); frame++) {
    if (classifyFrame(block, frame) >= threshold) damaged.add(frame);
  }
  if (damaged.size === 0) return [];
  return detect().filter(({ start, end }) => damaged.has(frameOf(start)) || damaged.has(frameOf(end - 1)));
}

/** The same method with the gate's settings added. Alarms that a person sets are never gated. */
export function withGate(method: Method): Method {
  return {
    ...method,
    parameters: { ...method.parameters, ...gateParameters },
    contextMs: (settings: Settings, sampleRate: number) =>
      Math.max(method.contextMs(settings, sampleRate), settings.gate ? GATE_CONTEXT_MS : 0),
    detect(block, settings, study, wider) {
      const detect = (): Alarm[] => method.detect(block, settings, study, wider);
      return settings.gate ? gatedAlarms(block, Number(settings.gateThreshold), detect) : detect();
    },
    inspect:
      method.inspect &&
      ((inspected, settings) => {
        const inspect = (): Alarm[] => method.inspect?.(inspected, settings) ?? [];
        return settings.gate
          ? gatedAlarms(inspected.block, Number(settings.gateThreshold), inspect)
          : inspect();
      }),
  };
}
