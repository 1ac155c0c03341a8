/** The waveform and spectrogram of one recording and restoration, as far as they have arrived. */
import type { Span } from "../../shared/contract/alarm.ts";
import {
  framesPerBin,
  framesPerColumn,
  PEAK_TILE_BINS,
  SPECTROGRAM_COLUMNS,
  type SpectrogramChoice,
  type TakeName,
} from "../../shared/contract/api/audio.ts";
import { intersection, spanLength, widened } from "../../shared/engine/basics/spans.ts";
import { messageOf } from "../../shared/errors.ts";
import { api } from "../api/client.ts";
import type { Subject } from "../player/library-takes.ts";
import { peakColumns, samplesIn } from "./columns.ts";
import { drawSpectrogram, SpectrumTile } from "./drawing/draw-spectrogram.ts";
import { drawColumns, drawTraces } from "./drawing/draw-wave.ts";
import { choiceOf, type SpectrumLook } from "./spectrum-look.ts";
import { type Box, clippedTo, type Surface } from "./surface.ts";
import { TileCache } from "./tile-cache.ts";

const ANALYSIS_POLL_MS = 300;
const QUIETEST_FITTED = 0.05;
/** The longest half of a window that follows the zoom, at any rate in use. */
const WINDOW_REACH = 1 << 13;

export class Pictures {
  /** Of the analysis, from 0 to 1. */
  progress = $state(1);
  error = $state("");
  busy = $state(true);
  /** Counted apart, so that a tile of the spectrogram does not repaint the overview. */
  readonly #arrivals = $state({ peaks: 0, spectra: 0 });
  readonly #hasNews = { peaks: false, spectra: false };
  readonly #subject: () => Subject;
  readonly #whole: Span;
  readonly #channels: number;
  readonly #peaks: TileCache<Float32Array>;
  readonly #sampleRate: number;
  /** Of one choice at a time. */
  #spectra: Record<TakeName, TileCache<SpectrumTile>>;
  #choice: SpectrogramChoice = {};
  #outdating = new AbortController();
  #repaint = 0;
  #watch = 0;

  constructor(
    { frames, channels, sampleRate }: Record<"frames" | "channels" | "sampleRate", number>,
    subject: () => Subject,
  ) {
    this.#subject = subject;
    this.#channels = channels;
    this.#sampleRate = sampleRate;
    this.#whole = { start: 0, end: frames };
    const loadPeaks = async (level: number, index: number): Promise<Float32Array> =>
      new Float32Array(await api.getPeaks({ ...subject(), level, index }));
    this.#peaks = new TileCache(
      {
        framesPerTile: (level) => PEAK_TILE_BINS * framesPerBin(level),
        load: loadPeaks,
        capacity: Math.max(64, 1024 / channels),
      },
      (error) => this.#changed("peaks", error),
    );
    this.#spectra = this.#spectraOf(this.#choice);
  }

  /** The restoration differs in these spans; or, given none, anywhere. */
  refresh(spans?: Span[]): void {
    const reach = Math.max(WINDOW_REACH, ((this.#choice.windowMs ?? 0) / 1000) * this.#sampleRate);
    const reached = spans?.map((span) => widened(span, reach)) ?? [this.#whole];
    this.#peaks.refresh(spans ?? reached);
    this.#spectra.restored.refresh(reached);
    this.#spectra.removed.refresh(reached);
    this.#watchAnalysis().catch((error) => (this.error = messageOf(error)));
  }

  drawWave(surface: Surface, box: Box, channel: number, view: Span, gain: number): void {
    void this.#arrivals.peaks;
    const span = intersection(
      widened({ start: Math.floor(view.start), end: Math.ceil(view.end) }, 1),
      this.#whole,
    );
    const traces = spanLength(view) <= surface.width && samplesIn(this.#peaks, channel, span);
    if (traces)
      clippedTo(surface, box, () => drawTraces(surface, box, traces, { view, gain, start: span.start }));
    else drawColumns(surface, box, peakColumns(this.#peaks, channel, view, surface.width), gain);
  }

  /** The amplitude zoom at which the highest peaks in a view fill their lane. */
  fittingGain(view: Span, width: number): number {
    void this.#arrivals.peaks;
    let highest = QUIETEST_FITTED;
    for (let channel = 0; channel < this.#channels; channel++) {
      for (const value of peakColumns(this.#peaks, channel, view, width))
        highest = Math.max(highest, Math.abs(value) || 0);
    }
    return 0.95 / highest;
  }

  drawSpectrum(
    surface: Surface,
    box: Box,
    channel: number,
    view: Span,
    { take, look }: { take: TakeName; look: SpectrumLook },
  ): void {
    void this.#arrivals.spectra;
    const choice = choiceOf(look, this.#sampleRate);
    if (JSON.stringify(choice) !== JSON.stringify(this.#choice)) {
      [this.#choice, this.#spectra] = [choice, this.#spectraOf(choice)];
      this.#changed("spectra");
    }
    drawSpectrogram(surface, box, this.#spectra[take], channel, view, look);
  }

  close(): void {
    this.#watch++;
    cancelAnimationFrame(this.#repaint);
  }

  /** The last choice's requests are dropped, or they would hold the connections that the sound needs. */
  #spectraOf(choice: SpectrogramChoice): Record<TakeName, TileCache<SpectrumTile>> {
    this.#outdating.abort();
    const { signal } = (this.#outdating = new AbortController());
    const of = (take: TakeName): TileCache<SpectrumTile> =>
      new TileCache(
        {
          framesPerTile: (level) => SPECTROGRAM_COLUMNS * framesPerColumn(level),
          load: async (level, index) =>
            new SpectrumTile(
              new Uint8Array(
                await api.getSpectrogram({ ...this.#subject(), ...choice, take, level, index }, { signal }),
              ),
            ),
          capacity: Math.max(32, 160 / this.#channels),
        },
        (error) => this.#changed("spectra", signal.aborted ? undefined : error),
      );
    return { original: of("original"), restored: of("restored"), removed: of("removed") };
  }

  async #watchAnalysis(): Promise<void> {
    for (const watch = ++this.#watch; watch === this.#watch;) {
      const { progress } = await api.getAnalysis(this.#subject());
      if (watch !== this.#watch) return;
      if (progress < 1 || this.progress < 1) this.#peaks.refresh([this.#whole]);
      // Far out, the spectrogram looks where the analysis found the sharpest moments.
      if (progress === 1 && this.progress < 1)
        for (const spectra of Object.values(this.#spectra)) spectra.refresh([this.#whole]);
      this.progress = progress;
      this.error = "";
      if (progress === 1) return;
      await new Promise((resume) => setTimeout(resume, ANALYSIS_POLL_MS));
    }
  }

  /** However many tiles arrive in a frame, it is painted once. */
  #changed(kind: "peaks" | "spectra", error?: unknown): void {
    this.#hasNews[kind] = true;
    if (error) this.error = messageOf(error);
    this.#repaint ||= requestAnimationFrame(() => {
      this.#repaint = 0;
      for (const each of ["peaks", "spectra"] as const) {
        if (this.#hasNews[each]) this.#arrivals[each]++;
        this.#hasNews[each] = false;
      }
      setTimeout(
        () =>
          (this.busy =
            this.#repaint !== 0 || [this.#peaks, ...Object.values(this.#spectra)].some(({ busy }) => busy)),
      );
    });
  }
}
