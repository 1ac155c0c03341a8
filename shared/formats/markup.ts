/** XML and HTML in which whatever is filled in stays text. */

export class Markup {
  readonly text: string;

  constructor(trustedText: string) {
    this.text = trustedText;
  }
}

export type Content = Markup | string | number | false | null | undefined | Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};
/** XML 1.0 cannot hold these even as references. */
const ILLEGAL = /[^\P{Cc}\t\n\r]|[\p{Cs}\uFFFE\uFFFF]/gu;

function spelled(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(spelled).join("");
  if (content === false || content === null || content === undefined) return "";
  return String(content)
    .replace(ILLEGAL, "\uFFFD")
    .replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template tag. Attributes that are filled in must stand in quotes. */
export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.reduce((text, literal, i) => text + spelled(contents[i - 1]) + literal));
}

/** Keys are elements, or attributes if they begin with "@". An array repeats its element; undefined omits it. */
export interface XmlTree {
  [name: string]: string | number | undefined | XmlTree | (string | XmlTree)[];
}

function element(name: string, value: string | number | XmlTree, indent: string): string {
  if (typeof value !== "object") return `${indent}<${name}>${spelled(value)}</${name}>\n`;
  let [attributes, children] = ["", ""];
  for (const [key, entry] of Object.entries(value)) {
    if (entry === undefined) continue;
    if (key.startsWith("@")) attributes += ` ${key.slice(1)}="${spelled(String(entry))}"`;
    else for (const child of [entry].flat()) children += element(key, child, `${indent}  `);
  }
  return `${indent}<${name}${attributes}>\n${children}${indent}</${name}>\n`;
}

export function xmlDocument(root: string, tree: XmlTree): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, tree, "")}`;
}
