/** Spells an alarm file in pieces, one alarm a line, so that the alarms need never all be in memory. */
import type { Correction } from "../rendition/corrections.ts";
import { Marks } from "../rendition/marks.ts";
import type { Account, RenditionAlarm } from "../rendition/rendition.ts";
import { ALARM_FILE, type FileAlarm, type StoredAlarmFile } from "./alarm-file-schema.ts";
import { type AlarmFileEnding, spellEnding } from "./alarm-file-finish.ts";
import type { FileRecipe } from "./alarm-file.ts";

export interface AlarmFileHeader extends Pick<Account, "master" | "making"> {
  restored?: string;
  exportedWith?: string;
  recipe: FileRecipe;
  /** By the keys that alarms and marks name them with. */
  otherRecipes?: Map<number, FileRecipe>;
  marks?: Marks;
}

const recipeOf = ({ method, revision, settings, study }: FileRecipe) => ({
  method,
  revision,
  settings,
  study,
});

const originOf = ({ software, templateSet }: FileRecipe) => ({
  software: `Runout ${software}`,
  templateSet: templateSet?.name,
  templateSetSha256: templateSet?.sha256,
  templateSetFile: templateSet?.file,
});

const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

const linesOf = (fields: object): string[] =>
  Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);

/** Call `opening`, then `alarms`, then `corrections`, then `closing`. */
export class AlarmFileText {
  readonly #header: AlarmFileHeader;
  readonly #marks: Marks;
  readonly #keys: number[];
  readonly #deleted: FileAlarm[] = [];
  #list = "alarms";
  #separator = "\n";

  constructor(header: AlarmFileHeader) {
    this.#header = header;
    this.#marks = header.marks ?? new Marks();
    this.#keys = [...(header.otherRecipes?.keys() ?? [])];
  }

  opening(): string {
    const { master, making, restored, exportedWith, recipe, otherRecipes = new Map() } = this.#header;
    const { software, ...set } = originOf(recipe);
    const fields: Omit<StoredAlarmFile, "alarms"> = {
      ...{
        format: ALARM_FILE.id,
        version: 2,
        software,
        exportedWith,
        made: making,
        master,
        restored,
        ...set,
      },
      recipe: recipeOf(recipe),
      otherRecipes: unlessEmpty(
        [...otherRecipes.values()].map((each) => ({ ...originOf(each), ...recipeOf(each) })),
      ),
      rescans: unlessEmpty(
        this.#marks.rescans.all.map((mark) => ({ ...mark, recipe: this.#numberOf(mark.recipe) })),
      ),
      protections: unlessEmpty(this.#marks.protections.all),
    };
    return `{\n${linesOf(fields).join(",\n")},\n  "alarms": [`;
  }

  alarms(alarms: RenditionAlarm[]): string {
    const spelled = (list: RenditionAlarm[]): FileAlarm[] => list.map((alarm) => this.#spell(alarm));
    this.#deleted.push(...spelled(alarms.filter(({ state }) => state === "deleted")));
    return this.#rows("alarms", spelled(alarms.filter(({ state }) => state !== "deleted")));
  }

  corrections(corrections: Correction[]): string {
    return this.#rows("corrections", corrections);
  }

  /** The finish comes last, as it is learned from the repaired audio. */
  closing(ending?: AlarmFileEnding): string {
    const fields = linesOf(ending ? spellEnding(ending) : {}).map((line) => `,\n${line}`);
    return `${this.#rows("deleted", this.#deleted)}\n  ]${fields.join("")}\n}\n`;
  }

  #numberOf(key: number | undefined): number | undefined {
    return key === undefined ? undefined : this.#keys.indexOf(key) + 1;
  }

  #spell(alarm: RenditionAlarm): FileAlarm {
    const { channel, start, end, kind, score, confidence, origin, template, similarity, detail } = alarm;
    const { edited, placedBy, switchedBy, foundAs } = alarm;
    const isProtected = alarm.state === "active" && this.#marks.protections.touches(alarm);
    const state = alarm.state === "active" && !isProtected ? "active" : "disabled";
    return {
      ...{ channel, start, end, kind, score, confidence, origin, state, template, similarity, detail },
      ...{
        recipe: this.#numberOf(alarm.recipe),
        protected: isProtected || undefined,
        edited,
        placedBy,
        switchedBy,
        foundAs,
      },
    };
  }

  #rows(list: string, rows: object[]): string {
    let text = "";
    if (rows.length > 0 && list !== this.#list) {
      [text, this.#list, this.#separator] = [`\n  ],\n  "${list}": [`, list, "\n"];
    }
    for (const row of rows) {
      text += `${this.#separator}    ${JSON.stringify(row)}`;
      this.#separator = ",\n";
    }
    return text;
  }
}
