/** Builds a BagIt bag out of sight, and shows it when it is complete. */
import { readdir, rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { RunoutError } from "../../shared/errors.ts";
import {
  BAG_DECLARATION,
  formatBagInfo,
  formatManifest,
  type ListedFile,
} from "../../shared/formats/bagit.ts";
import { realLocation } from "../files/output-guard.ts";
import { errorCode, onFile } from "../files/system-errors.ts";
import { Destination, exists, isBag, syncFolder } from "./destination.ts";
import { writeListed } from "./listed-files.ts";
import { localMoment } from "./record/wording.ts";

/** The declaration is last, since it is what makes a folder a bag. */
const CONTENTS = ["data", "manifest-sha512.txt", "bag-info.txt", "tagmanifest-sha512.txt", "bagit.txt"];
/** What systems leave in any folder, and Runout's own partials. */
const LITTER = /^(\.DS_Store|Thumbs\.db|desktop\.ini|\.runout-.*\.partial)$/i;

export interface BagPlace {
  /** "new": the folder is yet to be made. "empty": it exists. "inside": the bag gets a folder of its own there. */
  kind: "new" | "empty" | "inside";
  folder: string;
  /** Where the bag is built, on the same disk. */
  workshop: string;
}

/** A file added to a bag would make it invalid. */
export async function refuseInsideBag(folder: string): Promise<void> {
  for (let outer = await realLocation(folder); outer !== dirname(outer); outer = dirname(outer)) {
    if (!(await isBag(outer))) continue;
    throw new RunoutError(
      "conflict",
      `${outer}: this is a finished bag, which must not change. Choose another folder.`,
    );
  }
}

export async function placeBag(folder: string, wanted: "inside" | "here"): Promise<BagPlace> {
  const inside: BagPlace = { kind: "inside", folder, workshop: folder };
  if (wanted === "inside") return inside;
  try {
    return (await readdir(folder)).every((name) => LITTER.test(name)) ? { ...inside, kind: "empty" } : inside;
  } catch (error) {
    return errorCode(error) === "ENOENT" ? { kind: "new", folder, workshop: dirname(folder) } : inside;
  }
}

export const bagName = (at: Date): string => `Runout export ${localMoment(at).date}`;

export async function writeTagFiles(
  bag: string,
  info: [string, string][],
  payload: ListedFile[],
): Promise<void> {
  const tagFiles = [
    await writeListed(bag, "manifest-sha512.txt", formatManifest(payload)),
    await writeListed(bag, "bag-info.txt", formatBagInfo(info, payload)),
    await writeListed(bag, "bagit.txt", BAG_DECLARATION),
  ];
  await writeListed(bag, "tagmanifest-sha512.txt", formatManifest(tagFiles));
}

/** Returns the bag's folder. */
export async function publishBag(
  partial: string,
  { kind, folder, workshop }: BagPlace,
  at: Date,
): Promise<string> {
  // An existing folder may be a disk's root or someone's working folder, so it is filled, not replaced.
  if (kind === "empty" && !(await exists(join(folder, "data")))) {
    for (const name of CONTENTS) {
      await onFile(join(folder, name), rename(join(partial, name), join(folder, name)));
      await syncFolder(folder);
    }
    return folder;
  }
  if (kind === "new") {
    await syncFolder(partial);
    const renamed = await rename(partial, folder).then(
      () => true,
      () => false,
    );
    await syncFolder(workshop);
    if (renamed) return folder;
  }
  // Also where another export has taken the place meanwhile.
  const name = kind === "new" ? basename(folder) : bagName(at);
  return join(workshop, ...(await new Destination(workshop).publish(partial, [name])));
}
