/** The API, as the page calls it: `await api.getRecording({ id })`. */
import { headersOf } from "../../shared/contract/api/callers.ts";
import { type ApiClient, createClient } from "../../shared/contract/api/client.ts";
import { keepName, thisCaller } from "./caller.ts";

const client = createClient(async (url, init) => {
  try {
    return await fetch(url, { ...init, headers: { ...init.headers, ...headersOf(thisCaller()) } });
  } catch (cause) {
    if (init.signal?.aborted) throw cause;
    throw new Error("Runout is not answering. Check that it is still running.", { cause });
  }
});

export const api: ApiClient = {
  ...client,
  async setPerson(input, options) {
    const state = await client.setPerson(input, options);
    keepName(state.person);
    return state;
  },
};
