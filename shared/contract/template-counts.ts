/** Apart from the set's schema, so that the command line can describe its options without loading zod. */
export const MOST_TEMPLATES = 256;
export const MOST_CLICKS = 10_000;
