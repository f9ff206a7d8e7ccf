import { exact } from "../values";
import type { SearchNode } from "../view";

// The record of a node, as tree.go writes it.
const RECORD_SIZE = 16;
const FLAGS_AT = 7;
const RELATIONS = ["=", "≠", "≤", "≥"];
const RESULTS = ["branch", "fail", "solution"] as const;
const [FAIL, SOLUTION] = [1, 2];
const [IS_ASSERTED, IS_BOUND] = [1 << 5, 1 << 6];

const [AS_USUAL, UNFOLDED, FOLDED] = [0, 1, 2];

function grown<T extends Int32Array | Uint8Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/**
 * The search tree and its layout, in flat arrays. Nodes are in depth-first order, so a
 * subtree is a range of them. Each leaf that shows has one slot of the tree's width.
 */
export class Tree {
  count = 0;
  failures = 0;
  backjumps = 0;
  names: string[] = [];
  /** The decisions on Booleans and enums in the model's words, by the index of the name, the relation and the value. */
  readonly wordings = new Map<string, string>();
  foldsFailures = true;
  /** The subtrees that hold the last node have not failed: the search has yet to come back from them. */
  isUnfinished = true;

  /** How many decisions lead from the root to the first node that has a second child, or none. */
  trunk = 0;

  parent = new Int32Array(0);
  depth = new Int32Array(0);
  /** The node after the subtree. */
  end = new Int32Array(0);
  solutions = new Int32Array(0);
  folded = new Uint8Array(0);
  /** Of the subtree as it shows: its first slot, its slots, and its rows below the node. */
  left = new Int32Array(0);
  width = new Int32Array(0);
  height = new Int32Array(0);
  /** Where the node stands, from the left of its subtree. */
  offset = new Float64Array(0);

  private records = new Uint8Array(0);
  private choice = new Uint8Array(0);
  private lastChild = new Int32Array(0);
  private numbers?: number[];

  extend(first: number, records: ArrayBuffer, names: string[], numbers: number[] | undefined, growing: boolean) {
    const count = first + records.byteLength / RECORD_SIZE;
    if (count > this.parent.length) this.reserve(growing ? 2 * count : count);
    this.records.set(new Uint8Array(records), first * RECORD_SIZE);
    const words = new DataView(records);
    for (let node = first; node < count; node++) {
      this.parent[node] = node - words.getUint32((node - first) * RECORD_SIZE, true);
      this.depth[node] = node && this.depth[this.parent[node]] + 1;
      if (this.resultCode(node) === FAIL) this.failures++;
      if (this.cause(node) === "nogood") this.backjumps++;
    }
    Object.assign(this, { count, numbers, names: this.names.concat(names) });
  }

  private reserve(length: number) {
    for (const name of ["parent", "depth", "end", "solutions", "left", "width", "height", "lastChild"] as const)
      this[name] = grown(this[name], length);
    for (const name of ["folded", "choice"] as const) this[name] = grown(this[name], length);
    this.offset = grown(this.offset, length);
    this.records = grown(this.records, length * RECORD_SIZE);
  }

  arrange() {
    const { count, parent, end, solutions, folded, left, width, height, offset, choice, lastChild } = this;
    for (const sums of [solutions, width, height, lastChild]) sums.fill(0, 0, count);
    // One triangle for most of a search would hide its shape.
    const largestFolded = Math.max(count / 3, 50);
    for (let node = count - 1; node >= 0; node--) {
      const last = lastChild[node];
      end[node] = last ? end[last] : node + 1;
      if (!last && this.resultCode(node) === SOLUTION) solutions[node] = 1;
      const hasFailed = solutions[node] === 0 && node > 0 && !(this.isUnfinished && end[node] === count);
      const foldsAsUsual = this.foldsFailures && hasFailed && end[node] - node <= largestFolded;
      folded[node] = Number(last > 0 && (choice[node] === FOLDED || (choice[node] === AS_USUAL && foldsAsUsual)));
      if (!last || folded[node]) {
        width[node] = 1;
        height[node] = folded[node];
        offset[node] = 0.5;
      } else {
        offset[node] = (offset[node + 1] + width[node] - width[last] + offset[last]) / 2;
      }
      if (node === 0) break;
      const above = parent[node];
      lastChild[above] ||= node;
      solutions[above] += solutions[node];
      width[above] += width[node];
      height[above] = Math.max(height[above], height[node] + 1);
    }
    for (let node = 0, slot = 0; node < count; node = folded[node] ? end[node] : node + 1) {
      left[node] = slot;
      if (folded[node] || !lastChild[node]) slot++;
    }
    this.trunk = 0;
    while (lastChild[this.trunk] === this.trunk + 1 && !folded[this.trunk]) this.trunk++;
  }

  x(node: number) {
    return this.left[node] + this.offset[node];
  }

  private resultCode(node: number) {
    return (this.records[node * RECORD_SIZE + FLAGS_AT] >> 2) & 3;
  }

  /** A solution from which a program has searched on is a branch. */
  result(node: number): SearchNode["result"] {
    return this.end[node] > node + 1 ? "branch" : RESULTS[this.resultCode(node)];
  }

  cause(node: number): SearchNode["cause"] {
    const flags = this.records[node * RECORD_SIZE + FLAGS_AT];
    return flags & IS_ASSERTED ? "nogood" : flags & IS_BOUND ? "bound" : "choice";
  }

  /** Whether the node's failure gives a nogood, with which the search jumps back to the parent of the next node. */
  teaches(node: number): boolean {
    return node > 0 && node + 1 < this.count && this.cause(node + 1) === "nogood" && this.numberOf(node + 1) === this.numberOf(node) + 1;
  }

  /** A saved trace may have a node's analysis without the node that follows. */
  mayTeach(node: number): boolean {
    return this.numbers !== undefined && node > 0;
  }

  /** The name of the variable that a node decides. */
  variable(node: number): string {
    return this.names[this.nameIndex(node)];
  }

  private nameIndex(node: number): number {
    return new DataView(this.records.buffer).getUint32(node * RECORD_SIZE + 4, true) & 0xffffff;
  }

  decision(node: number): string {
    if (node === 0) return "";
    const record = new DataView(this.records.buffer, node * RECORD_SIZE, RECORD_SIZE);
    const [relation, value] = [record.getUint8(FLAGS_AT) & 3, exact(record.getBigInt64(8, true))];
    return this.wordings.get(`${this.nameIndex(node)} ${relation} ${value}`) ?? `${this.variable(node)} ${RELATIONS[relation]} ${value}`;
  }

  describe(node: number): SearchNode {
    const [decision, result, cause] = [this.decision(node), this.result(node), this.cause(node)];
    return { number: this.numberOf(node), depth: this.depth[node], decision, result, cause };
  }

  /** A node's number in the run is its index, unless a saved trace has left nodes out. */
  numberOf(node: number): number {
    return this.numbers?.[node] ?? node;
  }

  indexOf(number: number): number | undefined {
    const node = this.numbers?.indexOf(number) ?? number;
    return 0 <= node && node < this.count ? node : undefined;
  }

  /** From the root down to the node. */
  branch(node: number): number[] {
    const branch = [node];
    while (node > 0) branch.push((node = this.parent[node]));
    return branch.reverse();
  }

  /** The node, or the folded one that hides it. */
  shown(node: number): number {
    return this.branch(node).find((above) => this.folded[above]) ?? node;
  }

  parentOf(node: number) {
    return node > 0 ? this.parent[node] : undefined;
  }

  firstChild(node: number) {
    return this.end[node] > node + 1 ? node + 1 : undefined;
  }

  sibling(node: number, direction: 1 | -1) {
    if (node === 0) return undefined;
    if (direction > 0) return this.end[node] < this.end[this.parent[node]] ? this.end[node] : undefined;
    return node - 1 === this.parent[node] ? undefined : this.branch(node - 1)[this.depth[node]];
  }

  /** It goes round from the last to the first. */
  nextSolution(from: number, direction: 1 | -1) {
    for (let steps = 1; steps <= this.count && this.solutions[0] > 0; steps++) {
      const node = (from + direction * steps + this.count) % this.count;
      if (this.result(node) === "solution") return node;
    }
    return undefined;
  }

  toggle(node: number) {
    this.choice[node] = this.folded[node] ? UNFOLDED : FOLDED;
  }

  foldFailures(folds: boolean) {
    this.foldsFailures = folds;
    this.choice.fill(AS_USUAL);
  }

  /** Unfolds what hides a node, and reports whether anything did. */
  reveal(node: number): boolean {
    const hiding = this.branch(node).filter((above) => above !== node && this.folded[above]);
    for (const above of hiding) this.choice[above] = UNFOLDED;
    if (hiding.length > 0) this.arrange();
    return hiding.length > 0;
  }
}
