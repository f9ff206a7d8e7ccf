import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { models, scratch, solve } from "./browser.js";
import { pageTest } from "./harness.js";

// Node 1 tries d = 1, node 2 an idle variable, and node 3 fails. Node 4 follows from its nogood, below node 1.
const PIGEONS = [`${models}/pigeons.fzn`, "--learn"];

async function followsTheNogood({ page, reads, texts }) {
  await reads(".where b", /Node 4/);
  await page.fill("#filter", "demands");
  await reads(".block.begin_node", /a nogood demands a/);
  await page.fill("#event-number", "0");
  await page.keyboard.press("Enter");
  await reads(".sentence", /^A nogood demands a .*, which fails/);

  await page.getByLabel("Next pruning").click();
  await reads(".sentence", /^a lost 2 because/);
  await page.click(".step .ask");
  await reads(".why-step .origin", /learnt at node 3 from pigeons.fzn:7, 8, 9/);

  await page.click(".step .learnt-at button");
  await reads(".where b", /Node 3/);
  await reads(".lesson .statement", /^Node 3 shows that these cannot all hold: a = 2/);
  await reads(".lesson .sources", /^From pigeons.fzn:7, 8, 9\..*jumps back to node 1,/);
  assert.deepEqual((await texts(".implication.fact b")).sort(), (await texts(".lesson .statement b")).sort());
  assert.equal(await page.locator(".implication.clash").count(), 1);
  await reads(".line.taught .margin", "7");
  assert.deepEqual(await texts(".line.taught .margin"), ["7", "8", "9"]);
  await page.waitForFunction(() => document.querySelector("canvas").dataset.backjumps > 0);

  await page.click(".implication.clash");
  await reads(".step .kind", "conflict");
  await reads(".line[aria-current=true] .margin", "9");
}

pageTest("a pruning by a nogood leads to its conflict, its graph and its lines", async (tools) => {
  await tools.view(PIGEONS, "#node=4");
  await followsTheNogood(tools);
  await tools.page.getByRole("tab", { name: "Cost" }).click();
  await tools.reads(".conflict-lines", /conflicts?:pigeons.fzn:\d+ \d+%/);
});

pageTest("so it does in a saved trace", async (tools) => {
  const file = join(scratch, "pigeons.json");
  writeFileSync(file, solve("trace", ...PIGEONS, "--format", "json"));
  await tools.view([file], "#node=4");
  await followsTheNogood(tools);
});

pageTest("so it does in an exported page", async (tools) => {
  const file = join(scratch, "pigeons.html");
  solve("view", ...PIGEONS, "-o", file);
  await tools.page.goto(`${pathToFileURL(file).href}#node=4`);
  await followsTheNogood(tools);
});

pageTest("a search that does not learn has no tab for nogoods", async ({ view, reads, texts }) => {
  await view([PIGEONS[0], "--learn=false"], "#node=3");
  await reads(".where b", /Node 3/);
  assert.deepEqual(await texts(".step .ask"), ["Why does it fail?"]);
  assert.ok(!(await texts("[role=tab]")).includes("Nogood"));
});
