/** In "Box 7" and "side A", the number or letter belongs to the word before it. All text here is folded. */

export interface NumberedWord {
  word: string;
  mark: string;
}

/** Longer numbers are years and catalogue numbers, which people put after any word. */
const MARK = /^(\d{1,3}|[a-z])$/;
const NUMBER_AFTER = /[ _.#-]*0*(\d+)/y;
const LETTER_AFTER = /[ _.#-]+([a-z])(?![\p{L}'])/uy;

export function numberedWords(words: string[]): NumberedWord[] {
  return words
    .slice(1)
    .map((mark, index) => ({ word: words[index], mark }))
    .filter(({ word, mark }) => /\p{L}{2}\.?$/u.test(word) && MARK.test(mark))
    .map(({ word, mark }) => ({ word, mark: mark.replace(/^0+(?=\d)/, "") }));
}

/** 1 if the text has the word with this mark, -1 if only with others of its kind, and otherwise 0. */
export function agreement(text: string, word: string, mark: string): number {
  const after = /\d/.test(mark) ? NUMBER_AFTER : LETTER_AFTER;
  let verdict = 0;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    after.lastIndex = at + word.length;
    const found = after.exec(text)?.[1];
    if (found === mark) return 1;
    if (found !== undefined) verdict = -1;
  }
  return verdict;
}
