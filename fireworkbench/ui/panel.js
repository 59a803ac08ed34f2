// A panel's script: it keeps the inputs over a reload, reports the room for charts, and reads the
// values under the pointer. `_browser.py` declares the model, and `charts/_readout.py` the data.

const ONE_COLUMN = 760; // px; as in panel.css
const FORM_WIDTH = 320; // px
const NARROW = 600; // px of room for the answer
const REACH = 24; // px from the pointer to a curve

// Inputs are kept for each tab, so the next user of a shared computer does not see them.
function keepInputs(model) {
  const link = new URLSearchParams(location.search).get("case") ?? "";
  const key = `fireworkbench ${model.get("storage_key")} ${link}`;
  const arrival = performance.getEntriesByType("navigation")[0]?.type;
  try {
    if (link && arrival === "navigate") sessionStorage.removeItem(key); // a link shows its own case
    const kept = sessionStorage.getItem(key);
    if (kept) {
      model.set("kept", kept);
      model.save_changes();
    }
  } catch {
    return; // The browser allows no storage.
  }
  const keep = () => {
    sessionStorage.removeItem(key); // Older inputs must not come back if these do not fit.
    try {
      sessionStorage.setItem(key, model.get("to_keep"));
    } catch (error) {
      console.warn("The inputs are too large to keep over a reload.", error);
    }
  };
  model.on("change:to_keep", keep);
}

function shareOf(scale, value) {
  const [low, high, at] = [...scale.limits, value].map(scale.log ? Math.log : Number);
  return (at - low) / (high - low);
}

function valueAt(scale, share) {
  const [low, high] = scale.limits;
  return scale.log ? low * (high / low) ** share : low + share * (high - low);
}

function figures(value) {
  const size = Math.abs(value);
  const small = size > 0 && size < 1e-3;
  const text = small || size >= 1e7 ? value.toExponential(2) : String(Number(value.toPrecision(4)));
  return text.replace(/e\+?(.*)/, "×10<sup>$1</sup>").replaceAll("-", "−");
}

// An axis whose ticks have names of their own can be read only at its ticks and between them.
function inWords(scale, value) {
  let text = figures(value);
  if (scale.ticks) {
    const ticks = [...scale.ticks].sort((a, b) => a[0] - b[0]);
    const at = ticks.find(([tick]) => Math.abs(shareOf(scale, tick) - shareOf(scale, value)) < 0.004);
    const below = ticks.findLast(([tick]) => tick < value);
    const above = ticks.find(([tick]) => tick > value);
    if (!at && !(below && above)) return "";
    text = at ? at[1] : `between ${below[1]} and ${above[1]}`;
  }
  return `<div>${scale.label}: <b>${text}</b> ${scale.unit}</div>`;
}

// `plot` turns data into pixels of the window, and back.
function nearestOnCurves(data, plot, x, y) {
  let best = null;
  for (const curve of data.curves) {
    let last = null;
    curve.x.forEach((across, index) => {
      const up = curve.y[index];
      const point = across === null || up === null ? null : plot.toPixels(across, up);
      const end = point?.every(Number.isFinite) ? point : null;
      const start = (curve.joined && last) || end;
      last = end;
      if (!end) return;
      const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
      const along = ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy || 1);
      const share = Math.min(Math.max(along, 0), 1);
      const at = [start[0] + share * dx, start[1] + share * dy];
      // A marker wins over the curve that it lies on.
      const distance = Math.hypot(at[0] - x, at[1] - y) - (curve.joined ? 0 : 6);
      if (distance < (best?.distance ?? REACH) && plot.holds(...at)) best = { curve, at, distance };
    });
  }
  if (!best) return null;
  const [across, up] = plot.toData(...best.at);
  const name = best.curve.name && `<div class="fw-readout-name">${best.curve.name}</div>`;
  return { at: best.at, words: name + inWords(data.x, across) + inWords(data.y, up) };
}

function inPolygon(corners, x, y) {
  let inside = false;
  corners.forEach(([x1, y1], index) => {
    const [x0, y0] = corners.at(index - 1);
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
  });
  return inside;
}

function cellOf(lines, value) {
  const index = lines.findIndex((line, i) => i > 0 && (value - lines[i - 1]) * (value - line) <= 0) - 1;
  return index < 0 ? null : [index, (value - lines[index]) / (lines[index + 1] - lines[index] || 1)];
}

function onMap(data, plot, x, y) {
  const [across, up] = plot.toData(x, y);
  for (const map of data.maps) {
    const [column, row] = [cellOf(map.x, across), cellOf(map.y, up)];
    const covered = !map.within.length || map.within.some((part) => inPolygon(part, across, up));
    if (!column || !row || !covered) continue;
    const [[i, u], [j, v]] = [column, row];
    const corner = (di, dj) => map.z[(j + dj) * map.x.length + i + di] ?? NaN;
    const edge = (dj) => (1 - u) * corner(0, dj) + u * corner(1, dj);
    const value = (1 - v) * edge(0) + v * edge(1);
    if (Number.isNaN(value)) continue;
    const place = inWords(data.x, across) + inWords(data.y, up);
    return { at: [x, y], words: inWords(map, Number(value.toPrecision(3))) + place };
  }
  return null;
}

function plotOf(image, data) {
  const frame = image.getBoundingClientRect();
  const [left, bottom] = [frame.left + data.box[0] * frame.width, frame.bottom - data.box[1] * frame.height];
  const [width, height] = [data.box[2] * frame.width, data.box[3] * frame.height];
  return {
    holds: (x, y) => x >= left - 1 && x <= left + width + 1 && y <= bottom + 1 && y >= bottom - height - 1,
    toPixels: (x, y) => [left + shareOf(data.x, x) * width, bottom - shareOf(data.y, y) * height],
    toData: (x, y) => [valueAt(data.x, (x - left) / width), valueAt(data.y, (bottom - y) / height)],
  };
}

function readValues(panel, signal) {
  const mark = Object.assign(document.createElement("div"), { className: "fw-readout" });
  const words = mark.appendChild(document.createElement("div"));
  const point = (event) => {
    const image = event.target;
    const data = image.dataset?.readout && (image.readout ??= JSON.parse(image.dataset.readout));
    const where = data && [data, plotOf(image, data), event.clientX, event.clientY];
    const found = where && (onMap(...where) ?? nearestOnCurves(...where));
    if (!found) return mark.remove();
    const frame = image.parentNode.getBoundingClientRect();
    const [x, y] = [found.at[0] - frame.left, found.at[1] - frame.top];
    words.innerHTML = found.words; // The kernel has escaped all text.
    Object.assign(mark.style, { left: `${x}px`, top: `${y}px` });
    mark.classList.toggle("fw-leftward", x > frame.width / 2);
    mark.classList.toggle("fw-upward", y > frame.height / 2);
    image.after(mark);
  };
  panel.addEventListener("pointermove", point, { signal });
  panel.addEventListener("pointerdown", point, { signal });
  const leave = (event) => event.pointerType === "mouse" && mark.remove();
  panel.addEventListener("pointerleave", leave, { signal });
}

function helpWithFocus({ target }) {
  // ipywidgets gives a slider's handle no name for a screen reader.
  const label = target.closest(".fw-slider")?.parentNode.querySelector("label");
  if (label) target.setAttribute("aria-label", label.textContent);
  // Typing then replaces the old name, and so searches the whole list.
  if (target.list) target.select();
}

// JupyterLab's boxes round an output scroll, which would stop the answer from staying in view.
function freeFromScrolling(panel) {
  const cell = panel.closest(".jp-Cell");
  for (let box = panel.parentNode; cell && box !== cell.parentNode; box = box.parentNode) {
    if (!box.matches(".jp-mod-outputsScrolled .jp-Cell-outputArea")) box.style.overflow = "visible";
  }
}

function render({ model, el }) {
  const done = new AbortController();
  let panel = null;
  // The first call comes when the element has its place on the page.
  const sizes = new ResizeObserver(() => {
    if (!el.offsetWidth) return;
    if (!panel) {
      panel = el.closest(".fw-panel");
      if (!panel) return;
      panel.addEventListener("focusin", helpWithFocus, { signal: done.signal });
      readValues(panel, done.signal);
      freeFromScrolling(panel);
    }
    const width = el.offsetWidth;
    model.set("narrow", (width > ONE_COLUMN ? width - FORM_WIDTH : width) < NARROW);
    model.save_changes();
  });
  sizes.observe(el);
  return () => {
    sizes.disconnect();
    done.abort();
  };
}

export default { initialize: ({ model }) => keepInputs(model), render };
