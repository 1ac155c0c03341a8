/** File names that Windows, macOS and Linux all accept, and all tell apart. */

/** `%` is legal everywhere, but BagIt tools disagree on how to spell it in a manifest. */
const FORBIDDEN = /[/\\:*?<>|%]/g;
/** Controls, broken or unassigned characters, and invisible ones, which HFS+ ignores when it compares. */
const UNPRINTABLE = /[\p{C}\p{Default_Ignorable_Code_Point}]/gu;
/** Windows reserves these whatever extension follows. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(\.|$))/i;

/** A leading dot would hide the file, and a leading dash would read as an option. May return "". */
export function safeName(text: string): string {
  return text
    .replace(/\s/g, " ")
    .replace(UNPRINTABLE, "")
    .normalize("NFC")
    .replaceAll('"', "'")
    .replace(FORBIDDEN, "-")
    .replace(/ +/g, " ")
    .replace(/^[ .~-]+|[ .-]+$/g, "")
    .replace(DEVICE, "$1_");
}

/** Equal for any two names that some disk takes for one: by case, or by Unicode normalisation. */
export function collisionKey(name: string): string {
  return name.normalize("NFKD").toLowerCase().toUpperCase().normalize("NFKD");
}

export function withoutExtension(fileName: string): string {
  return fileName.replace(/(?<=.)\.[a-z][a-z\d]{1,3}$/i, "");
}

/** The names that are taken in one folder. */
export class TakenNames {
  readonly #keys: Set<string>;
  readonly #lastCopy = new Map<string, number>();

  constructor(names: string[] = []) {
    this.#keys = new Set(names.map(collisionKey));
  }

  /** Takes `name`, or else "name (2)", "name (3)" and so on. */
  claim(name: string): string {
    const key = collisionKey(name);
    for (let copy = (this.#lastCopy.get(key) ?? 0) + 1; ; copy++) {
      const candidate = copy === 1 ? name : `${name} (${copy})`;
      if (this.#keys.has(collisionKey(candidate))) continue;
      this.#keys.add(collisionKey(candidate));
      this.#lastCopy.set(key, copy);
      return candidate;
    }
  }
}
