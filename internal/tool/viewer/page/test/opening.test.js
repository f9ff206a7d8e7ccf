import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { models, scratch, solve } from "./browser.js";
import { pageTest } from "./harness.js";

const CHOSEN = "";

/** Counts the elements that lie partly outside their pane. */
const cutOff = (page, selector) =>
  page.locator(selector).evaluateAll((elements) => {
    const pane = elements[0].closest(".pane").getBoundingClientRect();
    return elements.map((element) => element.getBoundingClientRect()).filter((box) => box.right > pane.right || box.bottom > pane.bottom)
      .length;
  });

pageTest("a roster opens whole on its solution, and its cost has the model's names", async ({ page, view, reads, texts }) => {
  await view(["examples/ward.mzn"], CHOSEN);
  await reads(".sentence", /gives a solution/);
  await page.waitForFunction(() => document.querySelectorAll("#views .square.solved").length === 8 * 14);
  assert.deepEqual(await texts("#views .of-row"), ["Ann", "Bob", "Cy", "Di", "Ed", "Flo", "Gus", "Hal"]);
  assert.deepEqual((await texts("#views .square")).slice(0, 3), ["Off", "Off", "Off"]);
  assert.equal(await cutOff(page, "#views .square"), 0);

  await page.click("role=tab[name='Cost']");
  await reads(".cost tr:has-text('at most 5 nights') code", "forall(n in Nurse)(count(roster[n,..], Night) <= 5)");
  for (const twisty of await page.locator(".cost .twisty").all()) await twisty.click();
  assert.doesNotMatch(await page.textContent(".cost"), /int_(lin|eq|ne)|bool_|fzn_|X_INTRODUCED/);
});

pageTest("an exported page opens on its best solution", async ({ page, reads }) => {
  const file = join(scratch, "house.html");
  solve("view", "examples/plugins/house.mzn", "-o", file);
  await page.goto(pathToFileURL(file).href);
  await reads(".sentence", /gives a solution with finish = 22, the run's best/);
});

pageTest("a schedule is shown as bars, and a circuit as a route", async ({ page, view, reads }) => {
  await view(["examples/plugins/house.mzn"], CHOSEN);
  await reads(".lane:has-text('start[walls]') .domain-text", /^\d+–\d+$/);
  await view([`${models}/tour.pl`], CHOSEN);
  await reads(".route", /^1 → (\d → )+1$/);
  assert.equal(await page.locator(".route button").count(), await page.locator(".solved-list .square").count());
});

pageTest("an unfinished search opens where it is stuck, and shows its shape", async ({ page, view, reads }) => {
  await view([`${models}/stuck.mzn`, "--max-nodes", "5000"], CHOSEN);
  await reads(".stuck h2", /^No solution in/);
  await page.click("text=Stop");
  await page.waitForSelector(".phase.stopped");
  await reads(".stuck p", /Most often it decides hole\[\d+\]/);
  await reads(".stuck li", /^100%forall\(i, j in 1\.\.14.*a hole each/);
  await reads(".sentence", /^Trying hole\[/);
  await reads(".line[aria-current=true]", /a hole each/);
  assert.ok(Number(await page.getAttribute("canvas", "data-slots")) > 5);
  await page.waitForFunction(() => document.querySelectorAll("#views .square:not(.given)").length === 40 * 7);
  assert.equal(await cutOff(page, "#views .square"), 0);
});

pageTest("the picture of an overload shows what does not fit", async ({ page, view, reads }) => {
  for (const [goal, sentence] of [
    ["crowded", "From 0 to 6 these tasks need 6 + 6 + 6 + 6 + 6 = 30 of the resource, which has 6 × 4 = 24."],
    ["one_at_a_time", "No two of these tasks fit side by side. They last 3 + 3 + 3 = 9, but from 0 to 8 there is time for 8."],
    ["too_tall", "The task B alone takes 5, and the limit is 4."],
  ]) {
    await view([`${models}/overload.pl`, "-g", goal], CHOSEN);
    await reads("#algorithm .failing", sentence);
    assert.ok(await page.locator(".tasks .load.over").isVisible());
    await reads("#views [aria-selected=true]", "Conflict");
  }
});

pageTest("the best solution is shown though it came after the tree was full", async ({ page, view, reads }) => {
  await view(["examples/plugins/house.mzn", "--max-nodes", "5"], CHOSEN);
  await reads("#views [aria-selected=true]", "Solution");
  await page.waitForSelector(".phase.solved");
  await reads("#views .scalar button", "22");
});
