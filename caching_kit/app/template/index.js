// The list of lessons: what is done, where to resume, and the reader's own copy of that.
import { notice } from "./messages.js";
import * as records from "./record.js";

const FORMAT = "caching-kit progress";
const LARGEST_FILE = 3_000_000;
const links = new Map(
  [...document.querySelectorAll('li a[href$=".ipynb"]')].map((link) => [link.getAttribute("href").slice(0, -6), link]),
);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const resume = element("p", { className: "ck-resume" });

function show() {
  let latest = null;
  for (const [lesson, link] of links) {
    const record = records.read(lesson), item = link.closest("li");
    item.querySelector(".ck-done")?.remove();
    if (!record.visited) continue;
    const done = records.exercisesDone(record), finished = done > 0 && done === record.exercises;
    const words = finished ? `✓ All ${done} exercises done` : `${done} of ${record.exercises} exercises done`;
    item.append(element("span", { className: `ck-done ${finished ? "ck-finished" : ""}` }, words));
    if (!latest || record.visited > latest.visited) latest = { link, visited: record.visited };
  }
  resume.replaceChildren();
  if (latest) resume.append(element("a", { href: latest.link.href }, `Resume lesson ${latest.link.textContent} →`));
}

function download() {
  const visited = [...links.keys()].map((lesson) => [lesson, records.read(lesson)]).filter(([, one]) => one.visited);
  const file = { format: FORMAT, version: records.VERSION, name: signature.value.trim(), lessons: Object.fromEntries(visited) };
  const href = URL.createObjectURL(new Blob([JSON.stringify(file, null, 1)], { type: "application/json" }));
  element("a", { href, download: "caching-kit-progress.json" }).click();
}

// The lessons in a file, or a sentence that says why there are none.
async function lessonsIn(file) {
  let content;
  try {
    if (file.size <= LARGEST_FILE) content = JSON.parse(await file.text());
  } catch {
    // It is not JSON.
  }
  if (content?.format !== FORMAT) return "That is not a progress file of this course.";
  if (content.version > records.VERSION) return "That file is from a newer edition of the course.";
  if (content.version !== records.VERSION || !records.isObject(content.lessons)) return "That file is damaged.";
  const known = Object.entries(content.lessons).filter(([lesson]) => links.has(lesson));
  const found = known.map(([lesson, stored]) => [lesson, records.checked(stored)]);
  return found.every(([, record]) => record) ? found : "That file is damaged.";
}

// An exercise that is done in this browser stays done, so an older file undoes nothing.
function merge(record, loaded) {
  const done = Object.entries(record.cards).filter(([key, state]) => state?.done && !loaded.cards[key]?.done);
  Object.assign(record, loaded, { cards: { ...record.cards, ...loaded.cards, ...Object.fromEntries(done) } });
}

async function load({ target }) {
  if (!target.files.length) return;
  const found = await lessonsIn(target.files[0]).catch(() => "That file is damaged.");
  target.value = "";
  if (typeof found === "string") return notice(`${found} Nothing was changed.`, { again: true });
  const stored = found.map(([lesson, loaded]) => records.update(lesson, (record) => merge(record, loaded)));
  const count = `${found.length} lesson${found.length === 1 ? "" : "s"}`;
  notice(stored.every(Boolean) ? `Loaded your progress in ${count}.` : "This browser could not store all of that progress.", { again: true });
  show();
}

function erase() {
  if (!confirm("Erase all your answers and settings from this browser?")) return;
  records.erase();
  notice("Your progress is erased.", { again: true });
  show();
}

const picker = element("input", { type: "file", accept: ".json,application/json", hidden: true, onchange: load });
const signature = element("input", { type: "text", maxLength: 80, autocomplete: "name" });
const button = (label, onclick) => element("button", { onclick }, label);
document.querySelector(".ck-prose")?.append(resume);
document.querySelector("main").append(
  element(
    "div",
    { className: "ck-prose ck-keeping" },
    element("h2", {}, "Your progress"),
    element("p", {}, "Your answers, settings and place are kept in this browser, and nowhere else. To go on at another computer, download them here and load them there."),
    element("p", {}, "Your instructor may ask for the file. It holds your settings, your last answers, and which likely mistakes you made."),
    element("p", {}, element("label", {}, "Your name, if you will hand it in: ", signature)),
    button("Download progress", download),
    button("Load progress", () => picker.click()),
    button("Erase progress", erase),
    picker,
  ),
);
addEventListener("pageshow", show); // also after Back
addEventListener("storage", show);
show();
