/** Small pieces that the report's sections share. */
import { type Content, type Markup, markup } from "../../../shared/formats/markup.ts";

export const moment = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
export const code = (text: string | undefined): Content => text && markup`<code>${text}</code>`;

/** Those without a value are left out. */
export function facts(entries: Record<string, Content>): Markup {
  const given = Object.entries(entries).filter(([, value]) => value || value === 0);
  return markup`<dl>${given.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>\n`)}</dl>`;
}
