import { render, type VNode } from "preact";
import { Action } from "../action";
import { type Host, INTERFACE_VERSION, type Scene, type View } from "../view";
import { boundsPicture } from "./bounds";
import { circuitPicture } from "./circuit";
import { elementPicture } from "./element";
import type { Picture } from "./picture";
import { tasksPicture } from "./tasks";
import { valueGraphPicture } from "./value_graph";

const PICTURES: readonly Picture[] = [valueGraphPicture, tasksPicture, circuitPicture, elementPicture, boundsPicture];

export const algorithmView: View = {
  version: INTERFACE_VERSION,
  title: "Algorithm",
  draw: (element, scene, host) => render(<Algorithm scene={scene} host={host} />, element),
};

/** The current event's own action, or one from the block that it opens or closes. */
function actionIn(scene: Scene): { action: Action | undefined; isCurrent: boolean } {
  const { event, events } = scene;
  const own = event && Action.at(scene, event);
  if (own) return { action: own, isCurrent: true };
  const within = !event ? events : event.block ? events.slice(event.block.first - 1, event.block.last) : [];
  return { action: Action.mostTelling(scene, within), isCurrent: false };
}

function Algorithm({ scene, host }: { scene: Scene; host: Host }) {
  const { action, isCurrent } = actionIn(scene);
  if (!action) return <p class="empty">No method prunes here. Step to a pruning to see its rule and a picture of it.</p>;
  const { method, event } = action;
  const rule = method
    ? method.rule
    : action.isOfSearch
      ? "The search narrows a domain, and propagation follows."
      : "A constraint narrows domains as it is posted, with no demon.";
  const lines = Math.ceil(((rule?.length ?? 0) * 6.8) / host.width);
  const room = { ...host, height: Math.max(host.height - 28 - 17 * lines, 150) };
  let picture: VNode | undefined;
  for (const draw of PICTURES) picture ??= draw(action, room);
  return (
    <div class="algorithm">
      <h2>
        <code>{method?.method ?? (action.isOfSearch ? "decision" : "posting")}</code>
        {method && <small>{method.demon}</small>}
        {!isCurrent && (
          <button class="link" onClick={() => host.go(scene.node.number, event.number)}>
            at event {event.number}
          </button>
        )}
      </h2>
      {rule && <p class="rule">{rule}</p>}
      {picture}
    </div>
  );
}
