/** What every drawing function is given. All lengths are in the screen's own pixels. */

export const PALETTE_TOKENS = {
  background: "--wave-background",
  grid: "--wave-grid",
  wave: "--wave-restored",
  original: "--wave-original",
  selection: "--wave-selection",
  playhead: "--wave-playhead",
  protection: "--wave-protected",
  faint: "--alarm-faint",
  moderate: "--alarm-moderate",
  severe: "--alarm-severe",
  template: "--alarm-template",
  person: "--alarm-person",
  disabled: "--alarm-disabled",
  burst: "--damage-burst",
  thump: "--damage-thump",
  gap: "--damage-gap",
  crack: "--damage-crack",
  crackle: "--damage-crackle",
  remaining: "--danger",
  repair: "--warning",
  note: "--alarm-person",
  line: "--line-strong",
  text: "--text",
  muted: "--text-muted",
} as const;

export type Palette = Record<keyof typeof PALETTE_TOKENS, string>;

export interface Surface {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** Screen pixels to a CSS pixel. */
  scale: number;
  palette: Palette;
}

/** A band across the whole width. */
export interface Box {
  top: number;
  height: number;
}

export const DISPLAYS = ["waveform", "both", "spectrogram"] as const;
export type Display = (typeof DISPLAYS)[number];

export interface Lane extends Box {
  channel: number;
  /** Where alarms hang their flags. */
  flags: Box;
  /** Below the flags and over the top of the audio, for the alarms that have a kind. */
  ribbons: Box;
  wave?: Box;
  spectrum?: Box;
}

const FLAGS_HEIGHT = 18;
const RIBBONS_SHARE = 0.8;

export function layOutLanes(channels: number, display: Display, height: number, scale: number): Lane[] {
  return Array.from({ length: channels }, (_, channel) => {
    const top = Math.round((channel * height) / channels);
    const bottom = Math.round(((channel + 1) * height) / channels);
    const flags = { top, height: Math.round(Math.min(FLAGS_HEIGHT * scale, (bottom - top) / 5)) };
    const body = top + flags.height;
    const split = body + Math.round((bottom - body) * { waveform: 1, both: 0.55, spectrogram: 0 }[display]);
    const wave = split > body ? { top: body, height: split - body } : undefined;
    const spectrum = bottom > split ? { top: split, height: bottom - split } : undefined;
    const ribbons = { top: body, height: Math.round(RIBBONS_SHARE * flags.height) };
    return { channel, top, height: bottom - top, flags, ribbons, wave, spectrum };
  });
}

export function channelName(channel: number, channels: number): string {
  return channels === 1 ? "M" : channels === 2 ? "LR"[channel] : String(channel + 1);
}

export function clippedTo({ context, width }: Surface, box: Box, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(0, box.top, width, box.height);
  context.clip();
  draw();
  context.restore();
}
