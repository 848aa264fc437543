// Live widgets take the place of their still form, and leave a still copy when their kernel goes.
import { steadily } from "./place.js";

const FOCUSABLE = "a[href], button, summary, input, select, .noUi-handle";

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export function keyOf(element) {
  return element.closest('[class*="ck-key-"]')?.className.match(/ck-key-(\S+)/)[1];
}

// What names a control in both forms, and which of its namesakes it is.
function focusIn(form) {
  const name = (one) => one.ariaLabel ?? (one.type === "text" ? "text" : (one.closest("label") ?? one).textContent.trim());
  const namesakes = (root, words) => [...root.querySelectorAll(FOCUSABLE)].filter((one) => name(one) === words);
  const active = document.activeElement;
  if (!form.contains(active)) return () => {};
  const words = name(active), which = namesakes(form, words).indexOf(active), { selectionStart, selectionEnd } = active;
  return (next) => {
    const twin = namesakes(next, words)[which];
    twin?.focus({ preventScroll: true });
    if (twin?.type === "text") twin.setSelectionRange(selectionStart, selectionEnd);
  };
}

const twinOf = (element, form) => form.querySelector(`.ck-key-${keyOf(element)}`);

// Does on the live cards what the reader has already done on the still ones.
function replay(still, live) {
  for (const guess of still.querySelectorAll(".ck-prediction input:checked:enabled")) {
    const which = [...guess.closest(".widget-radio-box").querySelectorAll("input")].indexOf(guess);
    twinOf(guess, live)?.querySelectorAll(".ck-prediction input")[which]?.click();
  }
  for (const done of still.querySelectorAll("details[open][data-replay], input:checked[data-replay]")) {
    const card = twinOf(done.matches("input") ? done.nextElementSibling : done, live);
    const labels = [done.dataset.replay, ...(/hint/i.test(done.dataset.replay) ? ["Hint", "Next hint"] : [])];
    [...(card?.querySelectorAll("button") ?? [])].find((one) => labels.includes(one.textContent.trim()))?.click();
  }
  for (const typed of still.querySelectorAll(".ck-exercise input[type=text]:enabled")) {
    const field = twinOf(typed, live)?.querySelector("input[type=text]");
    if (!field || field.value === typed.value) continue;
    field.value = typed.value;
    // The browser reports no change for text that a script has put in.
    const commit = () => field.dispatchEvent(new Event("change", { bubbles: true }));
    field.closest(".ck-card").addEventListener("click", commit, { capture: true, once: true });
    field.addEventListener("keydown", ({ key }) => key === "Enter" && commit());
  }
}

// A live picture lacks its simulation until it has been in sight, so it borrows the still one's.
function holdPictures(still, live) {
  for (const picture of live.querySelectorAll(".ck-waiting")) {
    const held = twinOf(picture, still)?.querySelector(".ck-picture");
    for (const part of [".ck-marks", ".ck-reading"]) {
      const lent = held?.querySelectorAll(part) ?? [];
      picture.querySelectorAll(part).forEach((one, i) => lent[i] && one.replaceChildren(...lent[i].childNodes));
    }
  }
}

// `show(element)` renders a place's widgets into the element.
export async function takeOver(place, show) {
  const live = Object.assign(document.createElement("div"), { className: "ck-arriving" });
  place.append(live);
  try {
    await show(live);
    // A picture loads its script after its card has been built.
    for (let tries = 0; tries < 200 && live.querySelector(".ck-drawn:empty"); tries++) await pause(10);
  } catch (error) {
    live.remove();
    throw error;
  }
  const still = place.firstElementChild, refocus = focusIn(still);
  steadily(() => {
    live.className = "ck-live";
    holdPictures(still, live);
    still.remove();
  });
  replay(still, live);
  refocus(live);
}

export function freeze() {
  for (const arriving of document.querySelectorAll(".ck-arriving")) arriving.remove();
  for (const live of document.querySelectorAll(".ck-live")) {
    const still = live.cloneNode(true), refocus = focusIn(live);
    still.className = "ck-still";
    // An answer can still be typed. All else would only seem to work.
    for (const control of still.querySelectorAll("button, select, input:not(.ck-exercise [type=text])")) control.disabled = true;
    for (const handle of still.querySelectorAll(".noUi-handle")) handle.ariaDisabled = "true";
    for (const readout of still.querySelectorAll("[contenteditable]")) readout.removeAttribute("contenteditable");
    steadily(() => live.replaceWith(still));
    refocus(still);
  }
}
