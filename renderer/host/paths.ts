/** Paths of the machine that runs Runout, which may be Windows. */

export const isAbsolute = (path: string): boolean => /^([/\\]|[a-z]:[/\\])/i.test(path);

export function joinPath(folder: string, name: string): string {
  const separator = folder.startsWith("/") ? "/" : "\\";
  return folder.endsWith(separator) ? folder + name : folder + separator + name;
}

/** Takes off the quotes that "Copy as path" adds, and puts `home`, once it is known, for a leading `~`. */
export function pathOfTyped(text: string, home: string | undefined): string {
  const path = text.trim().replace(/^"(.*)"$/, "$1");
  if (home === undefined || !/^~($|[/\\])/.test(path)) return path;
  return path.length > 2 ? joinPath(home, path.slice(2)) : home;
}

/** The root is its own folder. */
export function splitPath(path: string): { folder: string; name: string } {
  const cut = path.startsWith("/")
    ? path.lastIndexOf("/")
    : Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
  const folder = path.slice(0, Math.max(0, cut));
  return { folder: /^([a-z]:)?$/i.test(folder) ? path.slice(0, cut + 1) : folder, name: path.slice(cut + 1) };
}

/** A name that every system accepts as a file's. */
export const asFileName = (name: string): string =>
  name.replace(/[/\\:*?"<>|\p{Cc}]/gu, "-").replace(/^\.|[. ]+$/g, "_");
