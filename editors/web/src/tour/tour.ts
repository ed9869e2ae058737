import { byId, element } from "../dom";
import type { Editor } from "../editor/editor";
import type { Results } from "../results/results";
import { uriOf } from "../server/server";
import type { SourceFile } from "../work/program";
import type { SavedWork } from "../work/savedWork";
import type { Lesson } from "./lessons";
import { diffOf, proseOf } from "./prose";

/** The lesson beside the editor, and the marking of its exercise. */
export class Tour {
  private lesson: Lesson | undefined;

  constructor(
    private readonly lessons: Lesson[],
    private readonly editor: Editor,
    private readonly results: Results,
    private readonly work: SavedWork,
  ) {
    const menu = byId<HTMLSelectElement>("lessons");
    menu.onchange = () => (location.hash = `lesson=${menu.value}`);
    byId("check").onclick = () => void this.check();
    byId("reset").onclick = () => this.reset();
  }

  show(lesson: Lesson | undefined): void {
    this.lesson = lesson;
    document.body.classList.toggle("touring", lesson !== undefined);
    byId("playground-link").ariaCurrent = lesson ? null : "page";
    byId("tour-link").ariaCurrent = lesson ? "page" : null;
    byId("lesson").hidden = !lesson;
    byId("check").hidden = !lesson;
    byId("reset").hidden = !lesson;
    byId("run").classList.toggle("primary", !lesson);
    this.showProgress();
    if (!lesson) return;

    const open = this.openExample.bind(this);
    byId("lesson-title").textContent = lesson.title;
    byId("lesson-text").replaceChildren(...proseOf(lesson.text, open));
    byId("task").replaceChildren(...proseOf(lesson.task, open));
    byId("solution").replaceChildren(diffOf(lesson.solution));
    byId<HTMLDetailsElement>("spoiler").open = false;
    const index = this.lessons.indexOf(lesson);
    const previous = this.lessons[index - 1];
    byId("onwards").replaceChildren(previous ? linkTo(previous, "← Back") : element("span", {}), this.linkOnwards(lesson));
    byId("lesson").scrollTop = 0;
    window.scrollTo(0, 0);
  }

  private showProgress(): void {
    const options = this.lessons.map((lesson, index) => {
      const label = `${index + 1}. ${lesson.title}${this.work.hasFinished(lesson.slug) ? " ✓" : ""}`;
      return element("option", { value: lesson.slug, selected: lesson === this.lesson }, label);
    });
    byId("lessons").replaceChildren(...options);
    const next = this.lesson ?? this.lessons.find(({ slug }) => !this.work.hasFinished(slug)) ?? this.lessons[0];
    byId<HTMLAnchorElement>("tour-link").href = `#lesson=${next?.slug}`;
  }

  private linkOnwards(lesson: Lesson): HTMLElement {
    const next = this.lessons[this.lessons.indexOf(lesson) + 1];
    return next ? linkTo(next, `Next: ${next.title} →`) : element("a", { href: "#" }, "That is the whole tour. On to the playground →");
  }

  private openExample(name: string, verb?: string): void {
    const file = this.lesson?.examples.find((example) => example.name === name);
    if (!file) return;
    this.open(file);
    byId("program").scrollIntoView({ block: "nearest" });
    if (verb === "run" || verb === "explore" || verb === "verify") void this.results.execute(verb);
    else if (verb === "translate") this.results.reveal("translation");
    else this.editor.current.view.focus();
  }

  /** Shows one of the lesson's files, and brings it back if it was deleted. */
  private open(file: SourceFile): void {
    if (this.editor.fileAt(uriOf(file.name))) this.editor.show(file.name);
    else this.editor.add(file);
  }

  /** Puts the exercise back as it was given, in one edit that can be undone. */
  private reset(): void {
    if (!this.lesson) return;
    this.open(this.lesson.exercise);
    const { view } = this.editor.current;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: this.lesson.exercise.text } });
    view.focus();
  }

  async check(): Promise<void> {
    const lesson = this.lesson;
    if (!lesson) return;
    this.open(lesson.exercise);
    const answer = this.editor.current.view.state.doc.toString();
    const result = await this.results.execute("test");
    if (!result || lesson !== this.lesson) return;
    const verdict = element("p", { className: "verdict", role: "status" });
    if (result.status !== 0) {
      verdict.append("Not yet. The report below says what went wrong.");
    } else if (!withoutSpace(answer).includes(withoutSpace(testsOf(lesson.exercise.text)))) {
      verdict.append("These tests pass, but they are not the exercise's own. Put those back, or choose Reset the exercise in the menu.");
    } else {
      this.work.finish(lesson.slug);
      this.showProgress();
      verdict.classList.add("passed");
      verdict.append("That is right, on every schedule. ", this.linkOnwards(lesson));
    }
    this.results.output.announce(verdict);
  }
}

function linkTo(lesson: Lesson, label: string): HTMLElement {
  return element("a", { href: `#lesson=${lesson.slug}` }, label);
}

/** An exercise ends with its tests. */
function testsOf(exercise: string): string {
  return exercise.slice(exercise.search(/^(\/\/ outcome:|def test)/m));
}

function withoutSpace(text: string): string {
  return text.replace(/\s/g, "");
}
