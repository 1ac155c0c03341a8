/** What differs between two states of a restoration. An edit, its undo and its rebuilding all start from this. */
import type { ChannelSpan } from "../../../shared/contract/alarm.ts";
import { byPosition, hull, joinByChannel, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { type Account, isRepair, sameSpanAndKind } from "../../../shared/rendition/rendition.ts";
import { gapsIn } from "../../../shared/rendition/repair.ts";
import { SpanMap } from "../../../shared/rendition/span-map.ts";
import { interruptsCrackle } from "../../../shared/rendition/spared.ts";
import { inSlices } from "../in-slices.ts";
import type { AlarmRow } from "./alarm-layer.ts";

export interface PagedAccount extends Account<AlarmRow> {
  alarmsOfPage(page: number): AlarmRow[];
}

export interface NetChange {
  /** The pages where an alarm differs, or has become or ceased to be a repair. */
  pages: Set<number>;
  /** Where the patches are to be computed anew, sorted, in groups that are each repaired in one pass. */
  windows: ChannelSpan[][];
}

/** Changes that start within this of a window's first are in it, so that work grows in proportion to an edit. */
const WINDOW_SECONDS = 1;

function windowsOf(spans: ChannelSpan[], sampleRate: number): ChannelSpan[][] {
  const windows: ChannelSpan[][] = [];
  for (const span of spans.toSorted(byPosition)) {
    const last = windows.at(-1);
    if (last && span.start - last[0].start < WINDOW_SECONDS * sampleRate) last.push(span);
    else windows.push([span]);
  }
  return windows;
}

/** A gap is filled as one, so a change spreads to the whole of each that it touches or meets, and no further. */
function withGaps(account: Account, touched: ChannelSpan[]): ChannelSpan[] {
  const changed = new SpanMap(joinByChannel(touched));
  for (let reach = hull(touched); ;) {
    const met = gapsIn(account, widened(reach, 1)).filter((gap) =>
      changed.touches({ channel: gap.channel, ...widened(gap, 1) }),
    );
    const grown = hull([reach, ...met]);
    if (spanLength(grown) === spanLength(reach)) return joinByChannel([...touched, ...met]);
    reach = grown;
  }
}

/** `touched` is wherever a repair has begun, ended or changed on the way to `after`. */
export async function windowsToRepair(after: Account, touched: ChannelSpan[]): Promise<ChannelSpan[][]> {
  const { sampleRate } = after.master;
  const dirty = new SpanMap();
  await inSlices(windowsOf(touched, sampleRate), (spans) => {
    for (const chain of withGaps(after, spans)) {
      const met = dirty.within({ ...widened(chain, 1), channel: chain.channel });
      dirty.set({ channel: chain.channel, ...hull([chain, ...met]) });
    }
  });
  return windowsOf(dirty.all, sampleRate);
}

/** The alarms that shape the audio of `a`, and not in that way the audio of `b`. */
function effectiveOnlyIn(a: PagedAccount, b: PagedAccount, page: number): AlarmRow[] {
  const others = new Map(b.alarmsOfPage(page).map((row) => [row.id, row]));
  return a.alarmsOfPage(page).filter((row) => {
    const other = others.get(row.id);
    const twin = other && sameSpanAndKind(row, other) ? other : undefined;
    if (isRepair(a, row)) return !(twin && isRepair(b, twin));
    return twin?.state !== row.state && interruptsCrackle(a, row);
  });
}

/** They can differ only in `pages`, which are sorted. */
export async function netChange(
  before: PagedAccount,
  after: PagedAccount,
  pages: number[],
): Promise<NetChange> {
  const changed = new Set<number>();
  const touched: ChannelSpan[] = [];
  await inSlices(pages, (page) => {
    const repairs = [...effectiveOnlyIn(before, after, page), ...effectiveOnlyIn(after, before, page)];
    if (repairs.length > 0) changed.add(page);
    for (const repair of repairs.sort(byPosition)) touched.push(repair);
  });
  return { pages: changed, windows: await windowsToRepair(after, touched) };
}
