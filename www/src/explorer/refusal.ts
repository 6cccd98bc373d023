// Shows why a run was refused, with a control for each answer that would settle it.
import { element, find } from "../dom.ts";
import { isAboutBlanks } from "./dataset.ts";
import type { Refusal } from "./run.ts";
import type { Request, Settings } from "./settings.ts";

type Retry = (changes: Partial<Settings>) => void;

function answerOf(flag: string, choice: string, { rename, fit }: Settings): Partial<Settings> {
  if (flag === "rename") return { rename: [rename, choice].filter(Boolean).join(), columns: undefined };
  // A column that is picked later may take the name away.
  if (flag === "fit") return { fit: [...fit, `${choice}:optional`] };
  return flag === "align" ? { isBitRow: true } : { [flag]: choice };
}

export function hideRefusal(): void {
  find("#problem").textContent = "";
  find("#alert").hidden = true;
}

export function showRefusal({ message, doubt }: Refusal, { settings }: Request, retry: Retry): void {
  const offersFill = !!doubt && isAboutBlanks(doubt) && settings.fill === undefined;
  const buttonFor = (choice: string): HTMLElement =>
    element(
      "button",
      { className: "primary", onclick: () => retry(answerOf(doubt!.flag, choice, settings)) },
      `--${doubt!.flag} ${choice}`,
    );
  find("#answers").replaceChildren(...(doubt && !isAboutBlanks(doubt) ? doubt.choices.map(buttonFor) : []));
  find("#filling").hidden = !offersFill;
  find("#fill").onclick = () => retry({ fill: find<HTMLInputElement>("#fill-value").valueAsNumber || 0 });
  // The control takes the place of the advice.
  find("#problem").textContent = offersFill
    ? `${message.slice(0, message.indexOf(doubt.problem))}${doubt.problem}.`
    : message;
  find("#alert").hidden = false;
}
