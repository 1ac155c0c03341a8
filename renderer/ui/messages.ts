/** Runout's messages are worded for a terminal: they start in lower case, or with a file's whole path. */
import { isAbsolute, splitPath } from "../host/paths.ts";

/** Capitalises a first word, but never a file's name. */
export function asSentence(message: string): string {
  const startsWithFile = /^[^:]*\.\w{2,5}: /.test(message);
  return startsWithFile ? message : message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}

/** For a narrow place: a leading path is cut down to the file's name, which leaves room for the cause. */
export function briefly(message: string): string {
  const end = message.indexOf(": ");
  if (end < 0 || !isAbsolute(message)) return asSentence(message);
  return splitPath(message.slice(0, end)).name + message.slice(end);
}
