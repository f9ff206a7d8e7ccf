// What the tests and the benchmark share: a fresh build of solve, and Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = resolve(fileURLToPath(new URL(".", import.meta.url)), "../../../../..");
export const models = "internal/tool/viewer/page/test/models";

export const scratch = mkdtempSync(join(tmpdir(), "demonscope-viewer-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** SOLVE names a build to use in place of a fresh one. */
const program = process.env.SOLVE ?? join(scratch, "solve");
if (!process.env.SOLVE) execFileSync("go", ["build", "-o", program, "./cmd/solve"], { cwd: root, stdio: "inherit" });

export function launch() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("install Chromium (Debian: chromium), or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Runs solve to its end, and returns its standard output. */
export function solve(...args) {
  return execFileSync(program, args, { cwd: root, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 30 });
}

export async function serve(...args) {
  const server = spawn(program, ["view", ...args], { cwd: root, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(server, "exit");
  const kill = () => server.kill();
  process.on("exit", kill);
  const failed = exited.then(([status]) => Promise.reject(new Error(`solve view ended with status ${status}`)));
  const [address] = await Promise.race([once(createInterface(server.stdout), "line"), failed]);
  async function stop(signal = "SIGINT") {
    process.off("exit", kill);
    server.kill(signal);
    return (await exited)[0];
  }
  return { address, pid: server.pid, stop };
}
