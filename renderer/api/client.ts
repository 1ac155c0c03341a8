/** The API, as the page calls it: `await api.getRecording({ id })`. */
import { createClient } from "../../shared/contract/api/client.ts";

export const api = createClient(async (url, init) => {
  try {
    return await fetch(url, init);
  } catch (cause) {
    if (init.signal?.aborted) throw cause;
    throw new Error("Runout is not answering. Check that it is still running.", { cause });
  }
});
