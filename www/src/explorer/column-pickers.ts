// The lists from which the columns of the position and the colour are picked.
import { COMPONENTS } from "vertexpack-convert";
import { element } from "../dom.ts";
import { ROLES, type Columns, type Role } from "./columns.ts";

type OnPick = (role: Role, place: number, name: string) => void;

function picker({ singles, vectors, chosen }: Columns, role: Role, place: number, onPick: OnPick): HTMLElement {
  const names = place === 0 ? [...singles, ...vectors] : singles;
  const options = [new Option("none", ""), ...names.map((name) => new Option(name, name))];
  const select = element("select", { id: `column-${COMPONENTS[role][place]}` }, ...options);
  select.value = chosen[role][place] ?? "";
  select.disabled = place > 0 && vectors.includes(chosen[role][0]);
  select.addEventListener("change", () => onPick(role, place, select.value));
  return element("label", {}, COMPONENTS[role][place], select);
}

export function showPickers(root: HTMLElement, columns: Columns, onPick: OnPick): void {
  const focused = root.querySelector(":focus")?.id;
  root.replaceChildren(
    ...ROLES.flatMap((role) => COMPONENTS[role].map((_, place) => picker(columns, role, place, onPick))),
  );
  root.hidden = columns.singles.length === 0 && columns.native.position.length > 0;
  if (focused) document.getElementById(focused)?.focus();
}
