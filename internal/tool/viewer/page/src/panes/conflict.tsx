import { conflict } from "../findings";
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
  const { members, notes } = answer;
  return (
    <div class="conflict scrolls">
      {members.length > 0 && (
        <h2>
          {members.length > 1 ? `These ${counted(members.length, "constraint")} cannot hold together` : "This constraint cannot hold"}
        </h2>
      )}
      <ul>
        {members.map((member) => (
          <li onClick={() => showPlace(member)}>
            <code>{member.text}</code>
            <PlaceLink place={member} />
          </li>
        ))}
      </ul>
      {notes?.map((note) => (
        <p class="note">{note}</p>
      ))}
    </div>
  );
}
