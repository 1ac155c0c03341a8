/** The real app in Chromium: screens, API, SQLite and workers, on a scratch library. */
import { AxeBuilder } from "@axe-core/playwright";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { scratchFolder } from "../../support/folders.ts";
import { launchChromium } from "./browser.ts";
import { startServer } from "./server.ts";

const PATIENCE_MS = Number(process.env.RUNOUT_PATIENCE_MS ?? 60_000);

class App {
  /** Console errors, uncaught exceptions and requests to other hosts. Any that remain fail the test. */
  problems = [];
  #unanswered = new Set();

  constructor(page, folder, library) {
    Object.assign(this, { page, folder, library });
    page.on("pageerror", (error) => this.problems.push(error.stack ?? error.message));
    page.on("console", (message) => {
      // A screen that closes cancels the searches that it began.
      if (message.type() === "error" && !message.text().includes("status of 499"))
        this.problems.push(`${message.text()} (${message.location().url})`);
    });
    for (const end of ["requestfinished", "requestfailed"])
      page.on(end, (request) => this.#unanswered.delete(request));
    page.on("request", (request) => {
      if (/\/api\/(?!events)/.test(request.url())) this.#unanswered.add(request);
      if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()))
        this.problems.push(`requested ${request.url()}`);
    });
  }

  get api() {
    return this.server.api;
  }

  async start(hash = "") {
    this.server = await startServer(this.folder, this.library);
    await this.page.goto(this.server.url);
    await this.page.locator("main h1").waitFor();
    if (hash) await this.go(hash);
  }

  /** Shows a screen, as in `go("#/editor?id=1")`. */
  async go(hash) {
    await this.page.evaluate((address) => {
      // At once, or the old screen could still take keys, or rewrite the address.
      history.pushState(null, "", address);
      dispatchEvent(new HashChangeEvent("hashchange"));
    }, hash);
  }

  /** Waits until the page has every answer that it asked for. */
  async settled() {
    await eventually(() => this.#unanswered.size).toBe(0);
  }

  /** The screen changes a moment after the click, and until then keys still go to the old one. */
  async follow(name) {
    const link = this.page.getByRole("link", { name });
    await link.click();
    await link.and(this.page.locator("[aria-current=page]")).waitFor();
  }

  /** Kills the server outright, starts it again, and returns to the same screen. */
  async restart() {
    const hash = await this.page.evaluate(() => location.hash);
    await this.page.goto("about:blank");
    this.#unanswered.clear();
    await this.server.stop("SIGKILL");
    await this.start(hash);
  }

  /** Chromium logs every refused request. Takes out those that the test provoked, which must exist. */
  async expectProblems(pattern) {
    await expect.poll(() => this.problems.join("\n"), { timeout: PATIENCE_MS }).toMatch(pattern);
    this.problems = this.problems.filter((problem) => !pattern.test(problem));
  }

  async #inBothThemes(work) {
    for (const colorScheme of ["light", "dark"]) {
      await this.page.emulateMedia({ colorScheme });
      await this.page.locator(`html[data-theme=${colorScheme}]`).waitFor();
      await work(colorScheme);
    }
  }

  /** Fails on a serious or critical axe finding. Only contrast depends on the theme. */
  async expectAccessible() {
    await this.#inBothThemes(async (theme) => {
      const axe = new AxeBuilder({ page: this.page })
        .setLegacyMode()
        .options({ resultTypes: ["violations"] });
      const { violations } = await (theme === "light" ? axe.withRules("color-contrast") : axe).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(
        serious.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${theme}, ${id}: ${node.html} ${node.failureSummary}`),
        ),
      ).toEqual([]);
    });
  }

  /** With RUNOUT_SCREENSHOTS naming a folder, saves the page there in both themes and two sizes. */
  async screenshot(name) {
    const folder = process.env.RUNOUT_SCREENSHOTS;
    if (!folder) return;
    for (const [width, height] of [
      [1920, 1080],
      [1280, 720],
    ]) {
      await this.page.setViewportSize({ width, height });
      await this.#inBothThemes(async (theme) => {
        await this.page.waitForTimeout(150);
        await this.page.screenshot({ path: join(folder, `${name}-${width}-${theme}.png`) });
      });
    }
  }
}

/**
 * Call once at the top of a test file. Returns `openApp`, which starts an app for the running test.
 * `beforeLoad(page)` can add init scripts. With `library: null` the app picks its own, as on a first start.
 */
export function useApp() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  return async function openApp({ beforeLoad, library = "library" } = {}) {
    const folder = scratchFolder();
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, colorScheme: "dark" });
    context.setDefaultTimeout(PATIENCE_MS);
    const app = new App(await context.newPage(), folder, library && join(folder, library));
    onTestFinished(async () => {
      const problems = [...app.problems];
      await context.close();
      await app.server?.stop();
      expect(problems).toEqual([]);
    });
    await beforeLoad?.(app.page);
    await app.start();
    return app;
  };
}

/** Gives the open picker a path. */
export async function typePath(page, path) {
  await page.getByRole("dialog").last().getByRole("button", { name: "Home" }).waitFor();
  await page.getByLabel("Path", { exact: true }).fill(path);
  await page.keyboard.press("Enter");
}

/** Waits until `read` gives a value that the matcher accepts: `await eventually(() => ...).toBe(3)`. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS });
