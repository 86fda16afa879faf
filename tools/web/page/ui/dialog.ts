// Modal questions.

import { type Child, button, make } from "./dom.ts";

interface Question {
  title: string;
  body: Child[];
  /** The label of the button that agrees. Without one, the dialog can only be closed. */
  accept?: string;
  /** Null leaves out the button that does not agree. */
  refuse?: null;
  /** Further buttons. */
  others?: HTMLElement[];
  /** Why the answer will not do, if it will not. */
  objection?: () => string | null;
}

/** Gives whether the user agreed. */
export function ask({ title, body, accept, refuse, others = [], objection }: Question): Promise<boolean> {
  const complaint = make("p", { className: "complaint", role: "alert" });
  const close = refuse !== null && button(accept ? "Cancel" : "Close", () => dialog.close());
  const agree = accept ? make("button", { className: "primary" }, accept) : null;
  const buttons = make("div", { className: "buttons" }, ...others, close, agree);
  const form = make("form", {}, make("h2", {}, title), ...body, complaint, buttons);
  const dialog: HTMLDialogElement = document.body.appendChild(make("dialog", { ariaLabel: title }, form));
  form.onsubmit = (event) => {
    event.preventDefault();
    complaint.textContent = objection?.() ?? "";
    if (!complaint.textContent) dialog.close("yes");
  };
  dialog.showModal();
  if (others.includes(document.activeElement as HTMLElement)) agree?.focus();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}

export const field = (label: string, control: HTMLElement) => make("label", { className: "field" }, label, control);

/** Asks for one line of text. Gives null if the user cancels. */
export async function askText(title: string, label: string, value: string, objection: (text: string) => string | null) {
  const input = make("input", { value, spellcheck: false, autocomplete: "off" });
  const answer = ask({ title, body: [field(label, input)], accept: "OK", objection: () => objection(input.value.trim()) });
  input.select();
  return (await answer) ? input.value.trim() : null;
}
