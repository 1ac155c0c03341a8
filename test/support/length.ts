/** Tests that repeat at random do so a few times in `npm test`, and in full in `npm run test:long`. */
export const repeats = (few: number, full: number) =>
  process.env.npm_lifecycle_event === "test:long" ? full : few;
