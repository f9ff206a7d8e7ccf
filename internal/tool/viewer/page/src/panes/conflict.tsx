import { conflict } from "../findings";
import type { Conflict, Member, Repair } from "../wire";
import { counted } from "../words";
import { PlaceLink, showPlace } from "./source";

export function ConflictList() {
  const { answer, error } = conflict.state.value;
  if (error) return <p class="problem">{error}</p>;
  if (!answer) {
    return (
      <div class="waiting" role="status">
        <progress aria-label="Conflict" /> Looking for the constraints that cannot hold together…
      </div>
    );
  }
  const { members, byLines, minimal } = answer;
  const noun = byLines ? "line" : "constraint";
  return (
    <div class="conflict scrolls">
      <h2>
        {members.length === 0
          ? "No constraint is to blame: the model fails without them"
          : members.length > 1
            ? `These ${counted(members.length, noun)} cannot hold together`
            : `This ${noun} cannot hold`}
      </h2>
      <Culprits conflict={answer} />
      {members.length > 0 && (
        <p class="note">
          {minimal
            ? `${members.length > 1 ? "Without any one of them, the rest can hold. " : ""}solve conflict --repair finds the least that must give.`
            : "The set is not proved minimal. solve conflict can take longer over it."}
        </p>
      )}
      <Notes notes={answer.notes} />
    </div>
  );
}

export function Notes({ notes }: { notes: readonly string[] | undefined }) {
  return (
    <>
      {notes?.map((note) => (
        <p class="note">{note}</p>
      ))}
    </>
  );
}

function Members({ members, kind }: { members: readonly Member[]; kind: string }) {
  return (
    <ul class={`members ${kind}`}>
      {members.map((member) => (
        <li onClick={() => showPlace(member)}>
          {member.name && <b>{member.name} </b>}
          <code>{member.text}</code> {member.detail && <span class="detail">{member.detail.join(", ")} </span>}
          <PlaceLink place={{ ...member, name: undefined }} />
        </li>
      ))}
    </ul>
  );
}

/** The constraints of a conflict, and the data that makes it one. */
export function Culprits({ conflict: { members, remarks, data, domains } }: { conflict: Conflict }) {
  return (
    <>
      <Members members={members} kind="culprits" />
      {remarks?.map((remark) => (
        <p class="remark">{remark}</p>
      ))}
      {Object.entries({ Data: data, Domains: domains }).map(
        ([title, entries]) =>
          entries && (
            <p class="note">
              {title}: <code>{entries.join("; ")}</code>
            </p>
          ),
      )}
    </>
  );
}

export function RepairList({ repair: { drop, alternatives, cheapest } }: { repair: Repair }) {
  return (
    <>
      <h3>{cheapest ? "The least that would have to give" : "What would have to give, though less may do"}</h3>
      <Members members={drop} kind="repair" />
      {alternatives && <h3>It is also enough to move one limit, for its whole line</h3>}
      {alternatives && <Members members={alternatives} kind="repair" />}
    </>
  );
}
