import { holds } from "../server";
import { colour } from "../theme";
import { clipped, short } from "../words";
import type { Camera } from "./camera";
import type { Tree } from "./tree";

/** A subtree narrower than this many pixels is drawn as one stroke, which bounds the work of a frame. */
const NARROWEST = 3;
const FONT = "11px system-ui, sans-serif";

export function palette() {
  const names = ["branch", "failure", "solution", "edge", "chosen", "paper", "ink", "faint", "cited"] as const;
  return Object.fromEntries(names.map((name) => [name, colour(name)])) as Record<(typeof names)[number], string>;
}

export interface Spot {
  node: number;
  x: number;
  y: number;
  radius: number;
  /** How far it reaches below y: a triangle or a stroke does. */
  reach: number;
  isStroke: boolean;
}

/** One frame of the tree, in the shapes and colours of Gecode's Gist. */
export class Painting {
  readonly spots: Spot[] = [];
  backjumps = 0;
  private readonly labels: [number, number, number, number][] = [];

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly tree: Tree,
    private readonly camera: Camera,
    private readonly colours: ReturnType<typeof palette>,
  ) {}

  paint(selected: number) {
    const { pen, tree, camera, colours } = this;
    pen.clearRect(0, 0, camera.width, camera.height);
    pen.font = FONT;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    pen.strokeStyle = colours.edge;
    pen.lineWidth = 1;
    this.walk();
    const chosen = this.spotOf(tree.shown(selected));
    const branch = tree.branch(chosen.node);
    for (const spot of this.spots) if (spot.isStroke) this.drawStroke(spot);
    this.drawBranch(branch, chosen);
    this.drawBackjumps(selected);
    for (const spot of this.spots) if (!spot.isStroke) this.drawNode(spot);
    this.drawNode({ ...chosen, radius: Math.max(chosen.radius, 5), reach: Math.max(chosen.radius, 5) * 2.7 });
    if (this.spots.length < 600) this.drawLabels(branch);
  }

  private rowAbove(node: number): number {
    const depth = Math.max(this.tree.depth[node], 1);
    return this.camera.y(depth) - this.camera.y(depth - 1);
  }

  private spotOf(node: number): Spot {
    const { tree, camera } = this;
    const room = tree.width[node] * camera.slot;
    const isStroke = room < NARROWEST;
    // Nothing stands below a leaf, so in a deep tree it may be taller than a row.
    const isLeaf = tree.folded[node] === 1 || tree.end[node] === node + 1;
    const tallest = Math.max(this.rowAbove(node) * 0.3, isLeaf ? Math.min(camera.slot * 0.2, 4) : 0);
    const radius = Math.min(Math.max(Math.min(tallest, Math.sqrt(room * camera.slot) * 0.34), room > 24 ? 2.2 : 1.2), 9);
    const reach = isStroke ? tree.height[node] * camera.row : tree.folded[node] ? radius * 2.7 : 0;
    return { node, x: camera.x(tree.x(node)), y: camera.y(tree.depth[node]), radius, reach, isStroke };
  }

  /** Draws the edges in view, and notes where the nodes are. */
  private walk() {
    const { pen, tree, camera } = this;
    let [column, columnHasSolution] = [NaN, false];
    for (let node = 0; node < tree.count;) {
      const [left, y] = [camera.x(tree.left[node]), camera.y(tree.depth[node])];
      const right = left + tree.width[node] * camera.slot;
      // Many narrow siblings fall on one column of pixels.
      if (right - left < NARROWEST && Math.floor(left) === column && (columnHasSolution || tree.solutions[node] === 0)) {
        node = tree.end[node];
        continue;
      }
      const isBelow = y > camera.height + 20;
      const isOutside = right < -20 || left > camera.width + 20;
      if (node > 0 && y > 0) {
        const [x, aboveX] = [camera.x(tree.x(node)), camera.x(tree.x(tree.parent[node]))];
        const crossesView = Math.max(x, aboveX) > 0 && Math.min(x, aboveX) < camera.width;
        const isOuter = node === tree.parent[node] + 1 || tree.end[node] === tree.end[tree.parent[node]];
        if (
          crossesView &&
          (!isOutside || isOuter || Math.abs(x - camera.width / 2) < 3 * camera.width) &&
          (camera.row > 1 || right - left < NARROWEST)
        ) {
          pen.beginPath();
          this.edge(aboveX, camera.y(tree.depth[node] - 1), x, y);
          pen.stroke();
        }
      }
      let isLeaf = isOutside || isBelow || tree.folded[node] === 1 || right - left < NARROWEST;
      if (!isOutside && !isBelow && (y > -60 || isLeaf) && (isLeaf || camera.row > 2 || tree.end[node] === node + 1)) {
        const spot = this.spotOf(node);
        if (spot.isStroke) [column, columnHasSolution] = [Math.floor(left), tree.solutions[node] > 0];
        this.spots.push(spot);
      }
      isLeaf ||= y + tree.height[node] * camera.row < -60;
      node = isLeaf ? tree.end[node] : node + 1;
    }
  }

  /** Cuts a line at the sides of the view: a canvas is slow and inexact with ends that are millions of pixels away. */
  private edge(x1: number, y1: number, x2: number, y2: number) {
    const end = (x: number, y: number): [number, number] => {
      const near = Math.min(Math.max(x, -30), this.camera.width + 30);
      return [near, near === x || x1 === x2 ? y : y1 + ((y2 - y1) * (near - x1)) / (x2 - x1)];
    };
    this.pen.moveTo(...end(x1, y1));
    this.pen.lineTo(...end(x2, y2));
  }

  private drawBranch(branch: number[], chosen: Spot) {
    const { pen, camera, colours } = this;
    pen.beginPath();
    const stride = Math.ceil(1 / camera.row);
    for (let i = branch.length - 1; i > 0; i -= stride) {
      const [above, below] = [camera.at(branch[Math.max(i - stride, 0)]), camera.at(branch[i])];
      if (below[1] > 0 && above[1] < camera.height) this.edge(...above, ...below);
    }
    pen.strokeStyle = pen.fillStyle = colours.chosen;
    pen.lineWidth = 3;
    pen.lineCap = "round";
    pen.stroke();
    pen.beginPath();
    pen.arc(chosen.x, chosen.y, Math.max(chosen.radius, 5) * 1.25 + 5, 0, 2 * Math.PI);
    pen.globalAlpha = 0.3;
    pen.fill();
    pen.globalAlpha = 1;
    pen.lineWidth = 2;
    pen.stroke();
  }

  /** An arrow leads from a failure to the node that the search goes back to. That of the selected node stands out. */
  private drawBackjumps(selected: number) {
    const { tree } = this;
    const own = [selected, selected - 1].find((node) => tree.teaches(node));
    if (this.spots.length < 600) {
      for (const { node, isStroke } of this.spots) if (!isStroke && node !== own && tree.teaches(node)) this.drawBackjump(node, false);
    }
    if (own !== undefined) this.drawBackjump(own, true);
  }

  private drawBackjump(failed: number, isChosen: boolean) {
    const { pen, tree, camera, colours } = this;
    const [[x1, y1], target] = [camera.at(tree.shown(failed)), this.spotOf(tree.shown(tree.parent[failed + 1]))];
    if (y1 - target.y < (isChosen ? 1 : 12)) return;
    const [bendX, bendY] = [Math.max(x1, target.x) + Math.min(10 + (y1 - target.y) / 4, 60), (y1 + target.y) / 2];
    const angle = Math.atan2(bendY - target.y, bendX - target.x);
    const from = (distance: number, turn = 0): [number, number] => [
      target.x + distance * Math.cos(angle + turn),
      target.y + distance * Math.sin(angle + turn),
    ];
    const tip = target.radius + 1;
    pen.save();
    pen.strokeStyle = pen.fillStyle = colours.cited;
    pen.globalAlpha = isChosen ? 1 : 0.5;
    pen.lineWidth = isChosen ? 2 : 1;
    pen.setLineDash([4, 3]);
    pen.beginPath();
    pen.moveTo(x1, y1);
    pen.quadraticCurveTo(bendX, bendY, ...from(tip));
    pen.stroke();
    pen.beginPath();
    for (const corner of [from(tip), from(tip + 7, 3.5 / (tip + 7)), from(tip + 7, -3.5 / (tip + 7))]) pen.lineTo(...corner);
    pen.fill();
    pen.restore();
    this.backjumps++;
  }

  /** A stroke that holds a solution ends in a knob. */
  private drawStroke({ node, x, y, reach }: Spot) {
    const { pen, tree, colours } = this;
    const hasSolution = tree.solutions[node] > 0;
    pen.fillStyle = hasSolution ? colours.solution : colours.failure;
    pen.fillRect(Math.round(x), y, 1, Math.max(reach, 2));
    if (hasSolution) pen.fillRect(Math.round(x) - 1, y + reach - 1, 3, 3);
  }

  /** A node whose events an exported page lacks is pale. */
  private drawNode({ node, x, y, radius, reach }: Spot) {
    const { pen, tree, camera, colours } = this;
    const result = tree.result(node);
    const polygon = (...points: [number, number][]) => points.forEach(([dx, dy]) => pen.lineTo(x + dx, y + dy));
    pen.beginPath();
    if (tree.folded[node]) {
      const half = Math.min(Math.max(camera.slot * 0.46, radius), radius * 1.7);
      pen.fillStyle = tree.solutions[node] > 0 ? colours.solution : colours.failure;
      polygon([0, -radius * 0.5], [half, reach], [-half, reach]);
    } else if (result === "solution") {
      pen.fillStyle = colours.solution;
      polygon([0, -radius * 1.3], [radius * 1.15, 0], [0, radius * 1.3], [-radius * 1.15, 0]);
    } else if (result === "fail") {
      pen.fillStyle = colours.failure;
      pen.rect(x - radius * 0.8, y - radius * 0.8, radius * 1.6, radius * 1.6);
    } else {
      pen.fillStyle = tree.cause(node) === "choice" ? colours.branch : colours.cited;
      pen.arc(x, y, radius * 0.9, 0, 2 * Math.PI);
    }
    pen.globalAlpha = holds(`node?node=${node}`) ? 1 : 0.4;
    pen.fill();
    pen.globalAlpha = 1;
  }

  /** Writes the sizes of triangles and the decisions wherever there is room, those of the selected branch first. */
  private drawLabels(branch: number[]) {
    const { tree, camera, colours } = this;
    const spots = this.spots.filter(({ isStroke }) => !isStroke);
    for (const { x, y, radius, reach } of spots) this.labels.push([x - radius, y - radius, x + radius, y + Math.max(radius, reach)]);
    const onBranch = new Set(branch);
    const decide = ({ node, x, y, radius }: Spot, ink: string) => {
      if (node === 0) return;
      const text = (tree.cause(node) === "choice" ? "" : "⇒ ") + clipped(tree.decision(node), 24);
      const aside = this.pen.measureText(text).width / 2 + radius + (node === branch.at(-1) ? 12 : 6);
      const isEdgeFlat = Math.abs(x - camera.x(tree.x(tree.parent[node]))) > 3 * camera.row;
      const outwards = tree.x(node) < tree.x(tree.parent[node]) ? -1 : 1;
      this.label(text, x + outwards * aside, y - 3, ink) ||
        (isEdgeFlat && this.label(text, x, y - radius - 9, ink)) ||
        this.label(text, x - outwards * aside, y - 3, ink);
    };
    const hasRoom = (node: number) => this.rowAbove(node) >= 11 || node === branch.at(-1);
    for (const spot of spots.toReversed()) if (onBranch.has(spot.node) && hasRoom(spot.node)) decide(spot, colours.ink);
    for (const { node, x, y, reach } of spots) {
      const hidden = short(tree.end[node] - node) + (tree.solutions[node] > 0 ? ` ◆${short(tree.solutions[node])}` : "");
      if (tree.folded[node] && camera.slot >= 11) this.label(hidden, x, y + reach + 8, colours.faint);
    }
    if (camera.slot >= 40)
      for (const spot of spots) if (!onBranch.has(spot.node) && this.rowAbove(spot.node) >= 24) decide(spot, colours.faint);
  }

  private label(text: string, x: number, y: number, ink: string): boolean {
    const { pen } = this;
    const half = pen.measureText(text).width / 2 + 2;
    if (x < half || x + half > this.camera.width) return false;
    if (this.labels.some(([left, top, right, bottom]) => left < x + half && x - half < right && top < y + 6 && y - 6 < bottom))
      return false;
    this.labels.push([x - half, y - 6, x + half, y + 6]);
    pen.lineWidth = 4;
    pen.lineJoin = "round";
    pen.strokeStyle = this.colours.paper;
    pen.strokeText(text, x, y);
    pen.fillStyle = ink;
    pen.fillText(text, x, y);
    return true;
  }
}

export function spotAt(spots: readonly Spot[], x: number, y: number): Spot | undefined {
  let [nearest, least]: [Spot | undefined, number] = [undefined, 9];
  for (const spot of spots) {
    const distance = Math.hypot(x - spot.x, Math.max(spot.y - y, y - spot.y - spot.reach, 0)) - spot.radius;
    if (distance < least) [nearest, least] = [spot, distance];
  }
  return nearest;
}
