import { expect, test } from "vitest";
import { jsonResponse } from "../../../main/api/json-response.ts";

test.each([0, 4000, 4001, 8000, 12_345])(
  "an answer with a list of %d is the JSON that it would be whole",
  async (length) => {
    const list = Array.from({ length }, (_, id) => ({ id, name: `"é${id}` }));
    const output = {
      absent: undefined,
      first: list,
      'a"b': null,
      nested: { list: [1] },
      last: list.map(({ id }) => id),
    };
    expect(await jsonResponse(output).text()).toBe(JSON.stringify(output));
  },
);
