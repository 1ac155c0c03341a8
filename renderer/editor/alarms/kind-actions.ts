/** Says what damage is: of the selection, which marks it, or else of the chosen alarms, which changes them. */
import { KIND_NAMES, type KindName, type Span } from "../../../shared/contract/alarm.ts";
import type { Edit, StoredAlarm } from "../../../shared/contract/api/restorations.ts";
import { defineActions, type Handler, useActions } from "../../frame/actions.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import type { Session } from "../session.svelte.ts";
import { idsOf, toggling } from "./alarm-edits.ts";
import FindTurnsDialog from "./FindTurnsDialog.svelte";

export const kindActions = defineActions("Kinds of damage", {
  click: { label: "Mark as a click", keys: ["i"] },
  burst: { label: "Mark as a burst of noise over the music", keys: ["u"] },
  thump: { label: "Mark as a thump, in the low band only", keys: ["Shift+u"] },
  gap: { label: "Mark as a gap to fill", keys: ["Shift+g"] },
  crackle: { label: "Mark as crackle", keys: ["Shift+i"] },
  crack: { label: "Mark as a crack, and find its other turns…", keys: ["x"] },
  toggleCrack: { label: "Disable or enable the whole crack", keys: ["Shift+d"] },
  list: { label: "List the next kind alone, or all again", keys: ["y"] },
});

async function markSelection(session: Session, span: Span, kind: KindName): Promise<void> {
  const { channels } = session;
  const isMark = ({ origin, channel, start, end }: StoredAlarm): boolean =>
    origin === "person" && channels.includes(channel) && start >= span.start && end <= span.end;
  const marks = (): StoredAlarm[] => session.alarms.touching(span).filter(isMark);
  // A mark of this very span is what the person means to change, not to cover with a second.
  const editsOf = (): Edit[] => {
    const ids = idsOf(marks().filter(({ start, end }) => start === span.start && end === span.end));
    const add: Edit = { action: "add", ...span, channels, kind };
    return ids.length > 0 ? [{ action: "change-kind", ids, kind }, add] : [add];
  };
  await session.edit(editsOf, { choose: () => marks().filter((alarm) => (alarm.kind ?? "click") === kind) });
}

function changeKind(session: Session, kind: KindName): Promise<unknown> {
  if (kind === "crack") return Promise.resolve(openDialog(FindTurnsDialog, { session }));
  return session.edit((chosen) =>
    chosen.length > 0 ? [{ action: "change-kind", ids: idsOf(chosen), kind }] : [],
  );
}

function listNextKind(session: Session): void {
  const present = KIND_NAMES.filter((name) => session.alarms.counts[name] > 0);
  const { filter } = session;
  session.listOnly({ ...filter, kind: present.at(present.findIndex((name) => name === filter.kind) + 1) });
}

export function useKindActions(session: Session): void {
  const marking = (kind: KindName): Handler => ({
    run: () =>
      session.range && kind !== "crack"
        ? markSelection(session, session.range, kind)
        : changeKind(session, kind),
    enabled: () => session.range !== undefined || session.hasChosen,
  });
  useActions(kindActions, {
    click: marking("click"),
    burst: marking("burst"),
    thump: marking("thump"),
    gap: marking("gap"),
    crackle: marking("crackle"),
    crack: marking("crack"),
    list: { run: () => listNextKind(session), enabled: () => session.alarms.hasKinds },
    toggleCrack: {
      run: () =>
        session.edit((chosen) => toggling(session.cracksHolding(chosen).flatMap(({ alarms }) => alarms))),
      enabled: () => session.chosen.some(({ kind }) => kind === "crack"),
    },
  });
}
