import { button, byId, element, messageOf, notify } from "../dom";
import { examples } from "./examples";
import { writeLink } from "./link";
import type { Program } from "./program";
import { lessonPrefix } from "./routes";
import type { Saved, SavedWork } from "./savedWork";

export async function share(program: Program): Promise<void> {
  const input = byId<HTMLInputElement>("link");
  const copy = byId("copy");
  try {
    input.value = new URL(`#${await writeLink(program)}`, location.href).href;
  } catch (error) {
    return notify(messageOf(error));
  }
  copy.textContent = "Copy";
  copy.onclick = async () => {
    input.select();
    try {
      await navigator.clipboard.writeText(input.value);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Press Ctrl+C"; // a frame, or a page without HTTPS, may not use the clipboard
    }
  };
  byId<HTMLDialogElement>("share-dialog").showModal();
  input.select();
}

/** Lists what can be opened: the visitor's own programs, and the examples. */
export function offerPrograms(work: SavedWork): void {
  const dialog = byId<HTMLDialogElement>("open-dialog");
  const own = work.list().filter(({ id }) => !id.startsWith(lessonPrefix));
  byId("own").hidden = own.length === 0;
  byId("own-list").replaceChildren(...own.map((saved) => rowFor(saved, work)));
  for (const calculus of ["lch", "lact"]) {
    const names = examples.map(({ name }) => name).filter((name) => name.endsWith(`.${calculus}`));
    const rows = names.map((name) => element("li", {}, element("a", { href: `#example=${name}` }, name)));
    byId(`${calculus}-examples`).replaceChildren(...rows);
  }
  dialog.onclick = ({ target }) => {
    if (target instanceof HTMLAnchorElement) dialog.close();
  };
  dialog.showModal();
}

function rowFor({ id, savedAt, program }: Saved, work: SavedWork): HTMLElement {
  const names = program.files.map(({ name }) => name).join(", ");
  const when = new Date(savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const row = element("li", {}, element("a", { href: `#saved=${id}` }, names), element("span", { className: "hint" }, when));
  const remove = button("Delete", "quiet", () => {
    if (!confirm(`Delete ${names}? This cannot be undone.`)) return;
    work.remove(id);
    row.remove();
  });
  row.append(remove);
  return row;
}
