// One line at the top of the page, for what belongs to no panel.

import { button, byId, fill, make, prose, sentence } from "./dom.ts";

export function notify(text: string) {
  const dismiss = button("Dismiss", clearNotice);
  fill(byId("notice"), make("span", {}, ...prose(sentence(text))), dismiss);
}

export function clearNotice() {
  fill(byId("notice"));
}
