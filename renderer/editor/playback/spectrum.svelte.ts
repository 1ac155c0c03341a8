/** The spectrogram's look, which the editor and the review share, and which is remembered. */
import { defineActions } from "../../frame/actions.svelte.ts";
import { Remembered } from "../../host/remembered.svelte.ts";
import { parseLook, type SpectrumLook } from "../../waveform/spectrum-look.ts";

export const spectrumActions = defineActions("Spectrogram", {
  choose: { label: "Choose the spectrogram's scale, range and contrast", keys: ["Shift+v"] },
  standard: { label: "Show the standard spectrogram" },
  rumble: { label: "Show rumble in the spectrogram" },
  hum: { label: "Show hum in the spectrogram" },
  crackle: { label: "Show faint crackle in the spectrogram" },
});

const stored = new Remembered<string>("spectrogram", "");
const look = $derived(parseLook(stored.value));

export const spectrogram = {
  get look(): SpectrumLook {
    return look;
  },
  set look(value: SpectrumLook) {
    stored.value = JSON.stringify(value);
  },
};
