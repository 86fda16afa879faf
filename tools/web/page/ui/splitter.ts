// The gaps between panels, which resize the panel after them by dragging or by the arrow keys.

const KEY_STEP = 32;
const MIN_SIZE = 90;

export function enableSplitters() {
  for (const gap of document.querySelectorAll<HTMLElement>("[role=separator]")) {
    const [panel, whole] = [gap.nextElementSibling, gap.parentElement];
    if (!(panel instanceof HTMLElement) || !whole) continue;
    const isAcross = gap.ariaOrientation === "vertical";
    const sizeOf = (element: HTMLElement) => (isAcross ? element.offsetWidth : element.offsetHeight);
    const resize = (size: number) => {
      panel.style.flex = `0 1 ${Math.max(MIN_SIZE, size)}px`;
      gap.ariaValueNow = String(Math.round((100 * sizeOf(panel)) / sizeOf(whole)));
    };
    gap.onpointerdown = ({ pointerId }) => gap.setPointerCapture(pointerId);
    gap.onpointermove = ({ pointerId, clientX, clientY }) => {
      const { right, bottom } = panel.getBoundingClientRect();
      if (gap.hasPointerCapture(pointerId)) resize(isAcross ? right - clientX : bottom - clientY);
    };
    gap.onkeydown = ({ key }) => {
      const direction = (isAcross ? ["ArrowRight", "ArrowLeft"] : ["ArrowDown", "ArrowUp"]).indexOf(key);
      if (direction >= 0) resize(sizeOf(panel) + (direction ? KEY_STEP : -KEY_STEP));
    };
  }
}
