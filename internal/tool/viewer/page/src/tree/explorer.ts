import { effect, signal, untracked } from "@preact/signals";
import { reshapeTree, tree, treeVersion } from "../run";
import { closeUps, go, node } from "../state";
import { theme } from "../theme";
import { Camera } from "./camera";
import { Painting, palette, type Spot, spotAt } from "./paint";

/** Runs the tree's canvas: it paints when something has changed, and follows the pointer. */
export class Explorer {
  readonly hovered = signal<Spot | undefined>(undefined);
  private readonly camera = new Camera(tree);
  private colours = palette();
  private spots: readonly Spot[] = [];
  private frame = 0;
  /** Where the selected node was last painted. It stays there when the tree changes around it. */
  private anchor?: { node: number; at: [number, number] };
  private readonly pointers = new Map<number, { x: number; y: number }>();
  private dragged = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.release(event);
    canvas.onpointerleave = () => (this.hovered.value = undefined);
    canvas.ondblclick = () => this.hovered.value && reshapeTree(() => tree.toggle(node.value));
    this.on(theme, () => (this.colours = palette()));
    this.on(treeVersion, () => this.keepPlace());
    this.on(node, () => this.camera.fits || this.camera.bringIn(tree.shown(node.value)));
    this.on(closeUps, () => closeUps.value > 0 && this.camera.closeIn(tree.shown(node.value)));
  }

  private on(cause: { value: unknown }, act: () => unknown) {
    effect(() => {
      cause.value;
      untracked(act);
      this.repaint();
    });
  }

  fit() {
    this.camera.fit();
    this.repaint();
  }

  /** Zooms about the selected node if that is in view. */
  zoom(factor: number) {
    const { width, height } = this.camera;
    const [x, y] = this.camera.at(tree.shown(node.value));
    const isInView = 0 < x && x < width && 0 < y && y < height;
    this.camera.zoom(factor, isInView ? x : width / 2, isInView ? y : height / 2);
    this.repaint();
  }

  private keepPlace() {
    if (this.camera.fits || !this.anchor) return;
    const [x, y] = this.camera.at(tree.shown(this.anchor.node));
    this.camera.pan(this.anchor.at[0] - x, this.anchor.at[1] - y);
    if (this.anchor.node !== node.value) this.camera.bringIn(tree.shown(node.value));
  }

  private resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    Object.assign(this.camera, { width, height });
    Object.assign(this.canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
    this.paint();
  }

  private repaint() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.paint();
    });
  }

  private paint() {
    if (tree.count === 0 || this.camera.width === 0) return;
    if (this.camera.fits) this.camera.fit();
    const pen = this.canvas.getContext("2d")!;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const painting = new Painting(pen, tree, this.camera, this.colours);
    painting.paint(node.peek());
    this.spots = painting.spots;
    this.anchor = { node: node.peek(), at: this.camera.at(tree.shown(node.peek())) };
    this.canvas.dataset.nodes = String(tree.count - 1);
    this.canvas.dataset.backjumps = String(painting.backjumps);
    this.canvas.dataset.slots = String(tree.width[0]);
  }

  private wheel(event: WheelEvent) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.camera.pan(-event.deltaX * pixels, 0);
    else this.camera.zoom(Math.exp(-event.deltaY * pixels * (event.ctrlKey ? 0.01 : 0.003)), event.offsetX, event.offsetY);
    this.hovered.value = undefined;
    this.repaint();
  }

  private press(event: PointerEvent) {
    if (event.button !== 0) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
    this.dragged = 0;
  }

  private move({ pointerId, offsetX: x, offsetY: y }: PointerEvent) {
    const from = this.pointers.get(pointerId);
    if (!from) return void (this.hovered.value = spotAt(this.spots, x, y));
    const other = [...this.pointers.values()].find((pointer) => pointer !== from);
    this.dragged += Math.hypot(x - from.x, y - from.y);
    if (other)
      this.camera.zoom(Math.hypot(x - other.x, y - other.y) / Math.hypot(from.x - other.x, from.y - other.y) || 1, other.x, other.y);
    else if (this.isDragging) this.camera.pan(x - from.x, y - from.y);
    if (this.isDragging) this.hovered.value = undefined;
    this.pointers.set(pointerId, { x, y });
    this.repaint();
  }

  private get isDragging() {
    return this.dragged > 4;
  }

  private release(event: PointerEvent) {
    const spot = this.pointers.delete(event.pointerId) && !this.isDragging && spotAt(this.spots, event.offsetX, event.offsetY);
    if (spot) go(spot.node);
  }
}
