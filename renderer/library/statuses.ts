/** How the states of a recording and of its master are named and coloured. */
import Approved from "@lucide/svelte/icons/circle-check";
import New from "@lucide/svelte/icons/circle-dashed";
import Restored from "@lucide/svelte/icons/circle-dot";
import Rejected from "@lucide/svelte/icons/circle-x";
import Queued from "@lucide/svelte/icons/clock";
import Changed from "@lucide/svelte/icons/file-diff";
import Restoring from "@lucide/svelte/icons/loader-circle";
import Failed from "@lucide/svelte/icons/triangle-alert";
import Missing from "@lucide/svelte/icons/unlink";
import type { Recording, RecordingStatus } from "../../shared/contract/api/recordings.ts";
import type { Icon, Tone } from "../ui/icon.ts";

interface Look {
  label: string;
  tone: Tone;
  icon: Icon;
}

export const STATUSES: Record<RecordingStatus, Look> = {
  new: { label: "Not restored", tone: "neutral", icon: New },
  queued: { label: "Queued", tone: "neutral", icon: Queued },
  restoring: { label: "Restoring", tone: "accent", icon: Restoring },
  restored: { label: "To review", tone: "accent", icon: Restored },
  approved: { label: "Approved", tone: "good", icon: Approved },
  rejected: { label: "Rejected", tone: "warning", icon: Rejected },
  failed: { label: "Failed", tone: "danger", icon: Failed },
};

export const LOST_MASTERS: Record<"missing" | "changed", Look> = {
  missing: { label: "Master missing", tone: "danger", icon: Missing },
  changed: { label: "Master changed", tone: "danger", icon: Changed },
};

/** A lost master matters more than how far the work has come. */
export const lookOf = ({ master, status }: Recording): Look =>
  master === "present" ? STATUSES[status] : LOST_MASTERS[master];

export const titleOf = ({ title, fileName }: Recording): string => title || fileName;
