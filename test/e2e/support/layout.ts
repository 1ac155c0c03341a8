/** Runs in the page. Lists the texts and controls that lie over one another, or that are cut off with no way to scroll to them. */
export function findCollisions() {
  const root = [...document.querySelectorAll("dialog:modal")].at(-1) ?? document.body;
  const faults = [];
  const pieces = [];
  const meet = (a, b) => ({
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    top: Math.max(a.top, b.top),
    bottom: Math.min(a.bottom, b.bottom),
  });

  function add(node, name, box) {
    let mayBeCut = false;
    for (let holder = node.parentElement; holder; holder = holder.parentElement) {
      const { overflowX, textOverflow, position } = getComputedStyle(holder);
      if (overflowX !== "visible" || holder === document.body) {
        const shown = meet(box, holder.getBoundingClientRect());
        mayBeCut ||= textOverflow === "ellipsis" || holder.clientWidth <= 1;
        if (!mayBeCut && box.right - box.left > shown.right - shown.left + 1)
          faults.push(`“${name}” is cut off`);
        box = shown;
      }
      if (position === "fixed") break;
    }
    pieces.push({ node, name, box });
  }

  const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const element = node instanceof Text ? node.parentElement : node;
    // Messages float over the screen by design, and a table's rows scroll under its header.
    if (
      !element.checkVisibility() ||
      element.closest("[aria-label=Messages], [role=columnheader], textarea *")
    )
      continue;
    if (node instanceof Text && node.data.trim()) {
      const range = new Range();
      range.selectNode(node);
      for (const box of range.getClientRects()) add(node, node.data.trim(), box);
    } else if (node === element && node.matches("button, input, select, textarea"))
      add(node, node.ariaLabel ?? (node.innerText || node.tagName), node.getBoundingClientRect());
  }
  pieces.forEach((a, i) => {
    for (const b of pieces.slice(i + 1)) {
      const { left, right, top, bottom } = meet(a.box, b.box);
      if (right - left > 2 && bottom - top > 4 && !a.node.contains(b.node))
        faults.push(`“${a.name}” lies over “${b.name}”`);
    }
  });
  return [...new Set(faults)];
}
