import assert from "node:assert/strict";
import { models } from "./browser.js";
import { pageTest } from "./harness.js";

const CURRENT_LINE = ".line[aria-current=true]";

pageTest("event 53 of the paper's first example says why X lost 4", async ({ page, view, reads, texts }) => {
  await view(["examples/trace_me.pl"]);
  for (let event = 1; event <= 53; event++) await page.keyboard.press(".");
  await reads(".sentence", "X lost 4 because Y cannot be 8.");
  assert.deepEqual([await texts(".term .picked"), await texts(".term .cited")], [["X"], ["Y"]]);
  await reads(CURRENT_LINE, /4.*element\(X, \[2,4,3,8\], Y\)/);
  await reads(".block[aria-selected=true]", "53X: 1..2,4 → 1..2");
  await reads(".algorithm .rule", /^The index cannot pick an entry/);
  assert.deepEqual(await texts("#views .variable .now"), ["4"]);
  await page.waitForURL(/#node=0&event=53$/);

  await page.keyboard.press(",");
  await reads(".sentence", "X is about to lose 4 because Y cannot be 8.");
  await page.keyboard.press("k");
  await reads(".sentence", /^Y lost 5\.\.6 because/);
});

pageTest("blocks fold and filter", async ({ page, view, reads, texts }) => {
  await view(["examples/trace_me.pl"]);
  await page.fill("#filter", "cannot be 8");
  await reads(".block", /post element/);
  assert.deepEqual(await texts(".block .margin"), ["23", "34", "49", "53"]);
  await page.locator(".block.prune .twisty").click();
  await reads(".block.prune_because", "51because Y cannot be 8");
  await page.locator(".block .twisty").first().click();
  assert.deepEqual(await texts(".block .margin"), ["23"]);
});

pageTest("the paper's second example shows its Hall set and its conflict", async ({ page, view, reads, texts }) => {
  await view(["examples/explain_me.pl"]);
  await reads("figcaption b", /Hall set: X2, X3, X4 and X5 are 4 variables with only 2 values, 1\.\.2/);
  assert.deepEqual(await texts(".vertex.crowded"), ["X2", "X3", "X4", "X5", "1", "2"]);
  assert.ok(await page.locator(".hall-set").isVisible());
  assert.equal(await page.locator(".arc.matched").count(), 2);
  await reads(".line.conflicting", /all_distinct/);
});

pageTest("a removed value leads to its line in a MiniZinc model", async ({ page, view, reads }) => {
  await view(["examples/queens.mzn", "-D", "n=6"], "#node=2");
  await page.click("#views [title^='queen[4] lost earlier: 4']");
  await reads(".why h2", /^Why can queen\[4\] not be 4\?/);
  await page.locator(".why-step b").first().click();
  await reads(".sentence", "queen[4] lost 4 because queen[1] is 1.");
  await reads(CURRENT_LINE, /9.*queen\[i\] \+ i != queen\[j\] \+ j/);
  await reads(".step .term", /^queen\[1\] \+ 1 != queen\[4\] \+ 4|^queen\[1\] - 1 != queen\[4\] - 4/);
  await page.click("text=as compiled");
  await reads(".term .picked", "queen[4]");
  await page.locator(".why-step b").last().click();
  await reads(".sentence", /because the search tries queen\[1\] = 1/);
  await reads(CURRENT_LINE, /solve ::/);
});

pageTest("a model without a solution opens on its conflict, which is marked in the source", async ({ page, view, reads, texts }) => {
  await view(["examples/timetable.mzn"], "");
  await reads(".conflict h2", /These \d constraints cannot hold together/);
  await page.click("#source header .tool");
  await reads(".line", /^1/);
  const lines = (await texts(".conflict .link")).map((place) => place.split(":")[1]);
  await page.waitForFunction((count) => document.querySelectorAll(".conflicting").length === count, lines.length);
  assert.deepEqual(await texts(".conflicting .margin"), lines);
});

pageTest(
  "wide domains are exact intervals, and a linear constraint shows its arithmetic",
  async ({ page, view, reads, texts, goToMethod }) => {
    await view([`${models}/wide.pl`]);
    await reads("#views .domain-text", "0..499999999, 500000001..833329999");
    assert.equal((await texts("#views .domain-text"))[2], "1..1000000000000000000, 1000000000000000002..2000000000000000000");
    await page.click("#views .variable:nth-child(3) button.piece");
    await reads(".why-step b", "Z cannot be 1000000000000000001");
    await page.click("role=tab[name='Blocks']");
    await goToMethod("lower_max");
    await reads(".derivation", "3·X + 2·Y ≤ 2500000000 The other terms come to at least 10002, so 3·X ≤ 2499989998.");
  },
);

pageTest("the values of an enum have their names", async ({ page, view, reads, texts, goToMethod }) => {
  await view([`${models}/colours.mzn`], "#node=1");
  await reads(".sentence", /^Trying paint\[\d\] = red/);
  await goToMethod("exclude_value");
  await page.keyboard.press("j");
  await reads(".sentence", /^paint\[\d\] lost red because paint\[\d\] is red/);
  assert.deepEqual(await texts("#views .variable:first-child .value"), ["red", "green", "blue"]);
});

pageTest("a grid has its clues", async ({ view, reads, texts }) => {
  await view([`${models}/clues.pl`]);
  await reads(".square.given", "7");
  assert.deepEqual(await texts(".square.given, .square > b"), ["7", "8", "9", "8", "9", "7", "9", "7", "8"]);
});

pageTest("cumulative and disjunctive show their tasks and the profile", async ({ page, view, reads, texts, goToMethod }) => {
  await view(["examples/plugins/house.mzn"], "#node=4");
  await goToMethod("delay_start");
  assert.deepEqual(await texts(".task.target text"), ["start[chimney]"]);
  assert.deepEqual(await texts(".task.cited:not(.target) text"), ["start[roof]", "start[floors]"]);
  await reads(".capacity", "limit 5");
  assert.ok((await page.locator(".load").count()) > 1);
  await page.evaluate(() => (location.hash = "node=36"));
  await reads(".where b", /Node 36/);
  await goToMethod("edge_finding disjunctive");
  await reads(".capacity", "limit 1");
});

pageTest("circuit shows its graph", async ({ page, view, reads, goToMethod }) => {
  await view([`${models}/tour.pl`], "#node=3");
  await goToMethod("prevent_subtour");
  await reads("figcaption b", "The chain 1 → 2 → 3 → 4.");
  assert.deepEqual([await page.locator(".circuit .arc.matched").count(), await page.locator(".circuit .arc.removed").count()], [3, 1]);
});
