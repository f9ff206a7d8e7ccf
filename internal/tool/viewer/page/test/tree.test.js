import assert from "node:assert/strict";
import { models } from "./browser.js";
import { pageTest } from "./harness.js";

const QUEENS = ["examples/queens.pl", "-g", "count(6)"];

pageTest("keys, the pointer and the address move through the tree", async ({ page, view, reads }) => {
  await view(QUEENS);
  await reads(".totals", /78 nodes.*36 failures.*4 solutions/);
  for (const [key, sentence] of [
    ["ArrowDown", /^Trying Rows\[1\] = 1 leaves/],
    ["ArrowRight", /^Trying Rows\[1\] ≠ 1 leaves/],
    ["n", /gives a solution/],
    ["r", /^Posting/],
  ]) {
    await page.keyboard.press(key);
    await reads(".sentence", sentence);
  }
  await page.fill("#node-number", "3");
  await page.keyboard.press("Enter");
  await page.waitForURL(/#node=3$/);
  await page.keyboard.press("ArrowUp");
  await page.waitForURL(/#node=2$/);
  await page.goBack();
  await reads(".where b", /Node 3/);

  await page.keyboard.press("f");
  const box = await page.locator("canvas").boundingBox();
  for (let x = 30; !(await page.locator(".tip", { hasText: "The root" }).count()); x += 12) {
    assert.ok(x < box.width, "the root is not at the top");
    await page.mouse.move(box.x + x, box.y + 24);
  }
  await page.mouse.down();
  await page.mouse.up();
  await reads(".where b", /Root/);

  await page.evaluate(() => (location.hash = "node=999"));
  await reads(".notice", "There is no node 999.");
});

pageTest("failed subtrees fold, and the tree pans and zooms", async ({ page, view }) => {
  await view(QUEENS);
  await page.waitForSelector(".phase.solved");
  const picture = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => done(document.querySelector("canvas").toDataURL()))));
  const pictures = [await picture()];
  assert.ok(Number(await page.getAttribute("canvas", "data-slots")) < 20);
  await page.keyboard.press("u");
  await page.waitForSelector("canvas[data-slots='40']");
  pictures.push(await picture());
  await page.mouse.move(300, 200);
  await page.mouse.wheel(0, -300);
  await page.waitForTimeout(100);
  pictures.push(await picture());
  await page.mouse.down();
  await page.mouse.move(380, 230, { steps: 3 });
  await page.mouse.up();
  pictures.push(await picture());
  assert.equal(new Set(pictures).size, 4);
  await page.keyboard.press("f");
  assert.equal(await picture(), pictures[1]);
});

pageTest("the tree grows while the search runs, with its objective, until it is stopped", async ({ page, view, reads }) => {
  await view([`${models}/endless.pl`]);
  await page.waitForSelector(".objective .point");
  const nodes = Number(await page.getAttribute("canvas", "data-nodes"));
  await page.waitForFunction((before) => document.querySelector("canvas").dataset.nodes > before, nodes);
  await page.keyboard.press("n");
  await reads(".sentence", /gives a solution/);
  await page.click("text=Stop");
  await page.waitForSelector(".phase:not(.running)");
});

pageTest("sizes follow the branch, and the cost sorts and heats the source", async ({ page, view, reads, texts }) => {
  await view(QUEENS, "#node=1");
  await page.click("role=tab[name='Sizes']");
  await reads(".space", "47K");
  assert.deepEqual((await texts(".size")).slice(0, 4), ["6", "·", "6", "4"]);

  await page.click("role=tab[name='Cost']");
  const wakeups = async () => (await texts(".cost td:nth-child(4)")).map((text) => Number(text.replace(",", "")));
  await page.click("th >> text=Wake-ups");
  const descending = await wakeups();
  assert.ok(descending[0] > descending[1] && descending.every((count, i) => i === 0 || count <= descending[i - 1]));
  await page.click("th >> text=Wake-ups");
  assert.deepEqual(await wakeups(), descending.toReversed());
  await page.locator(".cost tbody tr").last().click();
  await reads(".line[aria-current=true]", /^\d+%.*#\\=/);
});

pageTest("the theme follows the system until it is switched", async ({ page, view }) => {
  const desk = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  await page.emulateMedia({ colorScheme: "dark" });
  await view(QUEENS);
  assert.equal(await desk(), "rgb(13, 16, 23)");
  await page.click("[aria-label^='Switch between']");
  assert.equal(await desk(), "rgb(238, 240, 245)");
});
