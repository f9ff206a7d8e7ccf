import type { Tree } from "./tree";

const MARGIN = { x: 22, top: 24, bottom: 22 };
const [READABLE_SLOT, ROOMY_SLOT, WIDEST_SLOT] = [10, 64, 170];
const FULL_ROW = 52;

const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);

/**
 * Maps the tree's slots and rows to pixels. A large tree is far wider than it is deep, so
 * the two have their own scales: from the whole tree in view to a close-up, both grow together.
 */
export class Camera {
  width = 0;
  height = 0;
  slot = ROOMY_SLOT;
  row = FULL_ROW;
  /** A long trunk has lower rows, which leaves the height to the part where the search branches. */
  private trunkRow = FULL_ROW;
  /** Where the tree's top left corner is. */
  private left = 0;
  private top = 0;
  /** Until the user pans or zooms, the whole tree stays in view as it grows. */
  fits = true;

  constructor(private readonly tree: Tree) {}

  x = (slots: number) => this.left + slots * this.slot;
  y = (depth: number) => this.top + this.drop(depth);

  private drop(depth: number) {
    return depth * this.row - Math.min(depth, this.tree.trunk) * (this.row - this.trunkRow);
  }

  private depthAt(y: number) {
    const belowTrunk = y - this.y(this.tree.trunk);
    return this.tree.trunk + belowTrunk / (belowTrunk < 0 ? this.trunkRow : this.row);
  }

  at(node: number): [number, number] {
    return [this.x(this.tree.x(node)), this.y(this.tree.depth[node])];
  }

  private get whole() {
    const { trunk, width, height } = this.tree;
    const [crown, room] = [height[0] - trunk, this.height - MARGIN.top - MARGIN.bottom];
    const row = clamp(room / Math.max(crown + Math.min(trunk, Math.max(crown / 3, 10)), 1), 1e-9, FULL_ROW);
    return {
      slot: clamp((this.width - 2 * MARGIN.x) / width[0], 1e-9, 96),
      row,
      trunkRow: clamp((room - crown * row) / (trunk || 1), 1e-9, row),
    };
  }

  fit() {
    Object.assign(this, this.whole, { fits: true });
    this.left = (this.width - this.tree.width[0] * this.slot) / 2;
    this.top = Math.max(MARGIN.top, (this.height - this.drop(this.tree.height[0])) / 2.5);
  }

  pan(dx: number, dy: number) {
    const KEPT_IN_VIEW = 40;
    this.left = clamp(this.left + dx, KEPT_IN_VIEW - this.tree.width[0] * this.slot, this.width - KEPT_IN_VIEW);
    this.top = clamp(this.top + dy, KEPT_IN_VIEW / 2 - this.drop(this.tree.height[0]), this.height - KEPT_IN_VIEW);
    this.fits = false;
  }

  zoom(factor: number, x: number, y: number) {
    const whole = this.whole;
    const slot = clamp(this.slot * factor, whole.slot, WIDEST_SLOT);
    if (slot === whole.slot) return this.fit();
    const closeness = Math.log(slot / whole.slot) / Math.log(Math.max(ROOMY_SLOT, 1.7 * whole.slot) / whole.slot);
    const [row, trunkRow] = [whole.row, whole.trunkRow].map((least) => least * (FULL_ROW / least) ** Math.min(closeness, 1));
    const depth = this.depthAt(y);
    this.left = x - ((x - this.left) * slot) / this.slot;
    Object.assign(this, { slot, row, trunkRow, fits: false });
    this.top = y - this.drop(depth);
  }

  /** Pans to a node that is out of view. */
  bringIn(node: number) {
    const EDGE = 14;
    const [x, y] = this.at(node);
    const shift = (at: number, room: number) => (at < EDGE || at > room - EDGE ? room / 2 - at : 0);
    if (shift(x, this.width) || shift(y, this.height)) this.pan(shift(x, this.width), shift(y, this.height));
  }

  /** Zooms to a node that is too small to read. */
  closeIn(node: number) {
    if (Math.min(this.slot, node < this.tree.trunk ? this.trunkRow : this.row) >= READABLE_SLOT) return;
    this.zoom(Math.max(ROOMY_SLOT * 0.6, 1.5 * this.whole.slot) / this.slot, 0, 0);
    const [x, y] = this.at(node);
    this.pan(this.width / 2 - x, this.height / 2 - y);
  }
}
