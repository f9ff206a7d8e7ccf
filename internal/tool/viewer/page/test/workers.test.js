import assert from "node:assert/strict";
import { pageTest } from "./harness.js";

pageTest("each finding has its strategy and its worker, and leads to that worker's node", async ({ page, view, reads, texts }) => {
  await view(["examples/plugins/house.mzn", "-f", "-p", "3"], "");
  await page.waitForSelector(".phase.solved");
  await reads(".sentence", /gives a solution with finish = 22, the run's best, found by “.+” on worker \d/);
  await page.click("role=tab[name='Strategies']");
  await reads(".findings .bound", "bound 22");
  assert.deepEqual([...new Set(await texts(".shares td:nth-child(2)"))].sort(), ["0", "1", "2"]);

  const best = page.locator(".findings tr:has(.granted)").first();
  const [, worker, what, , node] = await best.locator("td").allTextContents();
  const other = String(1 + (Number(worker) % 2));
  await page.selectOption("#worker", other);
  await page.waitForURL(`**/worker/${other}/`);
  await page.waitForSelector(".phase.solved");
  await page.click("role=tab[name='Strategies']");
  await page.click(`.findings tr:has(td:nth-child(2):text-is('${worker}')):has-text('${what}') button`);
  await page.waitForURL(new RegExp(`/worker/${worker}/#node=${node.replaceAll(",", "")}$`));
  await reads(".sentence", new RegExp(`gives a solution with finish = ${what.replace("solution ", "")}\\b`));
  assert.equal(await page.inputValue("#worker"), worker);
});

pageTest("a solution that threads enumerate is shown though it has no node", async ({ page, view, reads }) => {
  await view(["examples/queens.mzn", "-D", "n=6", "-a", "-p", "2"], "");
  await reads("#views [aria-selected=true]", "Solution");
  await page.click("#views [title^='queen[1] is 2']");
  await reads(".changes li", /^queen\[1\] 2 → /);
});
