import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { models, scratch, serve, solve } from "./browser.js";
import { pageTest } from "./harness.js";

const CHESSBOARD = ["--plugin", "examples/plugins/chessboard.js"];

function written(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

function exported(...args) {
  const file = join(scratch, "page.html");
  solve("view", ...args, "-o", file);
  return pathToFileURL(file).href;
}

pageTest("the chessboard plug-in draws the queens, and asks why", async ({ page, view, reads }) => {
  await view(["examples/queens.pl", ...CHESSBOARD]);
  await page.waitForSelector(".phase.solved");
  await page.keyboard.press("n");
  await page.waitForFunction(() => document.querySelectorAll("#views svg text").length === 6);
  await page.locator("#views g:has(title)").first().click();
  await reads(".why-step b", "Rows[1] cannot be 1");
});

pageTest("the Gantt plug-in draws the tasks", async ({ page, view, reads }) => {
  await view(["examples/plugins/house.mzn", "--plugin", "examples/plugins/gantt.js"], "#node=4");
  await reads("#views text >> text=start", "start[walls]");
  assert.equal(await page.locator("#views rect[fill='var(--fixed)']").count(), 4);
  await view(["examples/meetings.pl", "--plugin", "examples/plugins/gantt.js"]);
  await reads("#views text >> text=Standup", "Standup");
});

pageTest("a plug-in gets the node, the event and the domains, and its faults stay in its tab", async ({ page, view, reads }) => {
  const draw =
    "draw(element, { node, event, variables, domain }) { element.textContent = [node.number, event.kind, domain(variables[0])].join(' ') }";
  const plugins = {
    "echo.js": `export default { version: 1, title: "Echo", ${draw} }`,
    "throws.js": `export default { version: 1, title: "Throws", draw() { throw new Error("no luck") } }`,
    "future.js": `export default { version: 2, title: "Future", draw() {} }`,
    "broken.js": `export default {`,
  };
  await view(
    ["examples/trace_me.pl", ...Object.entries(plugins).flatMap(([name, code]) => ["--plugin", written(name, code)])],
    "#node=0&event=53",
  );
  await reads("#views .view", "0 prune 1..2");
  for (const [tab, problem] of Object.entries({
    Throws: /no luck/,
    "future.js": /version 2 .* has version 1/,
    "broken.js": /did not load/,
  })) {
    await page.click(`role=tab[name='${tab}']`);
    await reads("#views .problem", problem);
  }
});

pageTest("an exported page opens from its file, with its plug-in and its chains", async ({ page, reads, texts }) => {
  await page.goto(exported("examples/queens.pl", "-g", "count(6)", ...CHESSBOARD, "--node", "2"));
  await reads(".sentence", /^Trying Rows\[2\] = 3/);
  await page.waitForSelector("#views svg text");
  await page.click("role=tab[name='Domains']");
  await page.click("#views [title^='Rows[4] lost earlier: 4']");
  await reads(".why-step b", "Rows[4] cannot be 4");
  assert.deepEqual(await texts(".why-step b"), ["Rows[4] cannot be 4", "Rows[1] is 1"]);
  await page.locator(".why-step b").first().click();
  await reads(".line[aria-current=true]", /Row \+ Gap #\\= Other/);
  await page.click("role=tab[name='Output']");
  await reads(".output", "4\n");
  assert.equal(await page.locator(".banner").count(), 0);
});

pageTest("an exported page says what it left out", async ({ page, reads }) => {
  await page.goto(exported("examples/queens.pl", "-g", "count(8)", "--max-page-size", "300KiB") + "#node=400");
  await reads(".banner", /^The events of \d+ nodes are left out/);
  await reads(".step .problem", /left out of the page/);
});

pageTest("a saved trace opens, whole or of one node", async ({ view, reads }) => {
  await view([written("whole.json", solve("trace", "examples/trace_me.pl", "--format", "json"))], "#node=0&event=53");
  await reads(".sentence", "X lost 4 because Y cannot be 8.");
  await reads(".line[aria-current=true]", /element/);
  await view([written("one.json", solve("trace", "examples/queens.pl", "--node", "7", "--format", "json"))], "#node=7");
  await reads(".where b", /Node 7/);
  await reads("#views .name", /^Rows/);
});

test("the viewer ends when its terminal closes", { timeout: 60_000 }, async () => {
  const server = await serve("examples/trace_me.pl");
  assert.equal(await server.stop("SIGHUP"), 0);
});

async function showsMarkupAsText({ page, reads }) {
  await reads("#views .name", /<img src=x onerror=alert\(1\)>/);
  await reads(".line code", /<\/script><img src=x/);
  await reads(".objective span", /<\/script><b>bold/);
  await page.locator("#views button.value").first().click();
  await page.locator(".why-step b").first().click();
  await reads(".sentence", /^'?<img src=x onerror=alert\(1\)>'? lost 3/);
  await reads(".step q", "<i>name</i>");
  await page.click("role=tab[name='Output']");
  await reads(".output", /^<script>alert\(2\)<\/script><!-- 2/);
  assert.deepEqual([await page.locator("img").count(), await page.locator("script").count()], [0, 2]);
  assert.equal(await page.title(), "markup.mzn · Demonscope");
}

pageTest("markup in a model's names and output is text", async (tools) => {
  await tools.view([`${models}/markup.mzn`]);
  await showsMarkupAsText(tools);
});

pageTest("markup is text in an exported page too", async (tools) => {
  await tools.page.goto(exported(`${models}/markup.mzn`, "--node", "0"));
  await showsMarkupAsText(tools);
});

pageTest("the header names the dialect, and gives the reason, also for a saved trace", async ({ page, view, reads }) => {
  const trace = written("dialect.json", solve("trace", "examples/trace_me.pl", "--format", "json"));
  for (const model of ["examples/trace_me.pl", trace]) {
    await view([model]);
    await reads("#dialect", "Dialect: sicstus3");
    await page.click("#dialect");
    assert.match(await page.textContent(".banner.dialect"), /domain\/3 \(examples\/trace_me\.pl:2\)/);
  }
});
