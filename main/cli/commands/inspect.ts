import type { Command } from "commander";
import type { AudioInfo } from "../../../shared/contract/audio.ts";
import { clock } from "../../../shared/words.ts";
import { print, printJson, warn } from "../terminal.ts";

type Row = [label: string, value: string];

function formatRows({ container, sampleRate, channels, frames, sampleFormat }: AudioInfo): Row[] {
  const { kind, bits, validBits } = sampleFormat;
  const padding = validBits === bits ? "" : `, stored in ${bits}`;
  return [
    ["Container", container.toUpperCase()],
    ["Sample rate", `${sampleRate} Hz`],
    ["Channels", String(channels)],
    ["Samples", `${validBits}-bit ${kind === "int" ? "integer" : "float"}${padding}`],
    ["Length", `${clock(frames / sampleRate, 3)} (${frames} frames)`],
  ];
}

function metadataRows({ metadata, sampleRate }: AudioInfo): Row[] {
  const { tags, markers, bext = {}, codingHistory = [], md5 = "", chunks = [] } = metadata;
  const spelled = (value: unknown): string =>
    typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
  return [
    ...Object.entries(tags).map(([name, value]): Row => [`Tag ${name}`, value]),
    ...Object.entries(bext).map(([name, value]): Row => [`bext ${name}`, spelled(value)]),
    ...codingHistory.map((line): Row => ["Coding history", line]),
    ...markers.map(({ position, length, name }): Row => {
      const end = length > 0 ? ` to ${clock((position + length) / sampleRate, 3)}` : "";
      return ["Marker", `${clock(position / sampleRate, 3)}${end} ${name}`];
    }),
    ["Embedded MD5", md5],
    ["Chunks", chunks.map(({ id, size }) => `${id.trim()} (${size})`).join(", ")],
  ];
}

function printRows(rows: Row[]): void {
  const filled = rows.filter(([, value]) => value.trim() !== "");
  const width = filled.reduce((widest, [label]) => Math.max(widest, label.length), 0) + 2;
  for (const [label, value] of filled) {
    print(
      label.padEnd(width) +
        value
          .trim()
          .split(/\r\n?|\n/)
          .join(`\n${" ".repeat(width)}`),
    );
  }
}

export function addInspectCommand(program: Command): void {
  program
    .command("inspect")
    .description("show a recording's format, metadata and warnings")
    .argument("<in>", "the recording")
    .option("--json", "print them as JSON")
    .action(async (path: string, options: { json?: boolean }) => {
      const { withAudioFile } = await import("../../audio/open-audio.ts");
      const { checkMd5 } = await import("../../audio/embedded-md5.ts");
      const info = await withAudioFile(path, async (reader) => {
        const fault = await checkMd5(reader);
        return { ...reader.info, warnings: reader.info.warnings.concat(fault ?? []) };
      });
      for (const warning of info.warnings) warn(path, warning);
      if (options.json) printJson({ path, seconds: info.frames / info.sampleRate, ...info });
      else printRows([["File", path], ...formatRows(info), ...metadataRows(info)]);
    });
}
