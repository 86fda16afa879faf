// Light or dark: the system's choice, until the user makes one.

import { preference, setPreference } from "../work/storage.ts";
import { onClick } from "./dom.ts";

export function enableTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  system.onchange = () => (dataset.theme = preference("theme") ?? (system.matches ? "dark" : "light"));
  system.dispatchEvent(new Event("change"));
  onClick("theme", () => setPreference("theme", (dataset.theme = dataset.theme === "dark" ? "light" : "dark")));
}
