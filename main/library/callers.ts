/** Who asked for the work in hand. It follows a request through every await, so no service has to pass it on. */
import { AsyncLocalStorage } from "node:async_hooks";
import type { Caller, OwnedStep } from "../../shared/contract/api/callers.ts";
import { RunoutError } from "../../shared/errors.ts";

const callers = new AsyncLocalStorage<Caller>();

export const onBehalfOf = <T>(caller: Caller, work: () => T): T => callers.run(caller, work);

export const currentCaller = (): Caller => callers.getStore() ?? {};

/** Both are null in a step from before they were kept. */
export interface Author {
  person: string | null;
  browser: string | null;
}

type Asking = { readonly person: string };
type AuthoredStep = Author & { id: number; label: string };

export const authorOf = ({ person }: Asking): Author => ({
  person,
  browser: currentCaller().browser ?? null,
});

/** Two browsers may bear one name, so names decide only where a browser is not known. A caller that says neither owns all. */
export function isAnothers(library: Asking, step: Author): boolean {
  const { person, browser } = currentCaller();
  if (step.person === null || !(person || browser)) return false;
  return browser && step.browser ? browser !== step.browser : step.person !== library.person;
}

export function ownedStep(library: Asking, step: AuthoredStep | undefined): OwnedStep | null {
  if (!step) return null;
  return { id: step.id, label: step.label, person: step.person, isAnothers: isAnothers(library, step) };
}

export class AnothersStepError extends RunoutError {
  readonly step: OwnedStep;

  constructor(step: OwnedStep, direction: string) {
    super(
      "conflict",
      `the next step to ${direction}, "${step.label}", was made elsewhere, by ${step.person}. Confirm it to go on.`,
    );
    this.step = step;
  }
}

export function checkMayTurn(
  library: Asking,
  step: AuthoredStep,
  direction: string,
  confirmedStep: number | undefined,
): void {
  const owned = ownedStep(library, step);
  if (owned?.isAnothers && confirmedStep !== step.id) throw new AnothersStepError(owned, direction);
  if (confirmedStep !== undefined && confirmedStep !== step.id)
    throw new RunoutError(
      "conflict",
      `the step that was confirmed is no longer the next to ${direction}. Look again.`,
    );
}
