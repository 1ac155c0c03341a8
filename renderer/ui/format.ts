/** Numbers, sizes and times as the interface writes them. */
import { counted, formatCount } from "../../shared/words.ts";

const moments = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export { counted, formatCount };

/** "3:07", "1:02:03". */
export function formatLength(seconds: number): string {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const padded = (part: number): string => String(part).padStart(2, "0");
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(whole % 60)}`;
}

/** A rough duration: "40 s", "12 min", "3 h 5 min". */
export function formatRoughly(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

export function formatBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = units.findIndex((_, index) => bytes < 999.5 * 1000 ** index || index === units.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

export const formatRate = (sampleRate: number): string => `${sampleRate / 1000} kHz`;

export const formatMoment = (iso: string): string => moments.format(new Date(iso));
