/** Turns the words of a search into conditions on the table of recordings. */
import type { Library } from "../library.ts";
import { folded } from "../search-index.ts";
import { namesOf } from "./named-records.ts";
import { agreement, type NumberedWord, numberedWords } from "./numbered-words.ts";

const MOST_WORDS = 32;

interface Condition {
  sql: string;
  values: string[];
}

/** Collections are matched by name here, so that renaming one rewrites no recording. */
type FindCollections = (matches: (name: string) => boolean) => number[];

const IN_COLLECTIONS = "+collectionId IN (SELECT value FROM json_each(?))";

function hasWord(word: string, findCollections: FindCollections): Condition {
  const ids = findCollections((name) => name.includes(word));
  if (ids.length === 0) return { sql: "instr(searchText, ?)", values: [word] };
  return { sql: `(${IN_COLLECTIONS} OR instr(searchText, ?))`, values: [JSON.stringify(ids), word] };
}

/** The collection or the recording's own text agrees, or else neither disagrees. */
function hasNoOtherMark({ word, mark }: NumberedWord, findCollections: FindCollections): Condition {
  const [agreeing, disagreeing] = [1, -1].map((verdict) =>
    JSON.stringify(findCollections((name) => agreement(name, word, mark) === verdict)),
  );
  return {
    sql: `(${IN_COLLECTIONS} OR agreement(searchText, ?, ?) >= iif(${IN_COLLECTIONS}, 1, 0))`,
    values: [agreeing, word, mark, disagreeing],
  };
}

const knowAgreement = new WeakSet<object>();

function teachAgreement({ store: { database } }: Library): void {
  if (!knowAgreement.has(database)) database.function("agreement", { deterministic: true }, agreement);
  knowAgreement.add(database);
}

export function wordConditions(library: Library, search = ""): Condition[] {
  const words: string[] = folded(search).match(/\S+/g) ?? [];
  if (words.length === 0) return [];
  teachAgreement(library);
  const collections = namesOf(library, "collection").map(({ id, name }) => ({ id, name: folded(name) }));
  const find: FindCollections = (matches) =>
    collections.filter(({ name }) => matches(name)).map(({ id }) => id);
  return [
    ...[...new Set(words)].slice(0, MOST_WORDS).map((word) => hasWord(word, find)),
    ...numberedWords(words.slice(0, MOST_WORDS)).map((numbered) => hasNoOtherMark(numbered, find)),
  ];
}
