import type { WhyStep } from "../wire";

export interface Box {
  step: WhyStep;
  /** Layer 0 has the conflict. A premise stands in a later layer than any step that needs it. */
  layer: number;
  place: number;
  premises: Box[];
  users: Box[];
}

const mean = (boxes: readonly Box[]) => boxes.reduce((sum, { place }) => sum + place, 0) / boxes.length;

/** Makes one step of the nogood's facts that the same steps need, if they are many. Its reason lists them. */
export function withFactsJoined(steps: readonly WhyStep[]): WhyStep[] {
  const FEWEST = 3;
  const users = new Map(steps.filter(({ ground }) => ground === "supposition").map(({ key }) => [key, ""]));
  for (const { key, premises } of steps) {
    for (const premise of premises) if (users.has(premise)) users.set(premise, `${users.get(premise)} ${key}`);
  }
  const groups = new Map<string, WhyStep[]>();
  for (const step of steps) {
    const name = users.get(step.key) ?? step.key;
    groups.set(name, [...(groups.get(name) ?? []), step]);
  }
  return [...groups.values()].flatMap((group) =>
    group.length < FEWEST ? group : { ...group[0], fact: `${group.length} facts`, reason: group.map(({ fact }) => fact).join("\n") },
  );
}

/** Puts the steps of a graph without cycles in layers, each as near as there is room to the steps that need it. */
export function layOut(steps: readonly WhyStep[]): Box[] {
  const boxes = new Map<string, Box>(steps.map((step) => [step.key, { step, layer: 0, place: 0, premises: [], users: [] }]));
  for (const box of boxes.values()) {
    box.premises = box.step.premises.flatMap((key) => boxes.get(key) ?? []);
    for (const premise of box.premises) premise.users.push(box);
  }
  const placed = new Set<Box>();
  let ready = [...boxes.values()].filter(({ users }) => users.length === 0);
  for (let layer = 0; ready.length > 0; layer++) {
    for (const box of ready) Object.assign(box, { layer, place: box.users.length > 0 ? mean(box.users) : 0 });
    spread(ready.sort((a, b) => a.place - b.place));
    for (const box of ready) placed.add(box);
    ready = [...new Set(ready.flatMap(({ premises }) => premises))].filter(({ users }) => users.every((user) => placed.has(user)));
  }
  const left = Math.min(...[...placed].map(({ place }) => place));
  for (const box of placed) box.place -= left;
  return [...placed];
}

/** Moves the boxes of a layer apart, and keeps their centre. */
function spread(layer: Box[]) {
  const centre = mean(layer);
  for (let i = 1; i < layer.length; i++) layer[i].place = Math.max(layer[i].place, layer[i - 1].place + 1);
  const shift = mean(layer) - centre;
  for (const box of layer) box.place -= shift;
}
