// Reports a click or a drag on a heatmap, as shares of its height and width. Streamlit's own
// selection needs points to select, and takes either clicks or drags.

const PANELS = ".st-key-heatmaps .nsewdrag";
const DRAG_PIXELS = 5; // a shorter move is a click

// The heatmap under the pointer. The names at its left belong to the first.
function panelAt(event) {
  if (!event.target.closest?.(".st-key-heatmaps .js-plotly-plot")) return null;
  const boxes = [...document.querySelectorAll(PANELS)].map((panel) => panel.getBoundingClientRect());
  return boxes.find((box) => event.clientY > box.top && event.clientY < box.bottom && event.clientX < box.right);
}

export default function ({ data, setTriggerValue }) {
  const listening = new AbortController();
  const listen = (type, action) => document.addEventListener(type, action, { capture: true, signal: listening.signal });
  const band = document.createElement("div");
  band.style = "position: fixed; z-index: 9; pointer-events: none; outline: 2px solid #d55e00; background: #d55e0044";
  let start = null;

  const end = () => {
    start = null;
    band.remove();
  };
  listen("pointerdown", (event) => {
    const box = event.button === 0 && panelAt(event);
    start = box ? { box, x: event.clientX, down: (event.clientY - box.top) / box.height } : null;
  });
  listen("pointermove", (event) => {
    if (!start) return;
    const height = start.box.height / data.rows;
    const [left, right] = [start.x, event.clientX].sort((a, b) => a - b);
    const top = start.box.top + Math.floor(start.down * data.rows) * height;
    Object.assign(band.style, { left: `${left}px`, width: `${right - left}px`, top: `${top}px`, height: `${height}px` });
    document.body.append(band);
  });
  listen("pointerup", (event) => {
    if (!start) return;
    const across = (x) => (x - start.box.left) / start.box.width;
    const x = Math.abs(event.clientX - start.x) < DRAG_PIXELS ? start.x : event.clientX;
    setTriggerValue("pointed", [start.down, across(start.x), across(x)]);
    end();
  });
  listen("pointercancel", end);

  window.sortplanPointing?.abort(); // this runs again whenever its data changes
  window.sortplanPointing = listening;
  return () => listening.abort();
}
