import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { models, scratch, solve } from "./browser.js";
import { pageTest } from "./harness.js";

const cell = (name) => `#views [title^='${name} is']`;

pageTest("a click on a cell of the solved ward tells why not", async ({ page, view, reads, texts }) => {
  await view(["examples/ward.mzn"], "");
  const shift = await page.textContent(cell("roster[Di,5]"));
  await page.click(cell("roster[Di,5]"));
  assert.equal(await page.inputValue("#wish"), `roster[Di,5] != ${shift}`);
  await reads(".why-not h2", "It is possible.");
  await reads(".changes li:has-text('roster[Di,5]')", new RegExp(`${shift} → (?!${shift})`));
  assert.deepEqual(await texts("#views .proposed"), await texts(".changes b"));

  await page.click(".offers >> text=Night");
  await reads(".why-not h2", /^No solution grants it/);
  assert.deepEqual(await texts(".culprits b"), ["cover ", "a senior at night "]);
  assert.ok((await page.locator(".repair li").count()) > 0);
  await reads(".reasoning", /the wish/);
  assert.deepEqual(await texts(".conflicting .margin"), ["10", "11"]);
  assert.equal(await page.textContent(cell("roster[Di,5]")), shift);

  await page.click("text=How did this search lose that value?");
  await reads(".why h2", /^Why can roster\[Di,5\] not be Night\?/);
  await reads(".why-step b", /^roster\[Di,5\]/);

  await page.click("role=tab[name='Why not']");
  await page.fill("#wish", "roster[Zed,5] = Night");
  await page.keyboard.press("Enter");
  await reads(".why-not .problem", /Zed/);
});

pageTest("a wish of a schedule has its price", async ({ page, view, reads }) => {
  await view(["examples/plugins/house.mzn"], "");
  await page.waitForSelector(".phase.solved");
  await reads(".sentence", /finish = 22/);
  await page.click(cell("finish"));
  await page.click(".offers >> text=more");
  await reads(".prices li", /^finish 22 → 23 \(\+1\)/);
  await reads(cell("finish"), "23");
});

pageTest("a wish stays near the solution that is on show", async ({ page, view, reads }) => {
  await view(["examples/queens.mzn", "-D", "n=6", "-a"], "");
  await page.waitForSelector(".phase.solved");
  await reads(cell("queen[1]"), "2");
  await page.keyboard.press("n");
  await reads(cell("queen[1]"), "3");
  await page.click(cell("queen[1]"));
  await reads(".changes li", /^queen\[1\] 3 → /);
});

pageTest("an exported page, which cannot search, keeps the chains of a solution's removed values", async ({ page, reads, texts }) => {
  const file = join(scratch, "colours.html");
  solve("view", `${models}/colours.mzn`, "-o", file);
  await page.goto(pathToFileURL(file).href);
  await reads(".sentence", /gives a solution/);
  await page.locator("#views button.value").first().click();
  await reads(".why-step b", /^paint\[1\]/);
  assert.ok(!(await texts("[role=tab]")).includes("Why not"));
});

pageTest("a Prolog program's solution takes a wish too", async ({ page, view, reads }) => {
  await view(["examples/meetings.pl"], "");
  await page.waitForSelector(".phase.solved");
  await reads(cell("Demo"), "16");
  await page.click(cell("Demo"));
  await page.click(".offers >> text=less");
  await reads(".why-not h2", /^No solution grants it/);
  await reads(".culprits li", /meetings\.pl:\d+/);
});
