import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, serve } from "./browser.js";

const browser = await launch();
after(() => browser.close());

/** A test in a fresh page. Any message on the console, any dialog and any request to another place fails it. */
export function pageTest(name, body) {
  test(name, async (context) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const [faults, servers] = [[], []];
    page.on("console", (message) => faults.push(`console: ${message.text()}`));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => {
      const allowed = ["file:", "blob:", "data:", ...servers.map(({ address }) => address)];
      if (!allowed.some((start) => request.url().startsWith(start))) faults.push(`request: ${request.url()}`);
    });
    context.after(async () => {
      await page.close();
      for (const server of servers) assert.equal(await server.stop(), 0);
    });

    /** With an empty hash the page chooses where it opens. */
    async function view(args, hash = "#node=0") {
      servers.push(await serve(...args));
      await page.goto(servers.at(-1).address + hash);
      await page.waitForSelector(".sentence");
    }

    /** Waits until the first element that a selector finds has the text, or one that matches. */
    async function reads(selector, expected) {
      const textOf = () => page.locator(selector).first().textContent();
      const matches = (text) => (typeof expected === "string" ? text === expected : expected.test(text));
      for (const deadline = Date.now() + 30_000; !matches(await textOf()); await page.waitForTimeout(25)) {
        assert.ok(Date.now() < deadline, `${selector} reads ${JSON.stringify(await textOf())}, expected ${expected}`);
      }
    }

    /** Goes to the first block of a method in the selected node. Further words narrow the filter. */
    async function goToMethod(method) {
      await page.fill("#filter", method);
      await page.locator(".block.begin_method").first().click();
      await reads(".algorithm h2 code", method.split(" ")[0]);
    }

    await body({ page, view, reads, goToMethod, texts: (selector) => page.locator(selector).allTextContents() });
    assert.deepEqual(faults, []);
  });
}
