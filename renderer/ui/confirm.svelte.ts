/** Asks before something that cannot be undone. */

interface Question {
  title: string;
  message: string;
  /** The button that goes ahead: a verb, such as "Remove". */
  submit: string;
}

export const confirmation = $state<{ asked?: Question & { answer(agreed: boolean): void } }>({});

export async function confirm(question: Question): Promise<boolean> {
  const agreed = await new Promise<boolean>((answer) => (confirmation.asked = { ...question, answer }));
  confirmation.asked = undefined;
  return agreed;
}
