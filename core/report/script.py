"""The page's only script: values under the pointer. All else works without it."""

SCRIPT = """
const tip = document.getElementById("tip");
const element = (parent, name, text) => {
  const child = parent.appendChild(document.createElement(name));
  child.textContent = text;
  return child;
};
const within = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
const hour = (h) => String(h).padStart(2, "0") + ":00";

// Each gives the value's index, its label and a cursor line, in shares of the plot's width and height.
const pickers = {
  columns(chart, x) {
    const distances = chart.at.map((at) => Math.abs(at - x));
    const index = distances.indexOf(Math.min(...distances));
    return [index, chart.labels[index], [chart.at[index], 0, chart.at[index], 1]];
  },
  rose(chart, x, y) {
    const count = chart.labels.length, step = 2 * Math.PI / count;
    const index = (Math.round(Math.atan2(x - 0.5, 0.5 - y) / step) + count) % count;
    return [index, chart.labels[index], [0.5, 0.5, 0.5 + Math.sin(index * step) / 2, 0.5 - Math.cos(index * step) / 2]];
  },
  carpet(chart, x, y) {
    const days = chart.labels.length, day = within(x, days), h = within(y, 24), middle = (day + 0.5) / days;
    return [day * 24 + h, `${chart.labels[day]}, ${hour(h)} to ${hour(h + 1)}`, [middle, 0, middle, 1]];
  },
};

for (const plot of document.querySelectorAll(".hover")) {
  const chart = JSON.parse(plot.dataset.values);
  const cursor = plot.parentNode.insertBefore(document.createElementNS(plot.namespaceURI, "path"), plot);
  cursor.classList.add("cursor");
  const show = (event) => {
    const seen = plot.getBoundingClientRect(), box = plot.getBBox();
    const [index, label, [x0, y0, x1, y1]] = pickers[chart.kind](
      chart, (event.clientX - seen.left) / seen.width, (event.clientY - seen.top) / seen.height);
    const point = (x, y) => `${box.x + x * box.width} ${box.y + y * box.height}`;
    cursor.setAttribute("d", `M${point(x0, y0)}L${point(x1, y1)}`);
    tip.replaceChildren();
    element(tip, "strong", label);
    for (const { name, colour, unit, decimals, values } of chart.series) {
      if (values[index] === null) continue;
      const row = element(tip, "div", "");
      const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
      element(row, "i", "").style.color = colour;
      element(row, "span", name);
      element(row, "b", `${(values[index] / 10 ** decimals).toLocaleString("en", digits)} ${unit}`);
    }
    tip.hidden = false;
    const fits = event.clientX + tip.offsetWidth + 24 < innerWidth;
    tip.style.left = Math.max(4, event.clientX + (fits ? 16 : -16 - tip.offsetWidth)) + "px";
    tip.style.top = Math.max(4, Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4)) + "px";
  };
  plot.addEventListener("pointermove", show);
  plot.addEventListener("pointerdown", show);
  plot.addEventListener("pointerleave", () => {
    tip.hidden = true;
    cursor.removeAttribute("d");
  });
}
"""
