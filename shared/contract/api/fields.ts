/** Fields that many routes share. Positions count frames; times are ISO 8601 in UTC. */
import * as z from "zod";

export const LARGEST_REQUEST_BYTES = 16 * 2 ** 20;
export const LONGEST_LINE = 500;
export const LONGEST_NOTE = 20_000;

export const id = z.int().min(1);
export const ids = z.array(id).max(1_000_000);
export const frame = z.int().min(0);
export const name = z.string().trim().min(1).max(200);
export const line = z.string().max(LONGEST_LINE);
export const note = z.string().max(LONGEST_NOTE);
export const path = z
  .string()
  .min(1)
  .max(32_768)
  .refine((text) => !text.includes("\0"), "a path cannot hold a null character");

/** Names and values as `--finish` takes them. The server checks each, and answers with its own spelling. */
export const finishSettings = z.record(line, z.union([line, z.number()]));

/** A file on the machine that runs Runout, or one that the page has read. */
export const givenFile = z.union([
  z.strictObject({ path }),
  z.strictObject({ name: line, base64: z.base64() }),
]);
export type GivenFile = z.infer<typeof givenFile>;

export const paging = {
  offset: z.int().min(0).default(0),
  limit: z.int().min(0).max(1000).default(100),
};

export interface Page<Item> {
  /** Of all that match, not only of this page. */
  total: number;
  items: Item[];
}

/** What could not be done for one member of a batch. The rest of the batch goes on. */
export interface Refusal {
  id: number;
  message: string;
}
