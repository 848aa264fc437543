// The reader's progress, in this browser's localStorage: one entry for each lesson.
// docs/hosting.md has the format. The kernel checks each card's state; this checks the rest.
import { config, notice } from "./messages.js";

export const VERSION = 1;
const LONGEST = 150_000;
const PREFIX = `caching-kit:${config.baseUrl}:`;
const unsaved = new Map(); // what storage would not take, so that it lasts as long as the page

export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const whole = (value) => (Number.isSafeInteger(value) && value >= 0 ? value : 0);
const blank = () => ({ version: VERSION, cards: {}, folds: [], place: null, exercises: 0, visited: 0 });

// A sound record made from a stored one, or null.
export function checked(stored) {
  if (!isObject(stored) || stored.version !== VERSION || !isObject(stored.cards)) return null;
  if (JSON.stringify(stored).length > LONGEST) return null;
  const { cards, folds, place, exercises, visited } = stored;
  const placed = isObject(place) && typeof place.id === "string" && Number.isFinite(place.share);
  return {
    version: VERSION,
    cards,
    folds: Array.isArray(folds) ? folds.filter((id) => typeof id === "string") : [],
    place: placed ? { id: place.id, share: place.share } : null,
    exercises: whole(exercises),
    visited: whole(visited),
  };
}

function refused(lesson, record, error) {
  unsaved.set(lesson, record);
  const cause = error.name === "QuotaExceededError" ? "storage is full" : "storage is blocked";
  notice(`This browser's ${cause}, so your work will last only until you leave this page.`);
  return record;
}

export function read(lesson) {
  if (unsaved.has(lesson)) return unsaved.get(lesson);
  let text, stored;
  try {
    text = localStorage.getItem(PREFIX + lesson);
  } catch (error) {
    return refused(lesson, blank(), error);
  }
  if (text === null) return blank();
  try {
    stored = JSON.parse(text);
    const record = checked(stored);
    if (record) return record;
  } catch {
    // It is damaged, as below.
  }
  unsaved.set(lesson, blank());
  if (Number.isInteger(stored?.version) && stored.version > VERSION) {
    notice("Some saved work is from a newer edition of the course. It is left as it is, and new work on that lesson is not saved.");
    return read(lesson);
  }
  notice("Some saved work was damaged, so that lesson starts afresh.");
  try {
    localStorage.removeItem(PREFIX + lesson);
    unsaved.delete(lesson);
    localStorage.setItem(`${PREFIX}${lesson}:damaged`, text);
  } catch {
    // There is no room to set it aside.
  }
  return blank();
}

// Reading afresh for each change lets two tabs of one lesson keep each other's cards.
// Returns whether the change was stored.
export function update(lesson, change) {
  const record = read(lesson);
  change(record);
  if (unsaved.has(lesson)) return false;
  try {
    localStorage.setItem(PREFIX + lesson, JSON.stringify(record));
    return true;
  } catch (error) {
    refused(lesson, record, error);
    return false;
  }
}

export function erase() {
  unsaved.clear();
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(PREFIX)) localStorage.removeItem(key);
  } catch {
    // Blocked storage holds nothing.
  }
}

export function exercisesDone(record) {
  const done = Object.entries(record.cards).filter(([key, state]) => key.startsWith("exercise-") && state?.done === true);
  return Math.min(done.length, record.exercises);
}
