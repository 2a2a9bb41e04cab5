// The picture, which pans and zooms by moving its view box.

const ZOOM = 1.3;
// Pixels for a point: a small tree does not fill the frame, and one that would be too small to
// read starts out in part.
const LARGEST_FIT = 1.8, LEAST_READABLE = 0.7, IN_PART = 0.95;

export function treeOf(part) {
  const frame = part("tree");
  let svg, whole, view;

  function setView(next) {
    view = next;
    svg.setAttribute("viewBox", `${view.x} ${view.y} ${view.width} ${view.height}`);
  }

  function fit(mayCrop = false) {
    const { clientWidth: across } = frame;
    const isCropped = mayCrop && across / whole.width < LEAST_READABLE;
    const widest = isCropped ? IN_PART : Math.min(across / whole.width, LARGEST_FIT);
    frame.style.setProperty("--picture-height", `${Math.ceil(whole.height * Math.min(widest, 1.3)) + 2}px`);
    const scale = Math.max(Math.min(widest, frame.clientHeight / whole.height), mayCrop ? LEAST_READABLE : 0);
    const [width, height] = [across / scale, frame.clientHeight / scale];
    // What does not fit starts at its first word.
    const [over, above] = [whole.width - width, whole.height - height];
    part("cropped").hidden = Math.max(over, above) < 1;
    if (width && height) setView({ x: Math.min(over / 2, 0), y: above > 0 ? above : above / 2, width, height });
  }

  function zoom(factor, { x, y } = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
    const width = view.width / factor;
    if (width < 60 || width > 4 * Math.max(whole.width, frame.clientWidth)) return;
    setView({ x: x - (x - view.x) / factor, y: y - (y - view.y) / factor, width, height: view.height / factor });
  }

  function pan(right, down) {
    const scale = svg.getScreenCTM().a;
    setView({ ...view, x: view.x + right / scale, y: view.y + down / scale });
  }

  function showTree(source, description) {
    svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    const { width, height } = svg.viewBox.baseVal;
    whole = view = { x: 0, y: 0, width, height };
    svg.querySelectorAll("title").forEach((title) => title.remove());
    svg.setAttribute("role", "img");
    svg.setAttribute("aria-label", description);
    frame.replaceChildren(svg);
    fit(true);
  }

  /** Fade the nodes that come after a step, and ring the one that the step made. */
  function showStep(boundaries, step) {
    for (const boundary of boundaries) {
      for (const part of ["boundary", "mark", "left", "right"]) {
        const drawn = svg.getElementById(`${part}-${boundary.position}`);
        drawn?.classList.toggle("later", boundary.step > step.shown);
        drawn?.classList.toggle("current", boundary.step === step.current);
      }
    }
  }

  function onBoundaryClick(choose) {
    frame.addEventListener("click", (event) => {
      const node = event.target.closest('[id^="boundary-"], [id^="mark-"]');
      if (node) choose(Number(node.id.split("-")[1]));
    });
  }

  const KEYS = {
    ArrowLeft: () => pan(-60, 0),
    ArrowRight: () => pan(60, 0),
    ArrowUp: () => pan(0, -40),
    ArrowDown: () => pan(0, 40),
    "+": () => zoom(ZOOM),
    "=": () => zoom(ZOOM),
    "-": () => zoom(1 / ZOOM),
    0: () => fit(),
  };
  frame.addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  frame.addEventListener("wheel", (event) => {
    // The wheel scrolls the page until the tree has been clicked. A pinch arrives with Ctrl held.
    if (!event.ctrlKey && document.activeElement !== frame) return;
    event.preventDefault();
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    zoom(Math.exp(-event.deltaY / 400), pointer);
  }, { passive: false });
  frame.addEventListener("pointermove", (event) => {
    if (event.buttons === 1) pan(-event.movementX, -event.movementY);
  });
  part("zoom-in").onclick = KEYS["+"];
  part("zoom-out").onclick = KEYS["-"];
  part("zoom-fit").onclick = KEYS[0];
  new ResizeObserver(() => requestAnimationFrame(() => svg && fit(true))).observe(frame);
  return { showTree, showStep, onBoundaryClick };
}
