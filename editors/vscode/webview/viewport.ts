import { element } from "./dom";

const zoomStep = 1.25;

/**
 * A frame in which a drawing can be zoomed and dragged, and the buttons for it. The drawing is first
 * shown no smaller than `leastFirstScale`, so that its text can be read.
 */
export function viewport(
  drawing: SVGElement,
  width: number,
  height: number,
  leastFirstScale = 0.6,
) {
  const frame = element("div", { class: "graph" }, drawing);
  let scale = 1;
  const zoomTo = (wanted: number) => {
    const next = Math.min(Math.max(wanted, 0.05), 4);
    const centred = (start: number, size: number) => (start + size / 2) * (next / scale) - size / 2;
    const left = centred(frame.scrollLeft, frame.clientWidth);
    const top = centred(frame.scrollTop, frame.clientHeight);
    scale = next;
    drawing.style.width = `${width * scale}px`;
    drawing.style.height = `${height * scale}px`;
    frame.scrollTo(left, top);
  };
  const fitting = () =>
    Math.min((frame.offsetWidth - 4) / width, (frame.offsetHeight - 4) / height, 1);
  const control = (label: string, title: string, to: () => number) => {
    const made = element("button", { id: title, title, "aria-label": title }, label);
    made.addEventListener("click", () => zoomTo(to()));
    return made;
  };
  frame.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomTo(scale * zoomStep ** (-event.deltaY / 100));
  });
  frame.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
    if (buttons === 1) frame.scrollBy(-movementX, -movementY);
  });
  // The frame has a size only once it is in the page.
  requestAnimationFrame(() => {
    zoomTo(Math.max(fitting(), leastFirstScale));
    frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, 0);
  });
  const buttons = [
    control("Fit", "Fit", fitting),
    control("−", "Zoom out", () => scale / zoomStep),
    control("+", "Zoom in", () => scale * zoomStep),
  ];
  return { frame, buttons };
}
