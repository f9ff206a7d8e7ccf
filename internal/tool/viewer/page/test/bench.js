// Measures the viewer on a tree of over a million nodes. Memory is read from /proc, so it needs Linux.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { launch, serve, solve } from "./browser.js";

const MODEL = ["examples/queens.pl", "-g", "count(13)"];
const RUNS = 3;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const peakMemory = (pid) => 1024 * Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1]);

function plainRun() {
  const statistics = solve(...MODEL, "-s");
  return { nodes: Number(statistics.match(/nodes=(\d+)/)[1]), ms: 1000 * Number(statistics.match(/solveTime=([\d.]+)/)[1]) };
}

/** The time from the start of loading until a frame with that many nodes is on the screen. */
async function firstPaint(page, address, nodes) {
  await page.goto("about:blank");
  await page.goto(`${address}#node=0`, { waitUntil: "commit" });
  await page.waitForFunction((nodes) => document.querySelector("canvas")?.dataset.nodes >= nodes, nodes);
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now()))));
}

/** Pans to and fro for a second, once in every frame. */
function framesPerSecond(page) {
  return page.evaluate(async () => {
    const [canvas, started] = [document.querySelector("canvas"), performance.now()];
    let frames = 0;
    for (; performance.now() - started < 1000; frames++) {
      canvas.dispatchEvent(new WheelEvent("wheel", { deltaX: frames % 20 < 10 ? 15 : -15, cancelable: true }));
      await new Promise(requestAnimationFrame);
    }
    const rate = (1000 * frames) / (performance.now() - started);
    const before = canvas.toDataURL();
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaX: 15, cancelable: true }));
    await new Promise(requestAnimationFrame);
    if (canvas.toDataURL() === before) throw new Error("a frame of panning has not changed the picture");
    return rate;
  });
}

/** With every node unfolded, from the whole tree in view down to single nodes. */
async function slowestPanning(page) {
  const rates = [];
  await page.click("#fold-failures");
  for (let zoom = 0; zoom < 5; zoom++) {
    rates.push(await framesPerSecond(page));
    for (let doubling = 0; doubling < 4; doubling++) await page.keyboard.press("+");
  }
  return Math.min(...rates);
}

/** The time from asking for a node until it shows, and how many different states of progress showed meanwhile. */
function openNode(page, node) {
  return page.evaluate(async (node) => {
    const [started, progress] = [performance.now(), new Set()];
    location.hash = `node=${node}`;
    while (!document.querySelector(".sentence") || document.querySelector("#node-number").value !== String(node)) {
      await new Promise((resolve) => setTimeout(resolve, 4));
      progress.add(document.querySelector(".step progress")?.value);
    }
    await new Promise(requestAnimationFrame);
    return { ms: performance.now() - started, updates: [...progress].filter(Boolean).length };
  }, node);
}

const { nodes } = plainRun();
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1440, height: 820 } });

const server = await serve(...MODEL);
const livePaint = await firstPaint(page, server.address, 1);
await page.waitForSelector(".phase.solved");
const wholePaint = await firstPaint(page, server.address, nodes);
const bytesPerNode = peakMemory(server.pid) / nodes;

const [plain, opened] = [[], []];
for (let run = 0; run < RUNS; run++) {
  plain.push(plainRun().ms);
  opened.push(await openNode(page, nodes - run));
}
const detail = median(opened.map(({ ms }) => ms));
const panning = await slowestPanning(page);

console.log(`${nodes} nodes; ${cpus().length} × ${cpus()[0].model}; Chromium ${browser.version()} without a GPU`);
await browser.close();
await server.stop();

const results = [
  ["first paint while the search runs, ms", livePaint, "at most", 2000],
  ["first paint of the whole tree, ms", wholePaint, "at most", 2000],
  ["panning at the slowest zoom, frames a second", panning, "at least", 30],
  ["the whole process's peak memory, bytes a node", bytesPerNode, "at most", 100],
  [`the last node's detail, ms (plain run: ${median(plain).toFixed(0)})`, detail, "at most", 1.2 * median(plain) + 200],
  ["steps of progress shown meanwhile", median(opened.map(({ updates }) => updates)), "at least", 1],
];
for (const [what, measured, bound, limit] of results) {
  const isMet = bound === "at most" ? measured <= limit : measured >= limit;
  console.log(`${what.padEnd(48)}${measured.toFixed(0).padStart(6)}   ${bound} ${limit.toFixed(0)}${isMet ? "" : "   MISSED"}`);
  if (!isMet) process.exitCode = 1;
}
