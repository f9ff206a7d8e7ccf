import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { models, scratch, solve } from "./browser.js";
import { pageTest } from "./harness.js";

const QUEENS = ["examples/queens.pl", "-g", "count(8)"];
const TAB = "role=tab[name='Dashboard']";

const figure = (title) => `figure[aria-label='${title}']`;
const heading = (title) => `${figure(title)} figcaption b`;

async function showsTheCountsOfQueens({ page, reads, texts }) {
  const table = solve("profile", ...QUEENS);
  const [, wakeups, idle, prunings] = table.match(/([\d,]+) +([\d.]+)% +([\d,]+) +[\d,]+ +\(total\)/);
  await page.click(TAB);
  await reads(heading("Nodes"), table.match(/([\d,]+) nodes/)[1]);
  await reads(heading("Wake-ups"), wakeups);
  await reads(heading("Prunings"), prunings);
  await reads(heading("Idle wake-ups"), `${Math.round(idle)}%`);
  assert.equal(await page.locator(figure("Objective")).count(), 0);

  await reads(`${figure("Wake-ups")} li`, /^3\d%line \d+Row .*#\\=/);
  const line = (await texts(`${figure("Wake-ups")} li code`))[0];
  await page.click(`${figure("Wake-ups")} li button`);
  await page.waitForFunction((text) => document.querySelector(".line[aria-current=true]")?.textContent.includes(text), line);

  await page.selectOption("[aria-label='Divide the work']", "demon");
  await reads(`${figure("Wake-ups")} li`, "100%binary_ne");
  assert.deepEqual(await texts(`${figure("Prunings")} li code`), ["binary_ne", "search", "post"]);
}

pageTest("the dashboard has the profile's counts, by line and by demon", async (tools) => {
  await tools.view(QUEENS);
  await showsTheCountsOfQueens(tools);
});

pageTest("an exported page has the dashboard", async (tools) => {
  const file = join(scratch, "dashboard.html");
  solve("view", ...QUEENS, "-o", file);
  await tools.page.goto(pathToFileURL(file).href);
  await showsTheCountsOfQueens(tools);
});

pageTest("the dashboard follows a run, reads out a moment, and ends on the final counts", async ({ page, view, reads, texts }) => {
  await view([`${models}/endless.pl`, "--max-nodes", "1000"]); // It goes on counting past the tree.
  await page.click(TAB);
  await reads(heading("Objective"), "18");
  for (let change = 0; change < 2; change++) {
    const [before] = await texts(heading("Nodes"));
    await reads(heading("Nodes"), new RegExp(`^(?!${before}$)`));
  }
  await page.click("text=Stop");
  await page.waitForSelector(".phase:not(.running)");
  const { answer } = await page.evaluate(async () => JSON.parse((await (await fetch("api/report")).text()).trim().split("\n").at(-1)));
  await reads(heading("Nodes"), (answer.nodes - 1 + answer.beyond).toLocaleString("en"));

  await page.hover(`${figure("Wake-ups")} .plot`);
  await reads(heading("Nodes"), /^[\d,]+\/s$/);
  assert.equal(await page.locator(".plot .pointed").count(), 5);
  await page.mouse.move(0, 0);
  await reads(heading("Nodes"), /^[\d,]+$/);
});

pageTest("the dashboard's colours follow the theme", async ({ page, view }) => {
  await view(QUEENS);
  await page.click(TAB);
  const fill = () =>
    page
      .locator(`${figure("Wake-ups")} .area`)
      .first()
      .evaluate((area) => getComputedStyle(area).fill);
  assert.equal(await fill(), "rgb(47, 111, 223)");
  await page.emulateMedia({ colorScheme: "dark" });
  await page.waitForFunction(() => getComputedStyle(document.documentElement).backgroundColor === "rgb(13, 16, 23)");
  assert.equal(await fill(), "rgb(91, 147, 247)");
});

pageTest("a saved trace has no dashboard", async ({ page, view, texts }) => {
  const file = join(scratch, "dashboard.json");
  writeFileSync(file, solve("trace", "examples/trace_me.pl", "--format", "json"));
  await view([file]);
  await page.waitForSelector(".phase.saved");
  assert.deepEqual(await texts("#views [role=tab]"), ["Domains", "Sizes"]);
});
