// The page's one way to its data: the server, or in an exported page the answers that it holds.

import type { PageData } from "./wire";

export const page: PageData = JSON.parse(document.getElementById("data")!.textContent!);
export const exported = page.answers !== undefined;

export interface Asking {
  signal?: AbortSignal;
  /** Hears which node a replay has reached. */
  progress?(node: number): void;
}

export const holds = (request: string) => !page.answers || Object.hasOwn(page.answers, request);

async function respond(request: string, signal?: AbortSignal): Promise<Response> {
  if (!holds(request)) throw new Error("This was left out of the page. Run solve view on the model to see it.");
  if (page.answers) {
    const packed = Uint8Array.from(atob(page.answers[request]), (byte) => byte.charCodeAt(0));
    return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
  }
  const response = await fetch(`api/${request}`, { signal }).catch((error) => {
    throw signal?.aborted ? error : new Error("The viewer has ended. Run solve view again to go on.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function* linesOf(response: Response) {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let line = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const [rest, ...later] = read.value.split("\n");
    line += rest;
    for (const next of later) {
      yield line;
      line = next;
    }
  }
}

export async function ask<Answer>(request: string, { signal, progress }: Asking = {}): Promise<Answer> {
  let last: { answer?: Answer; error?: string; progress?: number } = {};
  for await (const line of linesOf(await respond(request, signal))) {
    last = JSON.parse(line);
    if (last.progress !== undefined) progress?.(last.progress);
  }
  signal?.throwIfAborted();
  if (last.answer === undefined) throw new Error(last.error ?? "The viewer has ended before it could answer.");
  return last.answer;
}

export async function askNodes(first: number, end: number): Promise<ArrayBuffer> {
  return (await respond(exported ? "nodes" : `nodes?first=${first}&end=${end}`)).arrayBuffer();
}

export const sourceRequest = (file: string) => `source?file=${exported ? file : encodeURIComponent(file)}`;
