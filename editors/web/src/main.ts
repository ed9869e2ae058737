// Puts the page together, and keeps the address and the saved work in step with it.
import tutorial from "../../../docs/tutorial.md";
import { afterPause, byId, messageOf, notify } from "./dom";
import { Editor } from "./editor/editor";
import { setUpFileMenu } from "./editor/fileMenu";
import { Problems } from "./editor/problems";
import { Results } from "./results/results";
import { Runner } from "./server/runner";
import { loadModules } from "./server/server";
import { lessonsOf } from "./tour/lessons";
import { Tour } from "./tour/tour";
import { offerPrograms, share } from "./work/dialogs";
import type { Program } from "./work/program";
import { fragmentOf, home, type Place, placeAt } from "./work/routes";
import { SavedWork } from "./work/savedWork";

const modules = loadModules();
const lessons = lessonsOf(tutorial);
const work = new SavedWork();
const editor = new Editor(modules);
const runner = new Runner(modules, () => editor.files(), editor.warn.bind(editor));
const results = new Results(editor, runner, () => {
  if (place?.id !== undefined) save();
});
const tour = new Tour(lessons, editor, results, work);
let place: Place | undefined;

function currentProgram(): Program {
  return { files: editor.files(), current: editor.current.name, target: results.choices.target };
}

function save(): void {
  if (!place) return;
  const wasAtRisk = work.atRisk;
  const id = work.save(place.id, currentProgram());
  if (place.id !== undefined && id !== place.id) {
    notify("This program has been changed elsewhere, so your version is saved as a copy. Open lists your programs.");
  }
  if (work.atRisk && !wasAtRisk) {
    notify("This browser's storage is full or switched off, so your work will not survive a reload. Use Share or Download to keep it.");
  }
  place.id = id;
  const hash = `#${fragmentOf(id, place.lesson)}`;
  if (location.hash !== hash) history.replaceState(null, "", hash);
}

async function navigate(): Promise<void> {
  const hash = location.hash;
  let next: Place;
  try {
    next = await placeAt(hash.slice(1), work, lessons);
    if (place) byId("notice").replaceChildren();
  } catch (error) {
    notify(messageOf(error));
    if (place) return;
    next = home(work);
  }
  if (place && hash !== location.hash) return; // the visitor has already moved on
  place = next;
  document.title = `${place.lesson?.title ?? "Playground"} · Metaphor`;
  tour.show(place.lesson);
  runner.outdate();
  editor.load(place.program);
  results.load(place.program, place.lesson ? "output" : "translation");
}

function onKey(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void (place?.lesson?.exercise.name === editor.current.name ? tour.check() : results.execute("run"));
}

document.body.classList.toggle("embedded", new URLSearchParams(location.search).has("embed"));
new Problems(editor);
setUpFileMenu(editor);
editor.on("edit", save);
editor.on("edit", () => runner.outdate());
// The runner starts only once the checker has answered, so that it does not hold up the first diagnostics.
editor.on("diagnostics", afterPause(300, () => runner.sync()));
byId("open").onclick = () => offerPrograms(work);
byId("share").onclick = () => void share({ ...currentProgram(), ...results.choices });
addEventListener("hashchange", () => void navigate());
addEventListener("keydown", onKey);
addEventListener("beforeunload", (event) => {
  if (work.atRisk) event.preventDefault();
});
void navigate();

void modules.then(
  // The page works without the offline copy, which needs HTTPS or the loopback address, and storage.
  () => navigator.serviceWorker?.register("offline.js").catch(() => undefined),
  (error: unknown) => notify(`Metaphor could not be loaded: ${messageOf(error)}. You can still edit and save. Reload to try again.`),
);
