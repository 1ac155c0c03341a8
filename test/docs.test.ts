import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { SETTINGS_PAGE, settingsPage } from "../scripts/write-method-tables.js";

const pages = readdirSync("docs").map((name) => join("docs", name));
const read = (path) => readFileSync(path, "utf8");

function anchorsOf(path) {
  const headings = [...read(path).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("the settings page says what the methods declare; `npm run settings-page` rewrites it", async () => {
  expect(read(SETTINGS_PAGE)).toBe(await settingsPage());
});

test("the README leads to every page", () => {
  expect(pages.filter((page) => page.endsWith(".md") && !read("README.md").includes(`(${page})`))).toEqual(
    [],
  );
});

test.each(["README.md", ...pages.filter((page) => page.endsWith(".md"))])(
  "the links of %s lead somewhere",
  (page) => {
    const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);
