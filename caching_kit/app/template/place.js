// The reader's place on the page: a block, and how far down it the top of the window is.
const EDGE = 50; // of the window, under the header

export function here() {
  for (const block of document.querySelectorAll("main > [id]:not(details[open]), details[open].ck-fold > [id]")) {
    const { top, bottom, height } = block.getBoundingClientRect();
    if (height && bottom > EDGE) return { id: block.id, share: (EDGE - top) / height };
  }
  return null;
}

export function goTo(place) {
  const block = place && document.getElementById(place.id);
  if (!block) return;
  const { top, height } = block.getBoundingClientRect();
  scrollBy(0, top + place.share * height - EDGE);
}

// Makes a change that may alter heights, and keeps what the reader sees where it was.
export function steadily(change) {
  const anchor = scrollY > 0 && document.getElementById(here()?.id);
  const before = anchor && anchor.getBoundingClientRect().top;
  change();
  if (anchor) scrollBy(0, anchor.getBoundingClientRect().top - before);
}

export function distanceFromSight(element) {
  const { top, bottom, width } = element.getBoundingClientRect();
  return width ? Math.max(0, top - innerHeight, -bottom) : Infinity;
}
